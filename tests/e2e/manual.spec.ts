// The manual's links lead somewhere, and each of its Rust examples is compiled.
import { expect, test } from "@playwright/test";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

const inDocs = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));
const pages = ["README.md", "CHANGELOG.md", ...inDocs.map((name) => join("docs", name))];

const read = (file: string) => readFileSync(file, "utf8");
const proseOf = (page: string) => read(page).replace(/```[^]*?```/g, "");
const unindented = (code: string) => code.replace(/^ +/gm, "");

function anchorsOf(page: string): string[] {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading);
  return headings.map((heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

function linksOf(page: string): { file: string; anchor?: string }[] {
  const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  return links.map(([, target, anchor]) => ({ file: target ? join(dirname(page), target) : page, anchor }));
}

test("every link in the manual leads to a file and a heading", () => {
  for (const page of pages) {
    for (const { file, anchor } of linksOf(page)) {
      expect.soft(existsSync(file), `${page} links to ${file}`).toBe(true);
      if (anchor) expect.soft(anchorsOf(file), `${page} links to ${file}`).toContain(anchor);
    }
  }
});

test("the README links to every page", () => {
  const linked = linksOf("README.md").map(({ file }) => file);
  expect(pages.filter((page) => !linked.includes(page))).toEqual(["README.md"]);
});

test("every Rust example is a doctest, or stands in a file that is compiled", () => {
  const doctests = read("components/src/lib.rs") + read("server/src/lib.rs");
  // scripts/outside builds the tutorial's.
  for (const page of pages.filter((page) => page !== "docs/tutorial.md")) {
    for (const [, source, flags, code] of read(page).matchAll(/(?:<!-- from: (\S+) -->\n)?```rust(.*)\n([^]*?)```/g)) {
      if (source) {
        expect.soft(unindented(read(source)).includes(unindented(code)), `${page} quotes ${source}:\n${code}`).toBe(true);
      } else {
        expect.soft(doctests.includes(`/${page}"`) && !flags.includes("ignore"), `${page} is compiled:\n${code}`).toBe(true);
      }
    }
  }
});

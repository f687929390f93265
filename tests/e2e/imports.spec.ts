// These folders are the ones to learn from, so their files must be readable one after the other.
import { expect, test } from "@playwright/test";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** Each path in a `use` tree: `a::{b, c::d}` gives `a::b` and `a::c::d`. */
function flattened(tree: string): string[] {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  while (innermost.test(tree)) {
    tree = tree.replace(innermost, (_, start: string, items: string) => items.split(",").filter(Boolean).map((item) => start + item).join());
  }
  return tree.split(",");
}

/** The file that declares the last module in a path. */
function fileOf(path: string, from: string, files: string[]): string | undefined {
  let module = from.replace(/(\/mod)?\.rs$/, "");
  for (const segment of path.split("::")) {
    const next = segment === "crate" ? from.replace(/\/src\/.*/, "/src") : segment === "super" ? dirname(module) : join(module, segment);
    if (!/^(crate|super)$/.test(segment) && !files.some((file) => file === `${next}.rs` || file.startsWith(`${next}/`))) break;
    module = next;
  }
  return files.find((file) => file !== from && (file === `${module}.rs` || file === `${module}/mod.rs`));
}

for (const folder of ["components/src/grid", "components/src/files", "components/src/tree", "core/src/grid", "core/src/query"]) {
  test(`no file in ${folder} imports itself by way of others`, () => {
    const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".rs")).map((name) => join(folder, name));
    const importsOf = (file: string) => {
      const code = readFileSync(file, "utf8").replace(/\/\/.*|pub\(in .*?\)/g, "");
      const trees = [...code.matchAll(/\buse ([^;]+);/g)].flatMap(([, tree]) => flattened(tree.replace(/\s/g, "")));
      const inline = code.replace(/\buse [^;]+;/g, "").match(/\b(crate|super)(::\w+)+/g) ?? [];
      return [...trees, ...inline].flatMap((path) => fileOf(path, file, files) ?? []);
    };
    const left = new Map(files.map((file) => [file, importsOf(file)]));
    expect([...left.values()].flat().length).toBeGreaterThan(files.length);
    for (const _round of files) {
      for (const [file, imports] of left) {
        if (!imports.some((other) => left.has(other))) left.delete(file);
      }
    }
    expect([...left.keys()]).toEqual([]);
  });
}

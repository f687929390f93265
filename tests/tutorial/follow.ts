// Writes the files of docs/tutorial.md into a folder, as a reader would. scripts/outside builds them.
// Usage: follow.ts FOLDER REPOSITORY_URL LAST_STEP [RECIPE]    The recipe is a page that goes on from there.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** A file's name in bold, and the blocks that follow it. */
const FILE = /\*\*([\w/]+\.\w+)\*\*:?\n((?:\n```\S*\n[^]*?\n```\n)+)/g;
const BLOCK = /```(\S*)\n([^]*?\n)```/g;

function patched(text: string, diff: string): string {
  const lines = diff.trimEnd().split("\n");
  const without = (sign: string) => lines.filter((line) => !line.startsWith(sign)).map((line) => `${line.slice(1)}\n`).join("");
  const before = without("+");
  if (!text.includes(before)) throw new Error(`The tutorial changes lines that are not there:\n${before}`);
  return text.replace(before, without("-"));
}

const [folder, repository, lastStep, recipe] = process.argv.slice(2);
const steps = readFileSync("docs/tutorial.md", "utf8").split(/^## \d+\. /m).slice(1, Number(lastStep) + 1);
if (recipe) steps.push(readFileSync(recipe, "utf8"));
for (const [, name, blocks] of steps.join("").replaceAll("URL OF THIS REPOSITORY", repository).matchAll(FILE)) {
  const file = join(folder, name);
  mkdirSync(dirname(file), { recursive: true });
  for (const [, language, text] of blocks.matchAll(BLOCK)) {
    writeFileSync(file, language === "diff" ? patched(readFileSync(file, "utf8"), text) : text);
  }
}

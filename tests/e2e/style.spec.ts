// Counts the habits that make a line do several things, and that clippy has no lint for.
import { expect, test } from "@playwright/test";
import { readFileSync } from "node:fs";
import { codeOf, rustFilesIn } from "./support/sources.ts";

const HABITS = [
  { name: "bindings packed into one `let`", pattern: /\blet \([^=;]*\) =\s+\(/g, mostInAThousandLines: 0.2 },
  { name: "`bool::then` in place of `if`", pattern: /\.then(_some)?\(/g, mostInAThousandLines: 0.7 },
  { name: "`Option<()>` only to use `?`", pattern: /Option<\(\)>/g, mostInAThousandLines: 0 },
];

for (const { name, pattern, mostInAThousandLines } of HABITS) {
  test(`the library seldom has ${name}`, () => {
    const files = ["components/src", "core/src"].flatMap(rustFilesIn);
    const lines = files.flatMap((file) => readFileSync(file, "utf8").trimEnd().split("\n")).length;
    const uses = files.flatMap((file) => codeOf(file).match(pattern) ?? []).length;
    expect((uses * 1000) / lines, `${uses} in ${lines} lines`).toBeLessThanOrEqual(mostInAThousandLines);
  });
}

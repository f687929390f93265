// A reader must be able to take the library's folders, and their files, one after the other.
import { expect, test } from "@playwright/test";
import { readFileSync } from "node:fs";
import { codeOf, moduleOf, pathsIn, rustFilesIn } from "./support/sources.ts";

const LIBRARY = "components/src";

test("a folder of the library imports only those that docs/architecture.md lists before it", () => {
  const listed = /never imports a later one:([^.]+)\./.exec(readFileSync("docs/architecture.md", "utf8"))![1];
  const order = [...listed.matchAll(/`(\w+)`/g)].map(([, name]) => name);
  const faults: string[] = [];
  for (const file of rustFilesIn(LIBRARY).filter((file) => !file.endsWith("/lib.rs"))) {
    const own = file.split("/")[2].replace(".rs", "");
    expect(order).toContain(own);
    for (const path of pathsIn(file, true)) {
      const [start, folder] = path.split("::");
      const isLater = order.indexOf(folder) > order.indexOf(own);
      if (start === "crate" && isLater) faults.push(`${file} imports ${path}`);
    }
  }
  expect(faults).toEqual([]);
});

test("no two files of the library import each other", () => {
  const files = rustFilesIn(LIBRARY).sort((one, other) => one.length - other.length);
  const code = new Map(files.map((file) => [file, codeOf(file)]));
  const defines = (file: string, name: string) =>
    new RegExp(`^(pub\\S* )?(async )?(struct|enum|fn|trait|type|const|static) ${name}\\b`, "m").test(code.get(file)!);
  // A name that a `mod.rs` only passes on counts for the file that defines it.
  const definerOf = (path: string, from: string) => {
    const { file, folder, name } = moduleOf(path, from, files);
    if (!file?.endsWith("/mod.rs")) return file;
    if (!name || name === "*") return undefined;
    return [file, ...files].find((other) => other.startsWith(`${folder}/`) && defines(other, name));
  };
  const imports = new Map(files.map((file) => [file, new Set(pathsIn(file, false).flatMap((path) => definerOf(path, file) ?? []))]));
  const edges = files.flatMap((from) => [...imports.get(from)!].map((to) => ({ from, to })));
  expect(edges.length).toBeGreaterThan(files.length);
  expect(edges.filter(({ from, to }) => from < to && imports.get(to)!.has(from))).toEqual([]);
});

for (const folder of ["components/src/grid", "components/src/files", "components/src/tree", "core/src/grid", "core/src/query"]) {
  test(`no file in ${folder} imports itself by way of others`, () => {
    const files = rustFilesIn(folder);
    const importsOf = (file: string) => pathsIn(file, true).flatMap((path) => moduleOf(path, file, files).file ?? []);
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

// Reads the project's own Rust files, for the tests that keep them plain.
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

export function rustFilesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".rs")).map((name) => join(folder, name));
}

/** A file's text without its comments, and without the paths that only limit visibility. */
export function codeOf(file: string): string {
  return readFileSync(file, "utf8").replace(/\/\/.*|(?<=pub)\(in .*?\)/g, "");
}

/** Each path in a `use` tree: `a::{b, c::d}` gives `a::b` and `a::c::d`. */
function flattened(tree: string): string[] {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  while (innermost.test(tree)) {
    tree = tree.replace(innermost, (_, start: string, items: string) => items.split(",").filter(Boolean).map((item) => start + item).join());
  }
  return tree.split(",");
}

/** The paths that a file names. A name that it only re-exports counts if `withReexports` is set. */
export function pathsIn(file: string, withReexports: boolean): string[] {
  const code = codeOf(file);
  const body = code.replace(/\buse [^;]+;/g, "");
  const isInBody = (path: string) => !path.endsWith("*") && new RegExp(`\\b${path.split("::").at(-1)}\\b`).test(body);
  const imported = [...code.matchAll(/(pub\S* )?\buse ([^;]+);/g)].flatMap(([, isPublic, tree]) => {
    const paths = flattened(tree.replace(/ as \w+|\s/g, ""));
    return isPublic && !withReexports ? paths.filter(isInBody) : paths;
  });
  const inline = body.match(/(?<![\w:])[a-z_]+(::\w+)+/g) ?? [];
  return [...imported, ...inline];
}

/** The last module in a path, as its file and its folder, and the name that follows it. */
export function moduleOf(path: string, from: string, files: string[]): { file?: string; folder: string; name?: string } {
  let folder = from.replace(/(\/mod|\/lib)?\.rs$/, "");
  let name: string | undefined;
  for (const segment of path.split("::")) {
    const child = join(folder, segment);
    if (segment === "crate") {
      folder = from.replace(/\/src\/.*/, "/src");
    } else if (segment === "super") {
      folder = dirname(folder);
    } else if (files.some((file) => file === `${child}.rs` || file.startsWith(`${child}/`))) {
      folder = child;
    } else {
      name = segment;
      break;
    }
  }
  const file = files.find((file) => file !== from && [`${folder}.rs`, `${folder}/mod.rs`].includes(file));
  return { file, folder, name };
}

// What a page downloads.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync } from "node:zlib";

/** The wasm and JavaScript in a folder, with brotli, in kilobytes of 1,000 bytes. */
export function kilobytes(folder: string): number {
  const files = readdirSync(folder).filter((name) => /\.(js|wasm)$/.test(name));
  if (files.length === 0) throw new Error(`${folder} holds no build`);
  return files.reduce((sum, name) => sum + brotliCompressSync(readFileSync(join(folder, name))).length, 0) / 1000;
}

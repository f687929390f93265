// What a page downloads.
import type { Page } from "@playwright/test";
import { brotliCompressSync } from "node:zlib";
import { serveFiles } from "../tests/e2e/support/hosts.ts";

const PAGES = {
  "the list page": ["bench/dist/list", "[role=listitem]"],
  "the starter": ["target/outside/packages", "[role=listitem]"],
  Desk: ["dist", "input[type=file]"],
} as const;

export type Measured = keyof typeof PAGES;

/** The wasm and JavaScript that a page needs until it can be used, with brotli, in kilobytes of 1,000 bytes. */
export async function kilobytes(page: Page, name: Measured): Promise<number> {
  const [folder, sign] = PAGES[name];
  const [host, bodies] = [await serveFiles(folder), new Map<string, Buffer>()];
  await page.route(/\.(js|wasm)$/, async (route) => {
    // Desk's later pages are held back, so it must show without them.
    if (route.request().url().endsWith("/split_later.wasm")) return;
    const response = await route.fetch();
    bodies.set(response.url(), await response.body());
    await route.fulfill({ response });
  });
  await page.goto(host.url);
  await page.locator(sign).first().waitFor();
  await page.unrouteAll({ behavior: "ignoreErrors" });
  host.close();
  if (bodies.size < 2) throw new Error(`${folder} loads no wasm`);
  return [...bodies.values()].reduce((sum, body) => sum + brotliCompressSync(body).length, 0) / 1000;
}

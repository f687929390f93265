// Runs the benchmarks that scripts/bench names.
import { chromium } from "@playwright/test";
import { cpus } from "node:os";
import { launchOptions } from "../tests/e2e/support/browser.ts";
import { serveFiles } from "../tests/e2e/support/hosts.ts";
import { costs } from "./costs.ts";
import { print } from "./figures.ts";
import { memory } from "./memory.ts";
import { firstOpen } from "./open.ts";
import { grid, list } from "./scrolling.ts";
import { type Measured, kilobytes } from "./size.ts";
import { growth, table } from "./table.ts";
import { tree } from "./tree.ts";
import { upload } from "./upload.ts";

const parts = process.argv.slice(2);
const host = await serveFiles("bench/dist");
const browser = await chromium.launch(launchOptions);
const benchmarks: Record<string, () => Promise<void>> = {
  size: async () => {
    const KB = async (name: Measured) => ({ KB: await kilobytes(await browser.newPage({ serviceWorkers: "block" }), name) });
    print("Wasm and JavaScript with brotli", { list: await KB("the list page"), starter: await KB("the starter"), Desk: await KB("Desk") });
  },
  costs: async () => print("Costs that must not grow", await costs(browser, `${host.url}/costs/`)),
  memory: async () =>
    print("Memory in MB while scrolling", {
      "measured rows with state": await memory(browser, `${host.url}/costs/?rows=1000000000&list=yes`),
      "a grid over remote rows": await memory(browser, `${host.url}/grid/?rows=10000000&remote=yes`),
    }),
  list: () => list(`${host.url}/list/`),
  tree: () => tree(browser, `${host.url}/costs/`),
  upload,
  open: () => firstOpen(browser),
  table,
  growth,
  grid: () => grid(`${host.url}/grid/`),
};

console.log(`Chromium ${browser.version()}, ${cpus().length} cores of ${cpus()[0].model}`);
try {
  for (const part of parts) await benchmarks[part]();
} finally {
  host.close();
  await browser.close();
}

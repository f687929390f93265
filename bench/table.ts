// A large CSV file in Desk: beside uDSV and DuckDB-wasm, and beside itself at other sizes.
import type { Browser } from "@playwright/test";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveFiles } from "../tests/e2e/support/hosts.ts";
import { type Figures, print } from "./figures.ts";
import { csv } from "./yardstick/csv.ts";
import { PAGE, type TableFile, WORD, timeSteps, weigh } from "./yardstick/desk.ts";
import { servePeers } from "./yardstick/peers.ts";
import { type Contestants, inTurn } from "./yardstick/turns.ts";

const STEPS = ["read", "sort", "sort by number", "filter", "group"];

/** Serves Desk, and makes a file of each size, for as long as `work` takes. */
async function withFiles(sizes: number[], work: (url: string, files: TableFile[]) => Promise<void>): Promise<void> {
  const host = await serveFiles("dist");
  const folder = mkdtempSync(join(tmpdir(), "table-"));
  try {
    const files = sizes.map((rows) => ({ path: join(folder, `${rows}.csv`), rows }));
    for (const file of files) writeFileSync(file.path, csv(file.rows));
    await work(host.url, files);
  } finally {
    host.close();
    rmSync(folder, { recursive: true });
  }
}

async function peer(browser: Browser, url: string, name: keyof Window["peers"], file: TableFile): Promise<Figures> {
  const page = await browser.newPage(PAGE);
  await page.goto(`${url}/table-peers`);
  await page.locator("input").setInputFiles(file.path);
  const figures = await page.locator("input").evaluate((input: HTMLInputElement, { name, word }) => window.peers[name](input.files![0], word), { name, word: WORD });
  await page.close();
  return figures;
}

async function compare(url: string, [large, small]: TableFile[]): Promise<void> {
  const peers = await servePeers(["table-peers.ts"], '<input type="file">');
  const { udsv, duckdb, ours, heavy, light } = await inTurn({
    udsv: (browser) => peer(browser, peers.url, "udsv", large),
    duckdb: (browser) => peer(browser, peers.url, "duckdb", large),
    ours: (browser) => timeSteps(browser, url, large),
    heavy: (browser) => weigh(browser, url, large),
    light: (browser) => weigh(browser, url, small),
  }).finally(peers.close);
  for (const count of ["passed", "groups"]) {
    if (ours[count] !== duckdb[count]) throw new Error(`the answers differ: ${count} is ${ours[count]} here and ${duckdb[count]} in DuckDB`);
  }
  const size = statSync(large.path).size / 2 ** 20;
  print(`A table of ${size.toFixed(0)} MB, in milliseconds. A longest task of 0 is one under 50.`, { udsv, duckdb, ours });
  print("Memory, and an edit while it is sorted and grouped", { ours: heavy, "ours, 1,000 rows": light });
  const best = { ...duckdb, read: Math.min(duckdb.read, udsv.read) } as Figures;
  print("Table ratios", {
    "to the best peer": Object.fromEntries(STEPS.map((step) => [step, ours[step] / best[step]])),
    "to the file": { open: heavy["MB open"] / size, sorted: heavy["MB sorted"] / size, grouped: heavy["MB grouped"] / size },
    "to 1,000 rows": { edit: heavy.edit / light.edit, save: heavy.save / light.save },
  });
}

export const table = (): Promise<void> => withFiles([1_000_000, 1_000], compare);

async function grow(url: string, files: TableFile[]): Promise<void> {
  const contestants: Contestants = {};
  for (const file of files) contestants[file.rows] = (browser) => timeSteps(browser, url, file);
  const perMillion = (figures: Figures): Figures => Object.fromEntries(STEPS.map((step) => [step, (figures[step] * 1e6) / figures.rows]));
  const all = Object.entries(await inTurn(contestants));
  print("Milliseconds for each million rows", Object.fromEntries(all.map(([rows, figures]) => [rows, perMillion(figures)])));
}

export const growth = (): Promise<void> => withFiles([200_000, 500_000, 1_000_000, 2_000_000], grow);

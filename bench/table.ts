// A CSV of 1,000,000 rows and 10 columns in Desk, beside Papa Parse and AG Grid.
import type { Browser, Page } from "@playwright/test";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as desk from "../tests/e2e/support/desk.ts";
import { serveFiles } from "../tests/e2e/support/hosts.ts";
import { type Figures, median, print, watchMemory } from "./figures.ts";

declare const Papa: { parse(file: File, options: { complete(result: { data: string[][] }): void }): void };
declare const agGrid: { createGrid(parent: Element, options: object): Record<string, (...given: unknown[]) => unknown> };
declare const probe: { began: number; longest: number };

const WORD = "mar";

function csv(rows: number): string {
  let seed = 1;
  const below = (count: number): number => (seed = (seed * 48_271) % 2_147_483_647) % count;
  const syllables = "an ber co da el fi gor ha is jo ka lé mar no ov pe qui ros su tön".split(" ");
  const word = (length: number): string => Array.from({ length }, () => syllables[below(20)]).join("").replace(/^./, (it) => it.toUpperCase());
  const two = (count: number): string => String(below(count) + 1).padStart(2, "0");
  const line = (_: unknown, row: number): string =>
    [row, `${word(2)} ${word(3)}`, `u${below(1e6)}@example.com`, word(3), `"${word(2)}, ${below(200)}"`, `2026-${two(12)}-${two(28)}`, below(1e5) / 100, below(500), below(2) ? "yes" : "no", word(below(4))].join();
  return ["id,name,email,town,street,joined,balance,visits,active,note", ...Array.from({ length: rows }, line), ""].join("\n");
}

/** The time from an action's last event to the frame after `isDone` holds, by the page's own clock. */
async function timed(page: Page, action: () => Promise<unknown>, isDone: string): Promise<number> {
  const done = page.evaluate<number>(`new Promise(function look(done) {
    if (${isDone}) requestAnimationFrame(() => setTimeout(() => done(performance.now() - probe.began))); else setTimeout(look, 1, done);
  })`);
  await action();
  return done;
}

async function ours(browser: Browser, url: string, file: string, rows: number): Promise<Figures> {
  const page = await browser.newPage({ serviceWorkers: "block", locale: "en-US" });
  const megabytes = await watchMemory(page);
  await page.addInitScript(`window.probe = { longest: 0 };
    for (const name of ["click", "change", "input"]) addEventListener(name, () => (probe.began = performance.now()), true);
    new PerformanceObserver((tasks) => tasks.getEntries().forEach((it) => (probe.longest = Math.max(probe.longest, it.duration)))).observe({ type: "longtask" });`);
  await page.goto(url);
  await desk.button(page, "Import").waitFor();
  await page.evaluate(() => new Promise((done) => setTimeout(() => done((probe.longest = 0)), 300)));
  const has = (selector: string): string => `document.querySelector('${selector}')`;
  const read = await timed(page, () => page.locator("input[type=file]").setInputFiles(file), has('[aria-label="Take row 1"]'));
  const store = await timed(page, () => desk.button(page, "Import").click(), has("[role=gridcell]"));
  await desk.scrollTo(page, "bottom");
  await desk.cell(page, rows - 1, 0).waitFor();
  await desk.scrollTo(page, "top");
  const open = await megabytes();

  const saves: number[] = [];
  for (let round = 0; round < 11; round++) {
    await desk.edit(page, 1, 3, `Town ${round}`);
    saves.push(await timed(page, () => desk.button(page, "Save").click(), `probe.began > ${await page.evaluate(() => probe.began)} && !${has("[data-unsaved]")}`));
  }
  const name = page.getByRole("columnheader", { name: "name" });
  const sort = await timed(page, () => name.click(), `${has("[aria-sort]")} && !${has("[aria-busy]")}`);
  const sorted = await megabytes();
  await name.getByRole("button").click();
  await desk.button(page, "Do not sort by this").click();
  await name.getByRole("button").click();
  const filter = await timed(page, () => page.getByLabel("Filter").fill(WORD), `!${has(`[aria-rowcount="${rows + 1}"]`)}`);
  const [passed, longest] = [Number(await page.getByRole("grid").getAttribute("aria-rowcount")) - 1, await page.evaluate(() => probe.longest)];
  await page.close();
  return { read, sort, filter, passed, store, save: median(saves), longest, "MB open": open, "MB sorted": sorted };
}

async function peers(browser: Browser, file: string): Promise<Figures> {
  const page = await browser.newPage();
  await page.setContent('<input type="file"><div style="height: 600px"></div>');
  for (const path of ["papaparse/papaparse.min.js", "ag-grid-community/dist/ag-grid-community.min.js"]) await page.addScriptTag({ path: `bench/node_modules/${path}` });
  await page.locator("input").setInputFiles(file);
  // Else tsx's name for each function would be missing in the page.
  await page.evaluate("window.__name = (it) => it");
  const figures = await page.evaluate(async (word) => {
    const time = async (work: () => unknown): Promise<number> => {
      const began = performance.now();
      await work();
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      return performance.now() - began;
    };
    let rows: string[][] = [];
    const read = await time(() => new Promise((done) => Papa.parse(document.querySelector("input")!.files![0], { complete: ({ data }) => done((rows = data)) })));
    const columnDefs = rows[0].map((headerName, column) => ({ headerName, field: String(column), filter: "agTextColumnFilter" }));
    const grid = agGrid.createGrid(document.querySelector("div")!, { columnDefs, rowData: rows.slice(1, -1), animateRows: false });
    await time(() => new Promise((done) => setTimeout(done, 500)));
    const sort = await time(() => grid.applyColumnState({ state: [{ colId: "1", sort: "asc" }] }));
    await time(() => grid.applyColumnState({ defaultState: { sort: null } }));
    const filter = await time(async () => (await grid.setColumnFilterModel("1", { type: "contains", filter: word }), grid.onFilterChanged()));
    return { read, sort, filter, passed: grid.getDisplayedRowCount() as number };
  }, WORD);
  await page.close();
  return figures;
}

export async function table(browser: Browser): Promise<void> {
  const [host, folder] = [await serveFiles("dist"), mkdtempSync(join(tmpdir(), "table-"))];
  const [large, small] = [1_000_000, 1_000].map((rows) => (writeFileSync(join(folder, `${rows}.csv`), csv(rows)), join(folder, `${rows}.csv`)));
  try {
    const runs: Figures[][] = [];
    for (let run = 0; run < Number(process.env.RUNS ?? 5); run++) {
      runs.push([await ours(browser, host.url, large, 1_000_000), await peers(browser, large), await ours(browser, host.url, small, 1_000)]);
    }
    const [big, peer, little] = runs[0].map((first, at) => Object.fromEntries(Object.keys(first).map((name) => [name, median(runs.map((run) => run[at][name]))])));
    if (big.passed !== peer.passed) throw new Error(`the filters differ: ${big.passed} and ${peer.passed} rows`);
    const size = statSync(large).size / 2 ** 20;
    print(`A table of ${size.toFixed(0)} MB, in milliseconds. A longest task of 0 is one under 50.`, { ours: big, peers: peer, "ours, 1,000 rows": little });
    const ratios = { read: big.read / peer.read, sort: big.sort / peer.sort, filter: big.filter / peer.filter, save: big.save / little.save };
    print("Table ratios", { ratio: { ...ratios, "open / file": big["MB open"] / size, "sorted / file": big["MB sorted"] / size } });
  } finally {
    host.close();
    rmSync(folder, { recursive: true });
  }
}

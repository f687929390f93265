// A new browser's first open of a table after 1,000,000 edits, beside the same table unedited.
import { type Browser, type Page, expect } from "@playwright/test";
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import * as desk from "../tests/e2e/support/desk.ts";
import { everyCell, placesTable, pushEdits } from "../tests/e2e/support/edits.ts";
import { SERVER, Server } from "../tests/e2e/support/hosts.ts";
import { distantPostgres } from "../tests/e2e/support/postgres.ts";
import { median, print } from "./figures.ts";

const ROWS = 100_000;
const RUNS = Number(process.env.RUNS ?? 5);

const command = promisify(execFile);

/** An account with one table. */
interface Holder {
  name: string;
  table: string;
  first: string;
  last: string;
}

interface Times {
  first: number;
  last: number;
}

async function enter(browser: Browser, url: string, route: string, name: string): Promise<Page> {
  const page = await browser.newPage({ serviceWorkers: "block" });
  const data = { format: 1, email: `${name}@example.com`, password: desk.PASSWORD };
  await page.request.post(`${url}/api/${route}`, { data, failOnStatusCode: true });
  return page;
}

/** From the address to the right text in the first cell, and then in the last row. */
async function open(browser: Browser, url: string, holder: Holder): Promise<Times> {
  const page = await enter(browser, url, "session", holder.name);
  const shows = ({ text, scrolls }: { text: string; scrolls: boolean }): number | false => {
    const grid = document.querySelector("[role=grid]");
    if (grid && scrolls) grid.scrollTop = grid.scrollHeight;
    return Array.from(document.querySelectorAll("[role=gridcell]")).some((cell) => cell.textContent === text) && performance.now();
  };
  const timeOf = async (text: string, scrolls: boolean): Promise<number> =>
    Number(await (await page.waitForFunction(shows, { text, scrolls }, { timeout: 300_000 })).jsonValue());
  await page.goto(`${url}/?table=${holder.table}`, { waitUntil: "commit" });
  const times = { first: await timeOf(holder.first, false), last: await timeOf(holder.last, true) };
  await page.context().close();
  return times;
}

async function measure(browser: Browser, database: string, csv: string): Promise<Record<string, number>> {
  const server = new Server(database);
  await server.start();
  const admin = await enter(browser, server.url, "accounts", "edited");
  await (await enter(browser, server.url, "accounts", "fresh")).close();
  // Not execFileSync, which would stop the relay to PostgreSQL in this process.
  const run = async (...words: string[]): Promise<string> => (await command(SERVER, [...words, "--database", database])).stdout;
  const imported = async (): Promise<string> => /the id (\S+)\.$/m.exec(await run("import", csv, "--name", "t"))![1];
  const fresh = { name: "fresh", table: await imported(), first: "r0c0", last: `r${ROWS - 1}c0` };
  await run("accounts", "hand-over", "edited@example.com", "fresh@example.com");
  const edited = { name: "edited", table: await imported(), first: "R0C0", last: `R${ROWS - 1}C0` };
  await pushEdits(admin.request, server.url, edited.table, everyCell(ROWS));

  const started = performance.now();
  const snapshot = await admin.request.get(`${server.url}/api/collections/${edited.table}/snapshot`);
  expect((await snapshot.json()).more).toBe(false);
  const folding = performance.now() - started;
  await admin.close();

  const unedited: Times[] = [];
  const afterEdits: Times[] = [];
  for (let round = 0; round < RUNS; round++) {
    unedited.push(await open(browser, server.url, fresh));
    afterEdits.push(await open(browser, server.url, edited));
  }
  await server.stop();
  const figures: Record<string, number> = { "fold ms": folding };
  for (const row of ["first", "last"] as const) {
    const plain = median(unedited.map((times) => times[row]));
    const ours = median(afterEdits.map((times) => times[row]));
    Object.assign(figures, { [`${row} row ms`]: ours, [`${row} unedited`]: plain, [`${row} ratio`]: ours / plain });
  }
  return figures;
}

export async function firstOpen(browser: Browser): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "open-"));
  const postgres = await distantPostgres();
  try {
    const csv = join(folder, "table.csv");
    writeFileSync(csv, placesTable(ROWS));
    print("A new browser's first open after 1,000,000 edits", {
      SQLite: await measure(browser, `sqlite://${folder}/desk.db`, csv),
      PostgreSQL: await measure(browser, postgres.url, csv),
    });
  } finally {
    postgres.close();
    rmSync(folder, { recursive: true });
  }
}

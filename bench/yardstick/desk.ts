// Works a large table in Desk. A time runs from the user's last event to the frame that shows the result.
import type { Browser, Locator, Page } from "@playwright/test";
import * as desk from "../../tests/e2e/support/desk.ts";
import { type Figures, median, watchMemory } from "../figures.ts";

export const WORD = "mar";
export const PAGE = { viewport: { width: 1900, height: 900 }, serviceWorkers: "block", locale: "en-US" } as const;

const SORTED = `has("[aria-sort]") && !has("[aria-busy]")`;
const GROUPED = `has("[data-group]") && !has("[aria-busy]")`;

export interface TableFile {
  path: string;
  rows: number;
}

class Desk {
  constructor(readonly page: Page, private file: TableFile) {}

  /** `isDone` is a script, in which `has` finds an element. */
  async timed(action: () => Promise<unknown>, isDone: string): Promise<number> {
    const done = this.page.evaluate<number>(`new Promise(function look(done) {
      const has = (selector) => document.querySelector(selector);
      if (${isDone}) requestAnimationFrame(() => setTimeout(() => done(performance.now() - began))); else setTimeout(look, 1, done);
    })`);
    const [time] = await Promise.all([done, action()]);
    return time;
  }

  header(name: string): Locator {
    return this.page.getByRole("columnheader", { name });
  }

  openMenu(name: string): Promise<void> {
    return this.header(name).getByRole("button").click();
  }

  async rowCount(): Promise<number> {
    return Number(await this.page.getByRole("grid").getAttribute("aria-rowcount"));
  }

  /** Imports the file, and waits until all of it has loaded. */
  async open(url: string): Promise<Figures> {
    const page = this.page;
    await page.addInitScript(`for (const name of ["click", "change", "input"]) addEventListener(name, () => (window.began = performance.now()), true);
      window.tasks = [];
      new PerformanceObserver((long) => tasks.push(...long.getEntries())).observe({ type: "longtask" });`);
    await page.goto(url);
    await desk.button(page, "Import").waitFor();
    const read = await this.timed(() => page.locator("input[type=file]").setInputFiles(this.file.path), `has('[aria-label="Take row 1"]')`);
    await page.evaluate("window.chosen = began");
    const store = await this.timed(() => desk.button(page, "Import").click(), `has("[role=gridcell]")`);
    await page.getByRole("gridcell").first().click();
    await page.keyboard.press("Control+End");
    await page.locator(`[aria-rowindex="${this.file.rows + 1}"]`).getByText("@example.com").waitFor();
    await page.keyboard.press("Control+Home");
    return { read, store };
  }

  sortBy(name: string): Promise<number> {
    return this.timed(() => this.header(name).click(), SORTED);
  }

  async sortAndUndo(name: string): Promise<number> {
    const time = await this.sortBy(name);
    await this.openMenu(name);
    await desk.button(this.page, "Do not sort by this").click();
    return time;
  }

  async filterAndUndo(): Promise<Figures> {
    const all = `has('[aria-rowcount="${this.file.rows + 1}"]')`;
    await this.openMenu("name");
    const filter = await this.timed(() => this.page.getByLabel("Filter").fill(WORD), `!${all}`);
    const passed = (await this.rowCount()) - 1;
    await this.timed(() => this.page.getByLabel("Filter").fill(""), all);
    await this.page.keyboard.press("Escape");
    return { filter, passed };
  }

  /** The sum's numbers are parsed before the timed step, as DuckDB's are when it reads the file. */
  async group(): Promise<Figures> {
    await this.openMenu("balance");
    await this.timed(() => this.page.getByRole("combobox", { name: "Total" }).selectOption("Sum"), `has("[data-totals]")`);
    await this.page.keyboard.press("Escape");
    await this.openMenu("town");
    const group = await this.timed(() => desk.menuItem(this.page, "Group by this").click(), GROUPED);
    return { group, groups: (await this.rowCount()) - 2 };
  }

  /** Since the file was chosen. The browser tells only of tasks of 50 ms or more, so that less gives 0. */
  longestTask(): Promise<number> {
    return this.page.evaluate("Math.max(0, ...tasks.filter((task) => task.startTime >= chosen).map((task) => task.duration))");
  }

  /** The median time of some edits to a cell: until its row's total has changed, and until they are saved. */
  async editAndSave(row: number, column: number): Promise<Figures> {
    const page = this.page;
    const edits: number[] = [];
    const saves: number[] = [];
    for (let round = 1; round <= 11; round++) {
      const total = `has("[data-totals]").textContent`;
      const before = JSON.stringify(await page.locator("[data-totals]").textContent());
      await desk.cell(page, row, column).click();
      edits.push(await this.timed(() => page.keyboard.press(String(round % 2 ? 7 : 8)), `${total} !== ${before}`));
      await page.keyboard.press("Enter");
      saves.push(await this.timed(() => desk.button(page, "Save").click(), `!has("[data-unsaved]")`));
    }
    return { edit: median(edits), save: median(saves) };
  }
}

/** The steps that the peers take too. */
export async function timeSteps(browser: Browser, url: string, file: TableFile): Promise<Figures> {
  const app = new Desk(await browser.newPage(PAGE), file);
  const figures = {
    ...(await app.open(url)),
    sort: await app.sortAndUndo("name"),
    "sort by number": await app.sortAndUndo("balance"),
    ...(await app.filterAndUndo()),
    ...(await app.group()),
    rows: file.rows,
    longest: await app.longestTask(),
  };
  await app.page.close();
  return figures;
}

/** Memory, and an edit in a table that is sorted and grouped. Reading the memory would disturb the other times. */
export async function weigh(browser: Browser, url: string, file: TableFile): Promise<Figures> {
  const BALANCE = 6;
  const app = new Desk(await browser.newPage(PAGE), file);
  const megabytes = await watchMemory(app.page);
  await app.open(url);
  const open = await megabytes();
  await app.sortBy("name");
  const sorted = await megabytes();
  await app.group();
  await desk.cell(app.page, 0, 0).click();
  const figures = { "MB open": open, "MB sorted": sorted, ...(await app.editAndSave(1, BALANCE)), "MB grouped": await megabytes() };
  await app.page.close();
  return figures;
}

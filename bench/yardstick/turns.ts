// Runs contestants in turn, in one browser.
import { type Browser, chromium } from "@playwright/test";
import { launchOptions } from "../../tests/e2e/support/browser.ts";
import { type Figures, median } from "../figures.ts";

export type Contestants = Record<string, (browser: Browser) => Promise<Figures>>;

/** The median of each contestant's figures, over `RUNS` runs. */
export async function inTurn(contestants: Contestants, runs = Number(process.env.RUNS ?? 5)): Promise<Record<string, Figures>> {
  // Scrollbars stay hidden, since not every peer has the browser's own.
  const browser = await chromium.launch({ ...launchOptions, ignoreDefaultArgs: [] });
  const samples = Object.fromEntries(Object.keys(contestants).map((name) => [name, [] as Figures[]]));
  try {
    for (let run = 0; run < runs; run++) {
      for (const [name, measure] of Object.entries(contestants)) samples[name].push(await measure(browser));
    }
  } finally {
    await browser.close();
  }
  const medians = (all: Figures[]): Figures => Object.fromEntries(Object.keys(all[0]).map((figure) => [figure, median(all.map((run) => run[figure]))]));
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, medians(all)]));
}

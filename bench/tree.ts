// A tree's frame to a flat list's, and the cost of opening a node in a large tree to that in a small one.
import type { Browser, Page } from "@playwright/test";
import { type Figures, median, print, taskMs } from "./figures.ts";

const RUNS = 15;
const FRAMES = 120;
const TOGGLES = 60;

async function open(browser: Browser, url: string, shape: string, rows: number): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(`${url}?shape=${shape}&rows=${rows}`);
  await page.getByText("Node 1", { exact: true }).waitFor();
  return page;
}

/** Milliseconds of main-thread time for a frame that scrolls by this many px. */
async function frame(page: Page, step: number): Promise<number> {
  const scroll = async (list: Element, [step, frames]: number[]): Promise<void> => {
    for (let frame = 0; frame < frames; frame++) {
      list.scrollTop += step;
      await new Promise(requestAnimationFrame);
    }
  };
  return (await taskMs(page, () => page.locator("[data-fw-list]").evaluate(scroll, [step, FRAMES]))) / FRAMES;
}

/** The same for closing or opening the first node, which holds a ninth of the tree. */
async function toggle(page: Page): Promise<number> {
  const press = async (tree: HTMLElement, toggles: number): Promise<void> => {
    tree.focus();
    for (let toggle = 0; toggle < toggles; toggle++) {
      tree.dispatchEvent(new KeyboardEvent("keydown", { key: toggle % 2 ? "ArrowRight" : "ArrowLeft" }));
      await new Promise(requestAnimationFrame);
      const first = tree.querySelector("[data-fw-cursor]")!;
      if (first.ariaExpanded !== String(toggle % 2 === 1)) throw new Error("the node did not change");
    }
  };
  return (await taskMs(page, () => page.getByRole("tree").evaluate(press, TOGGLES))) / TOGGLES;
}

async function compare(base: Page, other: Page, measure: (page: Page) => Promise<number>): Promise<Figures> {
  const samples = { base: [] as number[], other: [] as number[] };
  for (let run = 0; run < RUNS; run++) {
    samples.base.push(await measure(base));
    samples.other.push(await measure(other));
  }
  return { base_ms: median(samples.base), tree_ms: median(samples.other), ratio: median(samples.other) / median(samples.base) };
}

export async function tree(browser: Browser, url: string): Promise<void> {
  const list = await open(browser, url, "list", 1_000_000);
  const large = await open(browser, url, "tree", 1_000_000);
  const small = await open(browser, url, "tree", 1_000);
  print("A tree of 1,000,000 open nodes", {
    "opening a node, to 1,000 nodes": await compare(small, large, toggle),
    "a wheel's frame, to a flat list": await compare(list, large, (page) => frame(page, 120)),
    "a fling's frame, to a flat list": await compare(list, large, (page) => frame(page, 2_000)),
  });
  for (const page of [list, large, small]) await page.close();
}

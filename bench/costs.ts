// Two costs that must not grow with a form: a lookup, and a keystroke. Each is a ratio within one run.
import type { Browser, Page } from "@playwright/test";
import { type Figures, median, taskMs } from "./figures.ts";

declare const wasmBindings: { look_up(numbers: Uint32Array, byPath: boolean): number };

async function open(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(url);
  await page.getByRole("button").waitFor();
  return page;
}

/** Microseconds for one lookup, over 100,000 that are spread across all the controls. */
function lookUp(page: Page, controls: number, byPath: boolean): Promise<number> {
  return page.evaluate(([controls, byPath]) => {
    const numbers = Uint32Array.from({ length: 100_000 }, (_, n) => (n * 7919) % controls);
    const start = performance.now();
    if (wasmBindings.look_up(numbers, byPath) !== numbers.length) throw new Error("a control was not found");
    return ((performance.now() - start) * 1000) / numbers.length;
  }, [controls, byPath] as const);
}

/** Microseconds from the start of a real key's `input` event until its effects have run. */
async function keystroke(page: Page): Promise<number> {
  const input = page.locator("input").nth(5);
  await input.fill("");
  const clock = await page.evaluateHandle(() => {
    const clock = { total: 0, stop: new AbortController() };
    const { signal } = clock.stop;
    addEventListener("input", () => (clock.total -= performance.now()), { capture: true, signal });
    addEventListener("input", () => (clock.total += performance.now()), { signal });
    return clock;
  });
  await page.keyboard.type("x".repeat(100));
  return ((await clock.evaluate((clock) => (clock.stop.abort(), clock.total))) * 1000) / 100;
}

/** Microseconds of main-thread time for a key, the browser's own layout and paint included. */
const wholeKeystroke = async (page: Page): Promise<number> =>
  ((await taskMs(page, () => page.keyboard.type("x".repeat(20), { delay: 30 }))) * 1000) / 20;

async function compare(pages: Page[], measure: (page: Page, which: number) => Promise<number>): Promise<Figures> {
  const samples: number[][] = [[], []];
  for (let run = 0; run < 5; run++) {
    for (const [which, page] of pages.entries()) samples[which].push(await measure(page, which));
  }
  const [small, large] = samples.map(median);
  return { small_us: small, large_us: large, ratio: large / small };
}

export async function costs(browser: Browser, url: string): Promise<Record<string, Figures>> {
  const sizes = [100, 100_000];
  const trees = await Promise.all(sizes.map((size) => open(browser, `${url}?rows=${size}`)));
  const byPath = await compare(trees, (page, which) => lookUp(page, sizes[which], true));
  const bySearch = await compare(trees, (page, which) => lookUp(page, sizes[which], false));
  await Promise.all(trees.map((page) => page.close()));

  const openForms = (inputs: string) => Promise.all([10, 5_000].map((size) => open(browser, `${url}?rows=${size}&inputs=${inputs}`)));
  const forms = await openForms("yes");
  const [script, whole] = [await compare(forms, keystroke), await compare(forms, wholeKeystroke)];
  await Promise.all(forms.map((page) => page.close()));
  const bareForms = await openForms("bare");
  for (const page of bareForms) await page.locator("input").nth(5).focus();
  const bare = await compare(bareForms, wholeKeystroke);
  await Promise.all(bareForms.map((page) => page.close()));
  return {
    "lookup by path, 100 and 100,000 controls": byPath,
    "recursive lookup, 100 and 100,000 controls": bySearch,
    "keystroke's script, 10 and 5,000 fields": script,
    "keystroke with layout and paint": whole,
    "the same in unbound inputs": bare,
  };
}

// Memory over 10,000 frames of scrolling, through a list or a grid.
import type { Browser } from "@playwright/test";
import { type Figures, watchMemory } from "./figures.ts";

export async function memory(browser: Browser, url: string): Promise<Figures> {
  const page = await browser.newPage();
  const megabytes = await watchMemory(page);
  await page.goto(url);
  await page.locator("[role=listitem], [role=gridcell]").first().waitFor();
  const devtools = await page.context().newCDPSession(page);
  const figures: Figures = {};
  for (let frames = 2_000; frames <= 10_000; frames += 2_000) {
    // In a grid, each round has another sort.
    for (const header of (await page.getByRole("columnheader").all()).slice(0, 1)) await header.click();
    await page.locator("[data-fw-list]").evaluate(async (list) => {
      for (let frame = 0; frame < 2_000; frame++) {
        list.scrollTop += 500;
        await new Promise(requestAnimationFrame);
      }
    });
    figures[`${frames} frames`] = await megabytes();
  }
  figures.nodes = (await devtools.send("Memory.getDOMCounters")).nodes;
  await page.close();
  return figures;
}

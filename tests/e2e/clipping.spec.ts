// A cell leaves out its clipping where its text is sure to fit. No text may then reach into the next cell.
import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { menu } from "./support/grid.ts";

/** The grid knows how wide these can be, and always clips the others. */
const KNOWN_LETTERS = ["W", "m", "0", "@", "Æ"];
const LETTERS = [...KNOWN_LETTERS, "中", "😀"];
const LONGEST = 14;
const SHORT_ROWS = 200;

const FONTS = {
  "Desk's font": "",
  "a wide and bold font": "font: 900 19px/20px 'DejaVu Sans', Verdana; padding-inline: 20px",
};

/** A column of names, and one for each letter. It ends in a row for each length, and those are in view together. */
function table(): string {
  const titles = LETTERS.map((_, column) => `c${column}`);
  const short = Array.from({ length: SHORT_ROWS }, () => LETTERS.map(() => "x"));
  const growing = Array.from({ length: LONGEST }, (_, row) => LETTERS.map((letter) => letter.repeat(row + 1)));
  return [titles, ...short, ...growing].map((row) => ["name", ...row].join()).join("\n");
}

/** Finds and measures in one step. A locator's `evaluateAll` takes two, and a cell may be recycled between them. */
function unclippedCells(page: Page): Promise<{ text: string; overhang: number }[]> {
  return page.getByRole("grid").evaluate((grid) =>
    [...grid.querySelectorAll("[role=gridcell]")]
      .filter((cell) => cell.checkVisibility() && getComputedStyle(cell).overflowX === "visible")
      .map((cell) => ({ text: cell.textContent, overhang: cell.scrollWidth - cell.clientWidth })),
  );
}

for (const [font, css] of Object.entries(FONTS)) {
  test(`only a text that fits its cell goes unclipped, in ${font}`, async ({ page, staticHost }) => {
    await desk.importTable(page, staticHost, table());
    // The first column keeps its font, so one measure cannot serve for all.
    await page.addStyleTag({ content: `[role=gridcell]:not([aria-colindex='1']) { ${css} }` });
    // A change of the layout has the columns measured again.
    await menu(page, "name", "Freeze up to here");
    await expect(desk.cell(page, 0, 0)).toHaveCSS("position", "sticky");

    // The cells that take the growing texts were unclipped for short ones.
    await desk.scrollTo(page, "bottom");
    await expect(desk.cell(page, SHORT_ROWS, 0)).toBeInViewport();
    await expect(desk.cell(page, SHORT_ROWS + LONGEST - 1, LETTERS.length)).toBeInViewport();

    const cells = await unclippedCells(page);
    expect(cells.filter((cell) => cell.overhang > 0)).toEqual([]);
    expect(cells.length).toBeGreaterThan(20);
    expect(cells.map((cell) => cell.text)).toEqual(expect.arrayContaining(KNOWN_LETTERS));
  });
}

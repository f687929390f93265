// A fling paints a grid's plain rows as one element for each column. It must look as rest does.
import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { chooseTotal, menu, press } from "./support/grid.ts";

const STEP = 1_003;
/** Two jumps from the top end here. */
const FIRST = Math.floor((2 * STEP) / 32);

const strips = (page: Page) => page.locator(".fw-strips");

function table(): string {
  const note = (row: number): string => ({ 3: '"two\nlines"', 5: "שלום world", 7: "" })[row - FIRST] ?? `Zoë <b>${row}</b>`;
  const line = (row: number): string =>
    [`Name ${row}`, (row * 37) / 100, row % 3 ? "yes" : "no", `2026-03-${(row % 18) + 10}`, note(row), `${"long text ".repeat(row % 9)}end`, Math.floor(row / 70)].join();
  return ["name,price,done,day,note,text,batch", ...Array.from({ length: 2_000 }, (_, row) => line(row))].join("\n");
}

/** Jumps from the top on each of two frames. The page's timers and frames then wait, so that it stays in its fling. */
async function startFling(page: Page): Promise<void> {
  await desk.scrollTo(page, "top");
  await expect(desk.cell(page, 1, 0)).toBeInViewport();
  await page.getByRole("grid").evaluate(async (grid, step) => {
    const { requestAnimationFrame, cancelAnimationFrame, setTimeout, clearTimeout } = window;
    const scroll = (by: number): Promise<unknown> => {
      grid.scrollTop += by;
      return new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    };
    await scroll(1);
    await scroll(-1);
    const held = new Map<number, (time: number) => void>();
    let last = 1e9;
    const hold = (callback: () => void): number => {
      held.set(++last, callback);
      return last;
    };
    const dropOr = (cancel: (id: number) => void) => (id: number) => held.delete(id) || cancel(id);
    Object.assign(window, { requestAnimationFrame: hold, setTimeout: hold, cancelAnimationFrame: dropOr(cancelAnimationFrame), clearTimeout: dropOr(clearTimeout) });
    await scroll(step);
    await scroll(step);
    const release = (): void => {
      Object.assign(window, { requestAnimationFrame, setTimeout });
      for (const callback of held.values()) callback(performance.now());
    };
    grid.addEventListener("end-fling", release, { once: true });
  }, STEP);
}

async function endFling(page: Page): Promise<void> {
  await page.getByRole("grid").dispatchEvent("end-fling");
  await expect(strips(page)).toHaveCount(0);
}

async function screenshot(page: Page): Promise<string> {
  const devtools = await page.context().newCDPSession(page);
  return (await devtools.send("Page.captureScreenshot")).data;
}

/** The number of pixels that differ. */
function difference(page: Page, pictures: string[]): Promise<number> {
  return page.evaluate(async (pictures) => {
    const pixels: Uint32Array[] = [];
    for (const picture of pictures) {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(picture), (letter) => letter.charCodeAt(0))]));
      const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
      canvas.drawImage(image, 0, 0);
      pixels.push(new Uint32Array(canvas.getImageData(0, 0, image.width, image.height).data.buffer));
    }
    return pixels[0].filter((pixel, at) => pixel !== pixels[1][at]).length;
  }, pictures);
}

async function expectFlingAsRest(page: Page, hasStrips = true): Promise<void> {
  await page.mouse.move(0, 0);
  await startFling(page);
  const flung = await screenshot(page);
  expect(await strips(page).count()).toBe(Number(hasStrips));
  await endFling(page);
  const rested = await screenshot(page);
  await test.info().attach("fling", { body: Buffer.from(flung, "base64"), contentType: "image/png" });
  await test.info().attach("rest", { body: Buffer.from(rested, "base64"), contentType: "image/png" });
  expect(await difference(page, [flung, rested])).toBe(0);
}

async function markCells(page: Page): Promise<void> {
  await startFling(page);
  await endFling(page);
  await desk.edit(page, FIRST + 1, 0, "unsaved");
  await desk.edit(page, FIRST + 2, 1, "no number");
  await desk.cell(page, FIRST + 9, 0).click();
  await desk.button(page, "Delete rows").click();
  await desk.cell(page, FIRST + 11, 1).click();
  await press(page, "Shift+ArrowDown", "Shift+ArrowRight");
}

test("a fling looks as rest does, with marks, in light and dark, and with an app's own styles", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, table());
  await markCells(page);
  await expectFlingAsRest(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectFlingAsRest(page);
  await page.addStyleTag({ content: "[role=grid] { --fw-line: teal } [role=gridcell][aria-colindex='2'] { color: orange; font: italic 600 15px/20px serif; background: navy }" });
  await expectFlingAsRest(page);
});

test("so it does with groups, totals and a frozen column, when scrolled across", async ({ page, staticHost }) => {
  await page.setViewportSize({ width: 700, height: 700 });
  await desk.importTable(page, staticHost, table());
  await chooseTotal(page, "price", "Sum");
  await menu(page, "name", "Freeze up to here");
  await page.getByRole("grid").evaluate((grid) => (grid.scrollLeft = 2_000));
  await menu(page, "batch", "Group by this");
  await menu(page, "batch", "Open all groups");
  await page.getByRole("grid").evaluate((grid) => (grid.scrollLeft = 150));
  await expectFlingAsRest(page);
  await expect(page.getByText("1 (70)")).toBeInViewport();
});

test("striped rows and forced colours keep their real cells", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, table());
  await page.emulateMedia({ forcedColors: "active" });
  await expectFlingAsRest(page, false);
  await page.emulateMedia({ forcedColors: "none" });
  await page.addStyleTag({ content: "[data-row$='0'], [data-row$='5'] { background: pink }" });
  await expectFlingAsRest(page, false);
});

test("an open editor keeps its text and the focus through a fling, and real cells are back with the first short step", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, table());
  await desk.startTyping(page, 0, 0, "half");
  await startFling(page);
  await expect(strips(page)).toHaveAttribute("aria-hidden", "true");
  await page.getByRole("grid").evaluate((grid) => (grid.scrollTop += 40));
  await expect(desk.cell(page, FIRST + 4, 0)).toHaveText(`Name ${FIRST + 4}`);
  await endFling(page);
  await page.keyboard.type(" more\n");
  await desk.expectUnsaved(page, 0, 0, "half more");
});

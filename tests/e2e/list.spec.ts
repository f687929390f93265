// A billion rows, with real wheel, scrollbar and key input.
import type { Page } from "@playwright/test";
import { expect, test } from "./support/fixtures.ts";

const ROW = 40;
const LENGTH = ROW * 1e9;
/** From an end of the scrollbar to the middle of a thumb that is at that end, in px. */
const THUMB_INSET = 26;

/** How far the view is from the list's start, as the rows on screen show it. */
function offset(page: Page): Promise<number> {
  return page.locator("[data-fw-list]").evaluate((list, size) => {
    const { left, top } = list.getBoundingClientRect();
    const row = document.elementFromPoint(left + 20, top + 20)?.closest("[aria-posinset]");
    return row ? (Number(row.ariaPosInSet) - 1) * size + Math.round(top + list.clientTop - row.getBoundingClientRect().top) : NaN;
  }, ROW);
}

async function expectWheelToMove(page: Page, step: number): Promise<void> {
  const box = (await page.locator("[data-fw-list]").boundingBox())!;
  await page.mouse.move(box.x + 100, box.y + 100);
  for (let turn = 0; turn < 3; turn++) {
    const before = await offset(page);
    await page.mouse.wheel(0, step);
    await expect.poll(() => offset(page)).toBe(before + step);
    // Long enough for the scrollbar to be put right, which must move nothing.
    await page.waitForTimeout(350);
    expect(await offset(page)).toBe(before + step);
  }
}

/** Drags the scrollbar's thumb to a share of its track, which must bring the view to that share of the list. */
async function dragThumbTo(page: Page, share: number): Promise<void> {
  const box = (await page.locator("[data-fw-list]").boundingBox())!;
  const x = box.x + box.width - 8;
  const heightOf = (share: number): number => box.y + THUMB_INSET + share * (box.height - 2 * THUMB_INSET);
  const shareNow = async (): Promise<number> => (await offset(page)) / LENGTH;
  const expectArrival = async (): Promise<void> => expect(Math.abs((await shareNow()) - share)).toBeLessThan(0.02);

  await page.mouse.move(x, heightOf(await shareNow()));
  await page.mouse.down();
  await page.mouse.move(x, heightOf(share), { steps: 12 });
  // A busy Chromium can drop a drag's last move.
  await expect(async () => {
    await page.mouse.move(x, heightOf(share));
    await expectArrival();
  }).toPass({ timeout: 15_000 });
  await page.mouse.up();
  // Long enough for the scrollbar to be put right.
  await page.waitForTimeout(400);
  await expectArrival();
}

test("a billion rows scroll by wheel and by scrollbar, and the position comes back", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/virtual-list/`);
  await expect(page.getByText("Row 1", { exact: true })).toBeVisible();
  await expectWheelToMove(page, 120);

  await dragThumbTo(page, 0.5);
  await expectWheelToMove(page, 120);
  await expectWheelToMove(page, -120);

  const lastStep = 77;
  const middle = (await offset(page)) + lastStep;
  await page.mouse.wheel(0, lastStep);
  // It asks often, so that the reload comes before the scrollbar is put right.
  await expect.poll(() => offset(page), { intervals: [10] }).toBe(middle);
  await page.reload();
  await expect.poll(() => offset(page)).toBe(middle);
  await page.getByRole("link", { name: "Lookup" }).click();
  await expect(page.getByLabel("Path or id")).toBeVisible();
  await page.goBack();
  await expect.poll(() => offset(page)).toBe(middle);

  await dragThumbTo(page, 1);
  await expect(page.getByText("Row 1,000,000,000")).toBeInViewport({ ratio: 1 });
  await expectWheelToMove(page, -120);
});

test("Tab goes through the rows in their visual order, far past those that were built", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/virtual-list/`);
  await page.getByRole("button", { name: "Go" }).click();
  const focusedRow = () => page.evaluate(() => Number(document.activeElement?.closest("[aria-posinset]")?.ariaPosInSet));
  await expect.poll(focusedRow).toBe(500_000_000);
  for (const [key, step] of [["Tab", 1], ["Shift+Tab", -1]] as const) {
    for (let row = 0; row < 40; row++) {
      const before = await focusedRow();
      await page.keyboard.press(key);
      await page.keyboard.press(key);
      expect(await focusedRow()).toBe(before + step);
      await expect(page.locator(":focus")).toBeInViewport();
    }
  }
  await page.keyboard.type("typed");
  await page.reload();
  await expect(page.locator("[aria-posinset='500000000']").getByLabel("Note")).toHaveValue("typed");
});

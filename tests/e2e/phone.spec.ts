import type { Locator } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

/** Drags a finger from the middle of an element, and holds it still before lifting it, so that nothing flings. */
async function swipe(element: Locator, across: number, down: number): Promise<void> {
  await element.scrollIntoViewIfNeeded();
  const [box, devtools] = [(await element.boundingBox())!, await element.page().context().newCDPSession(element.page())];
  const at = (share: number) => [{ x: box.x + box.width / 2 + across * share, y: box.y + box.height / 2 + down * share }];
  await devtools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  for (let step = 1; step <= 10; step++) await devtools.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(step / 10) });
  await element.page().waitForTimeout(200);
  await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("a finger moves a billion rows by its own distance", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/virtual-list/`);
  const list = page.locator("[data-fw-list]");
  const row = page.locator('[aria-posinset="7"]');
  const offset = async () => (await row.boundingBox())!.y - (await list.boundingBox())!.y;
  const before = await offset();
  await swipe(list, 0, -160);
  // Chromium ignores a touch's first 15 px, predicts its path, and when busy may drop a step. So its own scroll is the measure.
  const scrolled = () => list.evaluate((element) => element.scrollTop);
  await expect.poll(scrolled).toBeGreaterThan(100);
  await expect.poll(async () => Math.abs(before - (await offset()) - (await scrolled()))).toBeLessThan(1);
});

test("Desk fits a phone, and its grid is scrolled and edited by touch", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.button(page, "Make a sample table").tap();
  await desk.cell(page, 1, 1).tap();
  await desk.cell(page, 1, 1).tap();
  await page.getByRole("textbox").fill("tapped");
  await desk.button(page, "Save").tap();
  await expect(desk.cell(page, 1, 1)).toHaveText("tapped");
  await swipe(page.getByRole("grid"), -170, 0);
  await expect(desk.cell(page, 1, 2)).toBeInViewport({ ratio: 0.9 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("a phone's Back closes a dialog, and its input is there at the next opening", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/dialog/`);
  // Android's Back is the close request that Escape makes, with no key for the page to see.
  await page.evaluate(() => addEventListener("keydown", (key) => key.stopImmediatePropagation(), { capture: true }));
  await desk.button(page, "Settings…").tap();
  await page.getByLabel("Team").fill("Support");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.getByText("Sales reports to")).toBeVisible();
  await page.reload();
  await desk.button(page, "Settings…").tap();
  await expect(page.getByLabel("Team")).toHaveValue("Support");
});

test("a number that may be negative gets a keyboard with a minus sign", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/number-box/`);
  await expect(page.getByLabel("Tax")).toHaveAttribute("inputmode", "text");
  await expect(page.getByLabel("Net")).toHaveAttribute("inputmode", "decimal");

  await desk.importTable(page, staticHost, "amount\n10\n20\n");
  await desk.cell(page, 1, 0).tap();
  await desk.cell(page, 1, 0).tap();
  await expect(page.getByRole("textbox")).not.toHaveAttribute("inputmode");
});

test("the keypad's decimal sign is never read as a group separator", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/number-box/`);
  for (const [culture, keys, text, total] of [["1,234.5", "1,234", "1.234", "1.434"], ["1.234,5", "2.345", "2,345", "2,545"]]) {
    await desk.button(page, culture).tap();
    await page.getByLabel("Net").fill("");
    for (const key of keys) await page.keyboard.insertText(key);
    await expect(page.getByLabel("Net")).toHaveValue(text);
    await expect(page.getByText(`Total: ${total}`, { exact: true })).toBeVisible();
  }
});

const pickers = {
  "is missing": () => void Reflect.deleteProperty(HTMLInputElement.prototype, "showPicker"),
  "does nothing, as on iOS": () => void (HTMLInputElement.prototype.showPicker = () => {}),
};

for (const [fault, breakPicker] of Object.entries(pickers)) {
  test(`where showPicker ${fault}, the calendar button gives a date input the focus`, async ({ page, staticHost }) => {
    await page.addInitScript(breakPicker);
    const pick = async (date: string) => {
      await desk.button(page, "Open the calendar").first().tap();
      const calendar = page.getByLabel("Calendar", { exact: true });
      await expect(calendar).toBeFocused();
      await expect(calendar).toHaveCSS("opacity", "1");
      await calendar.fill(date);
      // On iOS the picker would close at its first change.
      await expect(calendar).toBeFocused();
    };
    await page.goto(`${staticHost}/gallery/date-box/`);
    await pick("2027-03-04");
    await expect(page.getByLabel("Arrival")).toHaveValue("03/04/2027");

    await desk.importTable(page, staticHost, "day\n2026-01-31\n2026-02-28\n");
    await desk.cell(page, 1, 0).tap();
    await desk.cell(page, 1, 0).tap();
    await pick("2027-03-04");
    await desk.button(page, "Save").tap();
    await expect(desk.cell(page, 1, 0)).toHaveText("2027-03-04");
  });
}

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
  const [list, row] = [page.locator("[data-fw-list]"), page.locator('[aria-posinset="7"]')];
  const offset = async () => (await row.boundingBox())!.y - (await list.boundingBox())!.y;
  const before = await offset();
  await swipe(list, 0, -160);
  // The first 15 px of a touch move nothing.
  await expect.poll(async () => Math.abs(before - (await offset()) - 152)).toBeLessThan(12);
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

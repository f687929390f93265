// Groups and totals, in Desk and over a server's rows. core/tests has their arithmetic.
import type { Page } from "@playwright/test";
import { violations } from "./support/axe.ts";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { chooseTotal, expectRows, header, menu, middleOf, press } from "./support/grid.ts";

const SALES = "name,town,kind,price\nAda,Oslo,tea,0.10\nBo,Bern,tea,0.20\nCy,Oslo,jam,1000.05\nDi,Oslo,tea,2.00\nEd,,jam,4.00\n";
const TOWN = 1;
const PRICE = 3;
const CLOSED = ["Bern (1) | 0.20", "Oslo (3) | 1,002.15", "(empty) (1) | 4.00", "Sum 1,006.35"];

const group = (page: Page, text: string) => page.locator(".fw-group:visible").filter({ hasText: text });
const totals = (page: Page) => page.getByRole("row", { name: "Totals" });

async function groupSales(page: Page, host: string): Promise<void> {
  await desk.importTable(page, host, SALES);
  await chooseTotal(page, "price", "Sum");
  await menu(page, "town", "Group by this");
  await expectRows(page, CLOSED);
}

test("groups nest, open by click and by key, and stay open through a reload", async ({ page, staticHost }) => {
  await groupSales(page, staticHost);
  await menu(page, "kind", "Then group by this");
  await group(page, "Oslo").click();
  await expect(page.getByRole("gridcell", { expanded: true })).toBeFocused();
  await expect(group(page, "jam")).toBeVisible();
  await press(page, "ArrowDown", "ArrowDown", "Enter");
  const open = [CLOSED[0], CLOSED[1], "jam (1) | 1,000.05", "tea (2) | 2.10", "Ada | Oslo | tea | 0.10", "Di | Oslo | tea | 2.00", CLOSED[2], CLOSED[3]];
  await expectRows(page, open);
  await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", "9");
  expect(await violations(page)).toEqual([]);
  await page.reload();
  await expectRows(page, open);

  await desk.button(page, "Grouped by kind").click();
  await menu(page, "town", "Sort descending");
  await expectRows(page, [CLOSED[1], CLOSED[0], CLOSED[2], CLOSED[3]]);
  await menu(page, "town", "Do not group by this");
  await expect(page.locator("[data-group]:visible")).toHaveCount(0);
});

test("totals count unsaved edits, and a row changes its group when it is saved", async ({ page, staticHost }) => {
  await groupSales(page, staticHost);
  await menu(page, "town", "Open all groups");
  await desk.startTyping(page, 1, PRICE, "7");
  await expect(totals(page)).toHaveText("Sum 1,013.15");
  await press(page, "Enter");
  await expect(desk.cell(page, 3, PRICE)).toBeFocused();
  await desk.edit(page, 3, TOWN, "Bern");
  await desk.cell(page, 4, 0).click();
  await desk.button(page, "Delete rows").click();
  await desk.button(page, "Add row").click();
  await desk.edit(page, 8, PRICE, "0.5");
  const rest = ["Di | Oslo | tea | 2.00", "(empty) (1) | 4.00", "Ed | jam | 4.00"];
  const unsaved = ["Bern (1) | 7.00", "Bo | Bern | tea | 7", "Oslo (2) | 2.10", "Ada | Bern | tea | 0.10", "Cy | Oslo | jam | 1000.05", ...rest, "0.5", "Sum 13.60"];
  await expectRows(page, unsaved);
  await page.reload();
  await expectRows(page, unsaved);

  await desk.save(page);
  await expectRows(page, ["Bern (2) | 7.10", "Ada | Bern | tea | 0.10", "Bo | Bern | tea | 7", "Oslo (1) | 2.00", rest[0], "(empty) (2) | 4.50", rest[2], "0.5", "Sum 13.60"]);
  await desk.saveCell(page, 4, TOWN, "Aachen");
  await expect(desk.cell(page, 0, 0)).toHaveText("Aachen (1)");
  await expect(group(page, "Oslo")).toHaveCount(0);
  await desk.edit(page, 1, PRICE, "3");
  await expect(totals(page)).toHaveText("Sum 14.60");
  await press(page, "Control+z");
  await expect(totals(page)).toHaveText("Sum 13.60");

  // A new grouping keeps the parsed numbers, but not past a save.
  await desk.saveCell(page, 1, PRICE, "12");
  await menu(page, "kind", "Group by this");
  await expectRows(page, ["jam (1) | 4.00", "tea (3) | 19.10", "(empty) (1) | 0.50", "Sum 23.60"]);
  await menu(page, "kind", "Open all groups");
  await desk.edit(page, 1, PRICE, "5");
  await menu(page, "name", "Sort descending");
  await expect(totals(page)).toHaveText("Sum 24.60");
  await desk.button(page, "Discard").click();
  await menu(page, "name", "Sort ascending");
  await expect(totals(page)).toHaveText("Sum 23.60");
});

test("totals follow a filter, and another tab's save", async ({ page, context, staticHost }) => {
  await groupSales(page, staticHost);
  await menu(page, "kind");
  await page.keyboard.type("tea\n");
  await expectRows(page, ["Bern (1) | 0.20", "Oslo (2) | 2.10", "Sum 2.30"]);
  for (const [total, text] of Object.entries({ Average: "0.7667", Minimum: "0.10", Count: "3", Maximum: "2.00" })) {
    await chooseTotal(page, "price", total);
    await expect(totals(page)).toHaveText(`${total} ${text}`);
  }
  const other = await context.newPage();
  await desk.openTable(other, staticHost);
  await desk.saveCell(other, 3, PRICE, "0.15");
  await expectRows(page, ["Bern (1) | 0.20", "Oslo (2) | 0.15", "Maximum 0.20"]);
});

test("find opens a closed group, and an export has the rows of all groups", async ({ page, staticHost }) => {
  await groupSales(page, staticHost);
  const names = (await desk.exported(page, "Export view")).trim().split("\r\n").map((line) => line.split(",")[0]);
  expect(names).toEqual(["name", "Bo", "Ada", "Cy", "Di", "Ed"]);
  await desk.cell(page, 0, TOWN).click();
  await page.keyboard.type("x");
  await expect(page.getByRole("alert")).toContainText("this is a group's header");
  await press(page, "Control+f");
  await page.keyboard.type("Di");
  await expect(desk.cell(page, 4, 0)).toHaveAttribute("tabindex", "0");
  await expect(desk.cell(page, 4, 0)).toHaveText("Di");
});

test("a range says its sum and its count, with unsaved edits", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, SALES);
  const range = page.locator(".fw-range-totals");
  await desk.edit(page, 0, PRICE, "0.7");
  await expect(range).toBeEmpty();
  await press(page, "Shift+ArrowUp");
  await expect(range).toHaveText("Sum 0.90 · Count 2");
  await press(page, "Control+a");
  await expect(range).toHaveText("Sum 1,006.95 · Count 19");
  await desk.cell(page, 3, 0).click();
  await press(page, "Shift+ArrowDown", "Shift+ArrowRight");
  await expect(range).toHaveText("Count 3");
});

test("the totals never cover the cursor, and too many groups are refused", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, ["n,m", ...Array.from({ length: 50_001 }, (_, row) => `${row},1`)].join("\n"));
  await chooseTotal(page, "m", "Sum");
  await expect(totals(page)).toHaveText("Sum 50,001");
  await desk.cell(page, 0, 0).click();
  for (const [key, row] of [["Control+End", 50_000], ["Control+Home", 0]] as const) {
    await press(page, key);
    await expect(page.locator(`[data-row="${row}"]:focus-within`)).toBeVisible();
  }
  await press(page, ...Array(30).fill("ArrowDown"));
  const cursor = (await desk.cell(page, 30, 0).boundingBox())!;
  expect(cursor.y + cursor.height).toBeCloseTo((await totals(page).boundingBox())!.y, 0);
  await menu(page, "n", "Group by this");
  await expect(page.getByRole("alert")).toHaveText("The rows are not grouped: there would be more than 50,000 groups.");
  await expect(desk.cell(page, 30, 0)).toHaveText("30");
});

test("a server's groups cost few requests, keep their query in the address, and load only the rows that show", async ({ page, staticHost }) => {
  const requests = async (): Promise<number> => Number(await page.getByRole("status", { name: "Requests" }).textContent());
  await page.goto(`${staticHost}/gallery/remote-grid/?group.by=town&amount.total=sum`);
  await expect(page.locator("[data-group]:visible")).toHaveCount(6);
  await expect(page.getByRole("grid")).not.toHaveAttribute("aria-busy");
  expect(await requests()).toBe(2);
  const sums = await page.locator("[data-group] [data-total]").allTextContents();
  const cents = (text: string): number => Number(text.replace(/\D/g, ""));
  expect(sums.map(cents).reduce((a, b) => a + b)).toBe(cents((await totals(page).textContent())!));

  await group(page, "Turin").click();
  await expect(desk.cell(page, 6, 3)).toHaveText("Turin");
  expect(await requests()).toBeLessThanOrEqual(4);
  await desk.edit(page, 6, 5, "kept");
  await page.reload();
  await desk.expectUnsaved(page, 6, 5, "kept");

  await page.getByLabel("Let requests fail").check();
  await header(page, "Customer").getByRole("button").click();
  await desk.menuItem(page, "Group by this").click();
  await expect(page.getByRole("grid")).toContainText("The server cannot be reached.");
  await page.getByLabel("Let requests fail").uncheck();
  await desk.button(page, "Try again").click();
  await expect(group(page, "Abara Bakery")).toBeVisible();
  await expect(page).toHaveURL(/group\.by=customer/);
});

test("the cursor follows its record into a closed group at a save", async ({ page, staticHost }) => {
  await groupSales(page, staticHost);
  await group(page, "Oslo").click();
  await desk.startTyping(page, 2, TOWN, "Bern");
  await press(page, "Tab");
  await desk.save(page);
  await expect(desk.cell(page, 1, TOWN + 1)).toBeFocused();
  await page.keyboard.type("pie\n");
  await expect(page.getByRole("row").filter({ hasText: "pie" })).toContainText("Ada");
});

test("a frozen column's total stays under it, and hides the totals that scroll by", async ({ page, staticHost }) => {
  const titles = Array.from({ length: 30 }, (_, column) => `c${column}`);
  const numbers = titles.map((_, column) => column + 10);
  await desk.importTable(page, staticHost, `${titles.join()}\n${numbers.join()}\n`);
  await chooseTotal(page, "c0", "Sum");
  await menu(page, "c0", "Freeze up to here");
  await page.getByRole("grid").evaluate((grid) => (grid.scrollLeft = grid.scrollWidth));
  await expect(desk.cell(page, 0, titles.length - 1)).toBeInViewport();

  const total = totals(page).getByRole("gridcell", { name: "Sum 10" });
  const middle = await middleOf(total);
  expect(middle.x).toBe((await middleOf(header(page, "c0"))).x);
  const isOnTop = await total.evaluate((cell, { x, y }) => cell.contains(document.elementFromPoint(x, y)), middle);
  expect(isOnTop).toBe(true);
  await expect(total).not.toHaveCSS("background-color", "rgba(0, 0, 0, 0)");
});

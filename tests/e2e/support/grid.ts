// A grid, as a user works it. `desk.ts` has its cells.
import { type Locator, type Page, expect } from "@playwright/test";
import { button, menuItem } from "./desk.ts";

export const STOCK = "name,town,count\nZoë,Örebro,10\nada,Oslo,9\nAlan,Zürich,\nÉmile,Oslo,100\n";

export const header = (page: Page, name: string): Locator => page.getByRole("columnheader", { name, exact: true });

export const expectColumn = (page: Page, column: number, texts: string[]): Promise<void> =>
  expect(page.locator(`[role=gridcell][aria-colindex="${column + 1}"]:visible`)).toHaveText(texts);

export async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

/** Opens a column's menu, and perhaps chooses an item. */
export async function menu(page: Page, name: string, item?: string): Promise<void> {
  await header(page, name).getByRole("button").click();
  if (item) await menuItem(page, item).or(button(page, item)).click();
}

export async function middleOf(element: Locator): Promise<{ x: number; y: number }> {
  const box = (await element.boundingBox())!;
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

export async function chooseTotal(page: Page, column: string, total: string): Promise<void> {
  await menu(page, column);
  await page.getByRole("combobox", { name: "Total" }).selectOption(total);
  await page.keyboard.press("Escape");
}

/** The rows that are built, in order, and the totals. Each is its cells that are not empty, with bars between them. */
export function expectRows(page: Page, expected: string[]): Promise<void> {
  const read = (rows: HTMLElement[]): string[] =>
    rows
      .toSorted((a, b) => Number(a.ariaRowIndex) - Number(b.ariaRowIndex))
      .map((row) => [...row.children].map((cell) => cell.textContent.trim()).filter(Boolean).join(" | "));
  return expect.poll(() => page.locator(":is([data-row], [data-totals]):visible").evaluateAll(read)).toEqual(expected);
}

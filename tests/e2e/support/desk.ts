// Desk, as a person uses it. Rows and columns count from 0, without the header.
import { type Locator, type Page, expect } from "@playwright/test";
import { readFileSync } from "node:fs";

export const button = (page: Page, name: string): Locator => page.getByRole("button", { name, exact: true });

export const menuItem = (page: Page, name: string): Locator => page.getByRole("menuitem", { name, exact: true });

/** Chooses a command from a table's menu. */
export async function more(page: Page, name: string): Promise<void> {
  await button(page, "More").click();
  await menuItem(page, name).click();
}

export const cell = (page: Page, row: number, column: number): Locator =>
  page.getByRole("grid").locator(`[aria-rowindex="${row + 2}"]:visible [aria-colindex="${column + 1}"]`);

export const expectStatus = (page: Page, text: string): Promise<void> => expect(page.locator(".fw-sync")).toHaveText(text);

export async function choose(page: Page, name: string, content: string | Buffer): Promise<void> {
  await page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(content) });
}

export async function importTable(page: Page, url: string, content: string | Buffer, name = "table.csv"): Promise<void> {
  await page.goto(`${url}/`);
  await choose(page, name, content);
  await button(page, "Import").click();
  await expect(page.getByRole("grid")).toBeVisible();
}

export async function openTable(page: Page, url: string, name = "table"): Promise<void> {
  await page.goto(`${url}/`);
  await page.getByRole("link", { name, exact: true }).first().click();
  await expect(page.getByRole("grid")).toBeVisible();
}

/** Of the table that is open. */
export const tableId = (page: Page): string => new URL(page.url()).searchParams.get("table")!;

export async function scrollTo(page: Page, end: "top" | "bottom"): Promise<void> {
  await page.getByRole("grid").evaluate((grid, end) => (grid.scrollTop = end === "top" ? 0 : grid.scrollHeight), end);
}

/** Types over a cell, and leaves the editor open. */
export async function startTyping(page: Page, row: number, column: number, text: string): Promise<void> {
  await cell(page, row, column).click();
  await page.keyboard.type(text);
}

export async function edit(page: Page, row: number, column: number, text: string): Promise<void> {
  await startTyping(page, row, column, text);
  await page.keyboard.press("Enter");
}

export async function save(page: Page): Promise<void> {
  await button(page, "Save").click();
  await expect(page.getByText(/\d unsaved change/)).toHaveCount(0);
}

export async function expectUnsaved(page: Page, row: number, column: number, text: string): Promise<void> {
  await expect(cell(page, row, column)).toHaveText(text);
  await expect(cell(page, row, column)).toHaveAccessibleDescription(/^Unsaved/);
}

export async function exported(page: Page, name = "Export CSV"): Promise<string> {
  const asking = name === "Export view" ? more(page, name) : button(page, name).click();
  const [download] = await Promise.all([page.waitForEvent("download"), asking]);
  return readFileSync(await download.path(), "utf8");
}

export const PASSWORD = "correct horse";

/** Signs in, or registers, on the page that is open. */
export async function enter(page: Page, name: string): Promise<void> {
  await page.getByLabel("Email").fill(`${name}@example.com`);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Password")).toHaveCount(0);
}

export async function register(page: Page, url: string, name = "ada"): Promise<void> {
  await page.goto(`${url}/register`);
  await enter(page, name);
}

export async function signIn(page: Page, url: string, name = "ada"): Promise<void> {
  await page.goto(`${url}/sign-in`);
  await enter(page, name);
}

export async function share(page: Page, name: string, role: string): Promise<void> {
  await button(page, "Share").click();
  await page.getByLabel("Email").fill(`${name}@example.com`);
  await page.getByLabel("Role").selectOption(role);
  await button(page, "Add").click();
  await expect(page.getByRole("listitem").filter({ hasText: `${name}@example.com` })).toContainText(role);
  await button(page, "Close").click();
}

export async function saveCell(page: Page, row: number, column: number, text: string): Promise<void> {
  await edit(page, row, column, text);
  await save(page);
}

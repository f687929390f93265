// Works in the tutorial's address book.
import { type Page, expect } from "@playwright/test";
import { PASSWORD, button } from "./desk.ts";

export async function addContact(page: Page, name: string): Promise<void> {
  await page.getByRole("link", { name: "New contact" }).click();
  await page.getByRole("textbox", { name: "Name" }).fill(name);
  await button(page, "Save").click();
  await expect(page.getByRole("gridcell", { name })).toBeVisible();
}

export async function enterAccount(page: Page, way: "Register" | "Sign in"): Promise<void> {
  const section = page.locator("details", { has: page.locator("summary", { hasText: way }) });
  await section.locator("summary").click();
  await section.getByLabel("Email").fill("ada@example.com");
  for (const password of await section.locator("input[type=password]").all()) await password.fill(PASSWORD);
  await section.locator("button[type=submit]").click();
}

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

export async function choosePhoto(page: Page, name: string, buffer: Buffer): Promise<void> {
  await page.locator("input[type=file]").setInputFiles({ name, mimeType: "image/png", buffer });
}

/** Adds it to Ada's record, and saves. */
export async function addPhoto(page: Page, name: string, buffer: Buffer): Promise<void> {
  const ada = page.getByRole("gridcell", { name: "Ada", exact: true });
  await ada.dblclick();
  await choosePhoto(page, name, buffer);
  await button(page, "Save").click();
  await expect(ada).toBeVisible();
}

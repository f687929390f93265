// The admin's page, API tokens and quotas.
import type { Locator, Page } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { violations } from "./support/axe.ts";
import * as desk from "./support/desk.ts";
import { placesTable } from "./support/edits.ts";
import { expect, test } from "./support/fixtures.ts";

const account = (page: Page, name: string): Locator =>
  page.getByRole("list", { name: "Accounts" }).getByRole("listitem").filter({ hasText: `${name}@example.com` });

async function press(page: Page, name: string, button: string): Promise<Locator> {
  await account(page, name).getByRole("button", { name: button, exact: true }).click();
  return page.getByRole("dialog");
}

async function setQuota(page: Page, name: string, megabytes: string): Promise<void> {
  const dialog = await press(page, name, "Edit");
  await dialog.getByLabel("Storage").selectOption("A limit of its own");
  await dialog.getByLabel("Megabytes").fill(megabytes);
  await desk.button(page, "Apply").click();
  await expect(account(page, name)).toContainText(`of ${megabytes} MB`);
}

test("an admin disables a leaver, hands their table over, and deletes their account", async ({ page, server, newProfile }) => {
  const bob = await newProfile();
  await desk.register(page, server.url);
  await desk.register(bob, server.url, "bob");
  await desk.importTable(bob, server.url, "name\nOslo\n", "towns.csv");
  await desk.expectStatus(bob, "Synced");
  await expect(bob.getByRole("link", { name: "Admin" })).toHaveCount(0);

  await page.getByRole("link", { name: "Admin" }).click();
  await expect(account(page, "bob")).toContainText("1 table");
  expect(await violations(page)).toEqual([]);
  await press(page, "ada", "Disable");
  await expect(page.getByText("This is the only admin.")).toBeVisible();
  await press(page, "bob", "Disable");
  await expect(account(page, "bob")).toContainText("Disabled");
  await desk.expectStatus(bob, "Needs attention: sign in again");

  await press(page, "bob", "Delete");
  await desk.button(page, "Delete for good").click();
  await expect(page.getByText("Hand it over first.")).toBeVisible();
  await desk.button(page, "Close").click();
  const dialog = await press(page, "bob", "Hand over");
  await dialog.getByLabel("New owner").fill("nobody@example.com");
  await desk.button(page, "Apply").click();
  await expect(dialog.getByLabel("New owner")).toHaveAccessibleDescription(/Nobody with this address/);
  await dialog.getByLabel("New owner").fill("ada@example.com");
  await desk.button(page, "Apply").click();
  await expect(page.getByRole("link", { name: "towns" })).toBeVisible();
  await press(page, "bob", "Delete");
  await desk.button(page, "Delete for good").click();
  await expect(account(page, "bob")).toHaveCount(0);
});

test("an admin invites one address, revokes a link, changes an address and makes another admin", async ({ page, server, newProfile }) => {
  await server.stop();
  server.flags = [];
  await server.start();
  await desk.register(page, server.url);
  await page.goto(`${server.url}/admin`);
  await desk.button(page, "Make a link").click();
  await desk.button(page, "Revoke").click();
  await expect(page.getByText("Anyone with the link", { exact: true })).toHaveCount(0);
  const revoked = await page.getByLabel("Invitation link").inputValue();
  await page.getByLabel("Only for this address").fill("bob@example.com");
  await desk.button(page, "Make a link").click();
  await expect(page.getByLabel("Invitation link")).not.toHaveValue(revoked);

  const bob = await newProfile();
  await bob.goto(await page.getByLabel("Invitation link").inputValue());
  await desk.enter(bob, "bob");
  await bob.goto(`${server.url}/admin`);
  await expect(bob.getByText("This page is for admins.")).toBeVisible();

  await page.reload();
  const dialog = await press(page, "bob", "Edit");
  await dialog.getByLabel("Email").fill("rob@example.com");
  await dialog.getByLabel("Admin").check();
  await desk.button(page, "Apply").click();
  await expect(account(page, "rob")).toContainText("Admin");
  await bob.reload();
  await bob.getByLabel("Find an account").fill("ROB");
  await expect(bob.getByRole("list", { name: "Accounts" }).getByRole("listitem")).toHaveCount(1);
});

test("with a token from the account's page, the manual's two curl calls get a table and change a cell", async ({ page, server }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, "Code,Town\nOSL,Oslo\nBOO,Bodo\n", "Airports.csv");
  await desk.expectStatus(page, "Synced");
  await page.getByRole("link", { name: "ada@example.com" }).click();
  await page.getByLabel("What it is for").fill("nightly");
  await desk.button(page, "Make a token").click();
  const env = { ...process.env, no_proxy: "*", DESK: server.url, TOKEN: await page.getByLabel("New token").inputValue() };
  expect(await violations(page)).toEqual([]);

  const [get, change] = Array.from(readFileSync("docs/scripts.md", "utf8").matchAll(/```sh\n(curl[^`]+)```/g), (block) => block[1]);
  const run = (line: string): string => execFileSync("sh", ["-c", line], { env, encoding: "utf8", stdio: "pipe" });
  run(change);
  expect(run(get)).toBe("\ufeffCode,Town\r\nOSL,Oslo\r\nBOO,Bodø\r\n");
  await desk.button(page, "Revoke").click();
  await expect(page.getByText("nightly")).toHaveCount(0);
  expect(() => run(get)).toThrow(/401/);
  await page.getByRole("link", { name: "Airports" }).first().click();
  await expect(desk.cell(page, 1, 1)).toHaveText("Bodø");
});

test("past the quota a save and a new table stay in the browser, and go out once there is room", async ({ page, server, newProfile }) => {
  const bob = await newProfile();
  await desk.register(page, server.url);
  await desk.register(bob, server.url, "bob");
  await desk.importTable(bob, server.url, "name,note\nOslo,\n", "towns.csv");
  await desk.expectStatus(bob, "Synced");
  await page.goto(`${server.url}/admin`);
  await setQuota(page, "bob", "1");

  const long = "x".repeat(600_000);
  await desk.startTyping(bob, 0, 1, "x");
  await bob.keyboard.insertText(long.slice(1));
  await bob.keyboard.press("Enter");
  await desk.save(bob);
  await desk.expectStatus(bob, "Needs attention: the storage on the server is full");
  await bob.reload();
  await expect(bob.getByText("Your changes are safe in this browser")).toBeVisible();
  expect(await desk.exported(bob)).toContain(long);
  await desk.importTable(bob, server.url, placesTable(12_000), "large.csv");
  await expect(bob.getByText("The server did not take “large”. Your storage on the server is full.")).toBeVisible();

  await setQuota(page, "bob", "5");
  await desk.button(bob, "Send again").click();
  await desk.expectStatus(bob, "Synced");
  const csv = async (name: string): Promise<string> => (await bob.request.get(`${server.url}/api/tables/${name}/csv`)).text();
  expect(await csv("towns")).toContain(long);
  expect(await csv("large")).toContain("r11999c9");
});

import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { Server } from "./support/hosts.ts";

const PEOPLE = "name,town\nAda,London\nAlan,Wilmslow\n";

/** All that this origin has stored. */
const stored = (page: Page): Promise<string> =>
  page.evaluate(async () => {
    let text = JSON.stringify([localStorage, sessionStorage]);
    for (const { name } of await indexedDB.databases()) {
      const database = await new Promise<IDBDatabase>((done) => (indexedDB.open(name!).onsuccess = (event) => done((event.target as IDBOpenDBRequest).result)));
      const all = database.objectStoreNames.length ? database.transaction("records").objectStore("records").getAll() : undefined;
      if (all) await new Promise((done) => (all.onsuccess = done));
      for (const value of all?.result ?? []) text += await new Blob([value]).text().catch(() => "");
      database.close();
    }
    return text;
  });

test("the admin's link lets one more person register", async ({ page, server, newProfile }) => {
  await server.stop();
  server.flags = [];
  await server.start();
  await desk.register(page, server.url);
  const bob = await newProfile();
  await bob.goto(`${server.url}/register`);
  await bob.getByLabel("Email").fill("bob@example.com");
  await bob.getByLabel("Password").fill(desk.PASSWORD);
  await desk.button(bob, "Create account").click();
  await expect(bob.getByText("Registering needs an invitation link")).toBeVisible();

  await page.getByRole("link", { name: "ada@example.com" }).click();
  await desk.button(page, "Make a link").click();
  await bob.goto(await page.getByLabel("Invitation link").inputValue());
  await desk.enter(bob, "bob");
  await bob.getByRole("link", { name: "bob@example.com" }).click();
  await bob.getByLabel("Current password").fill(desk.PASSWORD);
  await bob.getByLabel("New password").fill("battery staple");
  await desk.button(bob, "Change password").click();
  await expect(bob.getByText("Changed.")).toBeVisible();
  await expect(desk.button(bob, "Make a link")).toHaveCount(0);
});

test("what was made signed out is offered for upload, with its saved and unsaved edits", async ({ page, server, newProfile }) => {
  await desk.importTable(page, server.url, PEOPLE);
  await desk.saveCell(page, 0, 0, "saved");
  await desk.edit(page, 1, 0, "unsaved");
  await desk.expectStatus(page, "Saved in this browser only");
  await page.getByRole("link", { name: "Sign in" }).click();
  await page.getByRole("link", { name: "Register" }).click();
  await expect(page.getByRole("heading", { name: "Register" })).toBeVisible();
  await desk.enter(page, "ada");
  await desk.button(page, "Upload").click();
  await page.getByRole("link", { name: "table", exact: true }).first().click();
  await desk.expectUnsaved(page, 1, 0, "unsaved");
  await desk.expectStatus(page, "Synced");
  await page.reload();
  await desk.expectUnsaved(page, 1, 0, "unsaved");
  await expect(desk.button(page, "Upload")).toHaveCount(0);

  const other = await newProfile();
  await desk.signIn(other, server.url);
  await desk.openTable(other, server.url);
  await expect(desk.cell(other, 0, 0)).toHaveText("saved");
});

test("signing out warns of what is unsent, and then clears the account's data in every tab", async ({ page, context, server }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, PEOPLE);
  await desk.expectStatus(page, "Synced");
  const second = await context.newPage();
  await desk.openTable(second, server.url);
  await desk.edit(second, 0, 0, "unsent words");
  const answers = [false, true];
  page.on("dialog", (dialog) => (answers.shift() ? dialog.accept() : dialog.dismiss()));
  await desk.button(page, "Sign out").click();
  await expect.poll(() => answers.length).toBe(1);
  expect(await stored(page)).toContain("Wilmslow");

  await desk.button(page, "Sign out").click();
  for (const tab of [page, second]) await desk.expectStatus(tab, "Saved in this browser only");
  await expect(second.getByRole("grid")).toHaveCount(0);
  await expect.poll(async () => /Wilmslow|unsent words|ada@/.test(await stored(page))).toBe(false);
});

test("an expired sign-in keeps the outbox, which another account can neither see nor send", async ({ page, context, server, newProfile }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, PEOPLE);
  await desk.expectStatus(page, "Synced");
  const [watcher, address] = [await newProfile(), page.url()];
  await desk.signIn(watcher, server.url);
  await desk.openTable(watcher, server.url);
  await context.clearCookies();
  await desk.saveCell(page, 0, 0, "queued");
  await desk.edit(page, 1, 0, "unsaved");
  await desk.expectStatus(page, "Needs attention: sign in again");

  const pushes: string[] = [];
  await desk.register(page, server.url, "bob");
  context.on("request", (request) => void (request.method() === "POST" && pushes.push(request.postData() ?? "")));
  await page.goto(address);
  await desk.expectStatus(page, "Synced");
  await expect(page.getByRole("main")).toContainText("This is not in this browser");
  await expect(page.getByText(/queued|unsaved|before you signed in/)).toHaveCount(0);
  await desk.button(page, "Sign out").click();
  await desk.expectStatus(page, "Saved in this browser only");
  expect(pushes).toEqual([]);

  await desk.signIn(page, server.url);
  await expect(desk.cell(watcher, 0, 0)).toHaveText("queued");
  await desk.openTable(page, server.url);
  await desk.expectUnsaved(page, 1, 0, "unsaved");
});

test("a proposal is approved and reverted, and a removed member gets their unsent text back", async ({ page, server, newProfile }) => {
  const bob = await newProfile();
  await desk.register(bob, server.url, "bob");
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, PEOPLE);
  await desk.share(page, "bob", "contributor");
  await desk.openTable(bob, server.url);
  await desk.saveCell(bob, 0, 1, "Paris");
  await desk.button(page, "Proposals (1)").click();
  await expect(page.getByRole("dialog")).toContainText("Row 2, town: “London” → “Paris”");
  await expect(desk.cell(bob, 0, 1)).toHaveText("London");
  await desk.button(page, "Approve").click();
  await expect(desk.cell(bob, 0, 1)).toHaveText("Paris");
  await desk.button(page, "Close").click();
  await desk.button(page, "History").click();
  await desk.button(page, "Revert").click();
  await expect(page.getByRole("dialog")).toContainText("ada@example.com reverted #2");
  await expect(desk.cell(bob, 0, 1)).toHaveText("London");
  await desk.button(page, "Close").click();

  await bob.route("**/changes*", (route) => route.abort());
  await desk.saveCell(bob, 1, 0, "too late");
  await desk.button(page, "Share").click();
  await desk.button(page, "Remove").click();
  await expect(bob.getByRole("main")).toContainText("you saved “too late”, which was refused. It was deleted, or is no longer shared with you.");
  await expect(bob.getByRole("grid")).toHaveCount(0);
  expect(await stored(bob)).not.toContain("London");
});

test("a draft and a session key follow the account, in pushes of under 500 bytes and with no secret", async ({ page, server, newProfile }) => {
  const laptop = await newProfile();
  await desk.register(page, server.url);
  await desk.signIn(laptop, server.url);
  const bodies: string[] = [];
  page.on("request", (request) => void (request.method() === "POST" && bodies.push(request.postData()!)));
  for (const device of [page, laptop]) {
    await device.goto(`${server.url}/gallery/follow-account`);
    await desk.expectStatus(device, "Synced");
  }
  await page.getByLabel("Door code").fill("hush");
  await page.getByLabel("Letter").fill("Dear Alan,");
  await desk.button(laptop, "Continue here").click();
  await expect(laptop.getByLabel("Letter")).toHaveValue("Dear Alan,");
  await page.getByLabel("Signature").fill("A. L.");
  await expect(laptop.getByLabel("Signature")).toHaveValue("A. L.");
  expect(bodies.length).toBeGreaterThan(1);
  expect(bodies.filter((body) => body.length >= 500 || body.includes("hush"))).toEqual([]);

  await laptop.getByLabel("Letter").fill("Dear Alan, yes.");
  await expect(desk.button(page, "Replace mine")).toBeVisible();
  await desk.button(laptop, "Send").click();
  await expect(desk.button(page, "Replace mine")).toHaveCount(0);
});

test("a private collection from before the sign-in joins the account's on another device", async ({ page, server, newProfile }) => {
  const laptop = await newProfile();
  await desk.register(laptop, server.url);
  for (const [device, title] of [[laptop, "Write"], [page, "Read"]] as const) {
    await device.goto(`${server.url}/gallery/collection`);
    await desk.expectStatus(device, device === laptop ? "Synced" : "Saved in this browser only");
    await device.getByLabel("New task").fill(title);
    await device.keyboard.press("Enter");
  }
  await desk.button(page, "Sign in with your Desk account").click();
  await desk.enter(page, "ada");
  await desk.button(page, "Upload").click();
  for (const device of [page, laptop]) await expect(device.getByRole("list", { name: "Tasks" }).locator("label")).toHaveText(["Write", "Read"]);
});

test("an action's errors land on their fields, and one whose reply is lost runs once", async ({ page }, info) => {
  const server = new Server(`${info.project.outputDir}/orders-${Date.now()}.db`, "orders");
  await server.start();
  try {
    await page.goto(`${server.url}/gallery/actions`);
    await page.getByLabel("Quantity").fill("11");
    await desk.button(page, "Place order").click();
    await expect(page.getByLabel("Quantity")).toHaveAccessibleDescription("Enter a number from 1 to 10.");
    await page.getByLabel("Quantity").fill("3");
    await page.getByLabel("Customer").fill("Ada");
    await page.route("**/actions/place", (route) => route.fetch().then(() => route.abort()));
    await desk.button(page, "Place order").click();
    await expect(page.getByText("The server cannot be reached.")).toBeVisible();
    await page.unrouteAll();
    await page.reload();
    await desk.button(page, "Place order").click();
    await expect(page.getByText("Thank you, Ada.")).toBeVisible();
    await desk.button(page, "Count").click();
    await expect(page.locator("output")).toHaveText("3 placed");
  } finally {
    await server.stop();
  }
});

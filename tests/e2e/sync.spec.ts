import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import type { Server } from "./support/hosts.ts";

async function share(page: Page, other: Page, server: Server): Promise<void> {
  await desk.importTable(page, server.url, "name,town\nAda,London\nAlan,Wilmslow\n");
  await desk.expectStatus(page, "Synced");
  await desk.openTable(other, server.url);
}

async function saveCell(page: Page, row: number, column: number, text: string): Promise<void> {
  await desk.edit(page, row, column, text);
  await desk.save(page);
}

const versions = async (server: Server): Promise<number[]> =>
  (await (await fetch(`${server.url}/api/collections`)).json()).collections.map((it: { version: number }) => it.version);

test("edits made offline arrive in order after a reload and a reconnect", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  await page.route("**/api/**", (route) => route.abort());
  await saveCell(page, 0, 0, "first");
  await page.reload();
  await saveCell(page, 0, 0, "second");
  await desk.expectStatus(page, "Offline: saved in this browser");
  await page.unrouteAll();
  await expect(desk.cell(other, 0, 0)).toHaveText("second");
  await desk.expectStatus(page, "Synced");
  expect(await versions(server)).toEqual([2]);
});

test("a push whose reply is lost is applied once", async ({ page, server, newProfile }) => {
  await share(page, await newProfile(), server);
  await page.route("**/api/push", (route) => route.fetch().then(() => route.abort()), { times: 2 });
  await saveCell(page, 0, 0, "once");
  await desk.expectStatus(page, "Synced");
  expect(await versions(server)).toEqual([1]);
});

test("two edits of one cell are a conflict that its later author settles", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  await desk.edit(other, 1, 1, "merges");
  await desk.startTyping(other, 0, 0, "mi");
  await saveCell(page, 0, 0, "theirs");
  await desk.expectStatus(page, "Synced");
  await other.keyboard.type("ne");
  await desk.save(other);

  await expect(other.getByRole("alert")).toContainText("Row 2, name: you saved “mine”. Someone else changed it to “theirs” first.");
  await expect(desk.cell(page, 1, 1)).toHaveText("merges");
  await other.reload();
  await desk.expectStatus(other, "Needs attention");
  await desk.button(other, "Keep mine").click();
  await expect(desk.cell(page, 0, 0)).toHaveText("mine");
  await desk.expectStatus(other, "Synced");
});

test("ten tabs share one event stream, and another takes it over when its tab closes", async ({ page, context, server, newProfile }) => {
  let streams = 0;
  context.on("request", (request) => (streams += Number(request.url().endsWith("/api/events"))));
  const other = await newProfile();
  await share(page, other, server);
  const tabs: Page[] = [];
  while (tabs.length < 9) {
    tabs.push(await context.newPage());
    await tabs.at(-1)!.goto(page.url());
    await desk.expectStatus(tabs.at(-1)!, "Synced");
  }
  await saveCell(tabs[8], 0, 0, "from the last tab");
  for (const tab of [other, page, ...tabs]) await expect(desk.cell(tab, 0, 0)).toHaveText("from the last tab");
  expect(streams).toBe(1);

  await page.close();
  await saveCell(other, 1, 0, "after the first closed");
  for (const tab of tabs) await expect(desk.cell(tab, 1, 0)).toHaveText("after the first closed");
});

test("a saved edit survives a killed server, and sync resumes by itself", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  await saveCell(page, 0, 0, "before");
  await desk.expectStatus(page, "Synced");
  await server.stop("SIGKILL");
  await saveCell(page, 1, 0, "meanwhile");
  await server.start();
  await expect(desk.cell(other, 1, 0)).toHaveText("meanwhile");
  expect(await versions(server)).toEqual([2]);
});

test("with a new database, the browser keeps its table and offers to share it again", async ({ page, server, newProfile }) => {
  await share(page, await newProfile(), server);
  await saveCell(page, 0, 0, "kept");
  await desk.expectStatus(page, "Synced");
  await server.stop();
  server.database += "-new";
  await server.start();
  await desk.button(page, "Share a copy").click();
  const other = await newProfile();
  await desk.openTable(other, server.url, "table (copy)");
  await expect(desk.cell(other, 0, 0)).toHaveText("kept");
});

test("a table that cannot be uploaded does not hold up the others", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  await page.route("**/chunks/*", (route) => route.fulfill({ status: 413 }));
  await desk.importTable(page, server.url, "stuck\n1\n", "stuck.csv");
  await desk.openTable(page, server.url);
  await saveCell(page, 0, 0, "gets through");
  await expect(desk.cell(other, 0, 0)).toHaveText("gets through");
  await page.unrouteAll();
  await expect(other.getByRole("link", { name: "stuck" })).toBeVisible();
});

test("a save that the leading tab never heard of is sent after a reload", async ({ page, context, server, newProfile }) => {
  const [other, follower] = [await newProfile(), await context.newPage()];
  await share(page, other, server);
  await desk.openTable(follower, server.url);
  await follower.evaluate(() => void (BroadcastChannel.prototype.postMessage = () => {}));
  await saveCell(follower, 0, 0, "unheard");
  await follower.reload();
  await expect(desk.cell(other, 0, 0)).toHaveText("unheard");
});

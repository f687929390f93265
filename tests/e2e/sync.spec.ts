import type { Page } from "@playwright/test";
import { execFileSync } from "node:child_process";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { SERVER, type Server } from "./support/hosts.ts";

async function share(page: Page, other: Page, server: Server): Promise<void> {
  await desk.register(other, server.url, "bob");
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, "name,town\nAda,London\nAlan,Wilmslow\n");
  await desk.share(page, "bob", "editor");
  await desk.openTable(other, server.url);
}

const { saveCell } = desk;

const versions = async (page: Page, server: Server): Promise<number[]> =>
  (await (await page.request.get(`${server.url}/api/collections`)).json()).collections.map((it: { mark: { version: number } }) => it.mark.version);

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
  expect(await versions(page, server)).toEqual([2]);
});

test("a push whose reply is lost is applied once", async ({ page, server, newProfile }) => {
  await share(page, await newProfile(), server);
  await page.route((url) => url.pathname.endsWith("/changes") && !url.search, (route) => route.fetch().then(() => route.abort()), { times: 2 });
  await saveCell(page, 0, 0, "once");
  await desk.expectStatus(page, "Synced");
  expect(await versions(page, server)).toEqual([1]);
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

  await expect(other.getByRole("main")).toContainText("Row 2, name: you saved “mine”. Someone else changed it to “theirs” first.");
  await expect(desk.cell(page, 1, 1)).toHaveText("merges");
  await other.reload();
  await desk.expectStatus(other, "Needs attention");
  await desk.button(other, "Keep mine").click();
  await expect(desk.cell(page, 0, 0)).toHaveText("mine");
  await desk.expectStatus(other, "Synced");
});

test("ten tabs share one event stream, and another takes it over when its tab closes", async ({ page, context, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  let streams = 0;
  context.on("request", (request) => (streams += Number(request.url().endsWith("/api/events"))));
  const tabs: Page[] = [];
  while (tabs.length < 9) {
    tabs.push(await context.newPage());
    await tabs.at(-1)!.goto(page.url());
    await desk.expectStatus(tabs.at(-1)!, "Synced");
  }
  await saveCell(tabs[8], 0, 0, "from the last tab");
  for (const tab of [other, page, ...tabs]) await expect(desk.cell(tab, 0, 0)).toHaveText("from the last tab");
  expect(streams).toBe(0);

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
  expect(await versions(page, server)).toEqual([2]);
});

for (const fate of ["new", "rolled back"]) {
  test(`with a database that is ${fate}, the browser keeps its table and offers to send it again`, async ({ page, server, newProfile }) => {
    await share(page, await newProfile(), server);
    const run = (...words: string[]) => execFileSync(SERVER, [...words, "--database", `sqlite://${server.database}`]);
    const backup = `${server.database}-backup`;
    run("backup", backup);
    await saveCell(page, 0, 0, "kept");
    await desk.expectStatus(page, "Synced");
    await server.stop();
    server.database += "-next";
    if (fate !== "new") run("restore", backup);
    await server.start();
    await desk.expectStatus(page, "Needs attention: sign in again");
    const enter = fate === "new" ? desk.register : desk.signIn;
    await enter(page, server.url);
    await desk.button(page, "Send again").click();
    await desk.expectStatus(page, "Synced");
    const other = await newProfile();
    await desk.signIn(other, server.url);
    await desk.openTable(other, server.url);
    await expect(desk.cell(other, 0, 0)).toHaveText("kept");
  });
}

test("a table whose upload is refused says so, and does not hold up the others", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  await page.route("**/chunks/*", (route) => route.fulfill({ status: 413 }));
  await desk.importTable(page, server.url, "stuck\n1\n", "stuck.csv");
  await expect(page.getByText("The server did not take “stuck”.")).toBeVisible();
  await desk.openTable(page, server.url);
  await saveCell(page, 0, 0, "gets through");
  await expect(desk.cell(other, 0, 0)).toHaveText("gets through");
  await page.unrouteAll();
  await desk.button(page, "Send again").click();
  await desk.expectStatus(page, "Synced");
});

test("two tabs that come online together send each queued edit once", async ({ page, context, server, newProfile }) => {
  const [other, second] = [await newProfile(), await context.newPage()];
  await share(page, other, server);
  await desk.openTable(second, server.url);
  await context.setOffline(true);
  await saveCell(page, 0, 0, "one");
  await saveCell(second, 1, 0, "two");
  await context.setOffline(false);
  for (const tab of [page, second]) await desk.expectStatus(tab, "Synced");
  await expect(desk.cell(other, 1, 0)).toHaveText("two");
  expect(await versions(page, server)).toEqual([2]);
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

// One tab talks to the server for all. It must not keep that job in its sleep.
import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import type { Server } from "./support/hosts.ts";

/** `leader` has the lead. Gives a second tab with the same table. */
async function twoTabs(leader: Page, server: Server): Promise<Page> {
  await desk.register(leader, server.url);
  await desk.importTable(leader, server.url, "name\nAda\nAlan\n");
  await desk.expectStatus(leader, "Synced");
  const follower = await leader.context().newPage();
  await desk.openTable(follower, server.url);
  await desk.expectStatus(follower, "Synced");
  return follower;
}

async function savedVersion(page: Page, server: Server): Promise<number> {
  const listing = await (await page.request.get(`${server.url}/api/collections`)).json();
  return listing.collections.find((it: { manifest: { name: string } }) => it.manifest.name === "table").mark.version;
}

/** How many tabs hold the lead or wait for it. */
function contenders(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const { held = [], pending = [] } = await navigator.locks.query();
    return [...held, ...pending].filter((lock) => lock.name?.endsWith("/collections")).length;
  });
}

// Playwright keeps every page awake and out of the back-forward cache, so their events are sent by hand.
const naps = {
  frozen: (isAsleep: boolean) => void document.dispatchEvent(new Event(isAsleep ? "freeze" : "resume")),
  "in the back-forward cache": (isAsleep: boolean) => void dispatchEvent(new PageTransitionEvent(isAsleep ? "pagehide" : "pageshow", { persisted: true })),
};

for (const [nap, setAsleep] of Object.entries(naps)) {
  test(`a tab that is ${nap} gives up the lead, and queues for it when it is back`, async ({ page, server }) => {
    const follower = await twoTabs(page, server);
    expect(await contenders(follower)).toBe(2);
    await page.evaluate(setAsleep, true);
    await expect.poll(() => contenders(follower)).toBe(1);
    await desk.saveCell(follower, 0, 0, "meanwhile");
    await expect.poll(() => savedVersion(follower, server)).toBe(1);

    await page.evaluate(setAsleep, false);
    await follower.close();
    await desk.saveCell(page, 1, 0, "afterwards");
    await expect.poll(() => savedVersion(page, server)).toBe(2);
  });
}

test("a tab that is suspended with no event loses the lead, and another tab's save goes out", async ({ page, server }) => {
  const follower = await twoTabs(page, server);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Debugger.enable");
  const paused = new Promise((done) => devtools.once("Debugger.paused", done));
  await devtools.send("Runtime.evaluate", { expression: "setTimeout(() => { debugger; })" });
  await paused;
  await desk.saveCell(follower, 0, 0, "meanwhile");
  await expect.poll(() => savedVersion(follower, server)).toBe(1);
  await desk.expectStatus(follower, "Synced");

  await devtools.send("Debugger.resume");
  await expect(desk.cell(page, 0, 0)).toHaveText("meanwhile");
  await expect.poll(() => contenders(follower)).toBe(2);
  await desk.saveCell(page, 1, 0, "afterwards");
  await expect(desk.cell(follower, 1, 0)).toHaveText("afterwards");
  await expect.poll(() => savedVersion(page, server)).toBe(2);
});

test("a leader whose storage the browser has deleted still sends what it holds, and lets a new tab lead", async ({ page, context, server }) => {
  await (await twoTabs(page, server)).close();
  await page.route("**/changes", (route) => route.abort());
  await desk.saveCell(page, 0, 0, "unsent");
  const devtools = await context.newCDPSession(page);
  await devtools.send("Storage.clearDataForOrigin", { origin: server.url, storageTypes: "indexeddb" });
  await page.unrouteAll();

  const fresh = await context.newPage();
  await desk.openTable(fresh, server.url);
  await expect(desk.cell(fresh, 0, 0)).toHaveText("unsent");
  await desk.saveCell(fresh, 1, 0, "afterwards");
  await expect.poll(() => savedVersion(fresh, server)).toBe(2);
});

test("a tab that returns from the back-forward cache shows the saves that it was not told of", async ({ page, context, staticHost }) => {
  await desk.importTable(page, staticHost, "name\nAda\n");
  const other = await context.newPage();
  await other.addInitScript(() => void (BroadcastChannel.prototype.postMessage = () => {}));
  await desk.openTable(other, staticHost);
  await page.evaluate(naps["in the back-forward cache"], true);
  await desk.saveCell(other, 0, 0, "untold");
  await page.evaluate(naps["in the back-forward cache"], false);
  await expect(desk.cell(page, 0, 0)).toHaveText("untold");
});

// What a person typed, through real reloads, tabs, crashes and broken storage.
import { type Page, chromium } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { launchOptions } from "./support/browser.ts";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

const note = (page: Page) => page.getByLabel("Note", { exact: true });
const offer = (page: Page) => page.getByText("A closed tab left unsaved input here");

async function open(page: Page, host: string, text?: string): Promise<Page> {
  await page.goto(`${host}/gallery/state/`);
  await note(page).pressSequentially(text ?? "");
  return page;
}

/** Opens the page, and waits until it has looked for closed tabs' drafts. */
async function expectNoOffer(page: Page): Promise<void> {
  await expect(note(page)).toBeVisible();
  await page.waitForTimeout(1_000);
  await expect(offer(page)).toHaveCount(0);
}

/** A window that a page opens gets a copy of its sessionStorage, as a duplicated tab does. */
async function duplicate(page: Page): Promise<Page> {
  const [copy] = await Promise.all([page.context().waitForEvent("page"), page.evaluate(() => void window.open(location.href))]);
  return copy;
}

const journalsAreFolded = (page: Page) => expect.poll(() => page.evaluate(() => Object.keys(localStorage))).toEqual([]);

const silences: Record<string, [string, () => void]> = {
  "misses the roll call": ["insecure.test", () => void (BroadcastChannel.prototype.postMessage = () => {})],
  "is refused its lock": ["127.0.0.1", () => {
    const refuse = () => Promise.reject(new DOMException("refused", "SecurityError"));
    Object.assign(LockManager.prototype, { request: refuse, query: refuse });
  }],
};

for (const [silence, [name, fault]] of Object.entries(silences)) {
  test(`a tab that ${silence} keeps its draft when it is duplicated`, async ({ page, context, staticHost }) => {
    await context.addInitScript(fault);
    await open(page, staticHost.replace("127.0.0.1", name), "still mine");
    await journalsAreFolded(page);
    const copy = await duplicate(page);
    await expect(note(copy)).toHaveValue("still mine");
    await note(copy).fill("the copy's");
    await journalsAreFolded(copy);
    await page.reload();
    await expect(note(page)).toHaveValue("still mine");
  });
}

// Web Locks exist only in a secure context, so a plain host name takes the other road.
for (const name of ["127.0.0.1", "insecure.test"]) {
  test(`on ${name}, a duplicated tab forks the draft, and a new tab has its own`, async ({ page, context, staticHost }) => {
    const host = staticHost.replace("127.0.0.1", name);
    await open(page, host, "shared");
    expect(await page.evaluate(() => "locks" in navigator)).toBe(name === "127.0.0.1");
    const copy = await duplicate(page);
    await expect(note(copy)).toHaveValue("shared");
    await note(copy).fill("the copy's");
    await Promise.all([copy.reload(), page.reload()]);
    await expect(note(copy)).toHaveValue("the copy's");
    await expect(note(page)).toHaveValue("shared");

    const fresh = await open(await context.newPage(), host);
    await expectNoOffer(fresh);
    await expect(note(fresh)).toHaveValue("");
  });

  test(`on ${name}, a closed tab's draft is offered to the next tab that opens that page`, async ({ page, context, staticHost }) => {
    const host = staticHost.replace("127.0.0.1", name);
    await open(page, host, "left behind");
    await page.close();
    const next = await context.newPage();
    await next.goto(`${host}/gallery/draft/`);
    await next.getByRole("link", { name: "State", exact: true }).click();
    await desk.button(next, "Restore").click();
    await expect(note(next)).toHaveValue("left behind");
    await expect(offer(next)).toHaveCount(0);
    await next.reload();
    await expect(note(next)).toHaveValue("left behind");
    await expectNoOffer(next);
  });
}

test("a draft that a reloaded tab is still taking over is not offered to another", async ({ page, context, staticHost }) => {
  await open(page, staticHost, "on its way");
  await page.addInitScript(faults.full);
  await page.reload();
  await expect(note(page)).toHaveValue("on its way");
  await expectNoOffer(await open(await context.newPage(), staticHost));
});

test("offering a draft does not bring it back once its tab has taken it over", async ({ page, context, staticHost }) => {
  await open(page, staticHost, "taken over");
  await journalsAreFolded(page);
  const id: string = await page.evaluate(() => JSON.parse(sessionStorage["formwork/gallery/tab"]).body[0].id);
  await page.close();
  const late = await context.newPage();
  // Its values go between the offer's read and its write.
  await late.addInitScript((id) => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (value, key) {
      if (key === `header/${id}`) this.delete(IDBKeyRange.bound(`value/${id}`, `value/${id}\uffff`));
      return put.call(this, value, key);
    };
  }, id);
  await expect(offer(await open(late, staticHost))).toBeVisible();
  await expectNoOffer(await open(await context.newPage(), staticHost));
});

test("an offer keeps the input that only the journal holds", async ({ page, context, staticHost }) => {
  await open(page, staticHost, "folded");
  await journalsAreFolded(page);
  await page.evaluate(() => void (IDBObjectStore.prototype.put = () => { throw new DOMException("full", "QuotaExceededError"); }));
  await note(page).pressSequentially(", and not");
  await page.close();
  const next = await open(await context.newPage(), staticHost);
  await desk.button(next, "Restore").click();
  await expect(note(next)).toHaveValue("folded, and not");
});

test("restoring a draft never overwrites what this tab has typed", async ({ page, context, staticHost }) => {
  await open(page, staticHost, "theirs");
  await page.close();
  const next = await open(await context.newPage(), staticHost, "mine");
  await desk.button(next, "Restore").click();
  await expect(next.getByText("differs from what you typed here")).toBeVisible();
  await expect(note(next)).toHaveValue("mine");
  await desk.button(next, "Replace mine").click();
  await expect(note(next)).toHaveValue("theirs");
});

test("an old draft expires thirty days after the person was told of it, and not before", async ({ page, context, staticHost }) => {
  await open(page, staticHost, "old");
  await page.close();
  const visit = async (days: number) => {
    const tab = await context.newPage();
    await tab.addInitScript((time) => (Date.now = () => time), Date.now() + days * 86_400_000);
    return open(tab, staticHost);
  };
  await expect(offer(await visit(400))).toBeVisible();
  await expect(offer(await visit(429))).toBeVisible();
  await expectNoOffer(await visit(431));
});

test("leaving for another site and coming back loses nothing", async ({ page, staticHost }) => {
  await open(page, staticHost, "before");
  await page.goto(`${staticHost.replace("127.0.0.1", "localhost")}/`);
  await page.goBack();
  await expect(note(page)).toHaveValue("before");
});

test("a killed browser gives back what was typed half a second before", async ({ staticHost }, info) => {
  const profile = info.outputPath("profile");
  const start = async () => (await chromium.launchPersistentContext(profile, launchOptions)).newPage();
  const page = await open(await start(), staticHost, "survives a kill");
  await page.waitForTimeout(500);
  const closed = page.context().waitForEvent("close");
  execFileSync("pkill", ["-KILL", "-f", `user-data-dir=${profile}`]);
  await closed;

  const next = await open(await start(), staticHost);
  await desk.button(next, "Restore").click();
  await expect(note(next)).toHaveValue("survives a kill");
  await next.context().close();
});

test("after a real panic a notice shows, and a reload brings the draft back", { tag: "@panics" }, async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/page/?order=1`);
  await note(page).pressSequentially("typed first");
  await desk.button(page, "Panic").click();
  await expect(page.getByRole("alertdialog")).toContainText("Reload it");
  await page.reload();
  await expect(note(page)).toHaveValue("typed first");
});

const faults: Record<string, () => void> = {
  blocked: () => {
    const refuse = () => {
      throw new DOMException("Access is denied.", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get: refuse });
    IDBFactory.prototype.open = refuse;
  },
  full: () => {
    const refuse = () => {
      throw new DOMException("The quota has been exceeded.", "QuotaExceededError");
    };
    Storage.prototype.setItem = refuse;
    IDBObjectStore.prototype.put = refuse;
  },
};

for (const [name, fault] of Object.entries(faults)) {
  test(`with storage ${name}, the app works, says so, and asks before input is left`, async ({ page, staticHost }) => {
    const asked: string[] = [];
    page.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.dismiss()));
    await page.addInitScript(fault);
    await page.goto(`${staticHost}/gallery/draft/`);
    await page.getByRole("link", { name: "State", exact: true }).click();
    await expect(page.getByRole("alert")).toContainText("cannot keep drafts");
    await note(page).pressSequentially("at risk");
    await page.getByRole("link", { name: "Lookup" }).click();
    await page.evaluate(() => history.back());
    await expect.poll(() => asked).toEqual(["confirm", "confirm"]);
    await page.close({ runBeforeUnload: true });
    await expect.poll(() => asked).toEqual(["confirm", "confirm", "beforeunload"]);
    await expect(note(page)).toHaveValue("at risk");
  });
}

test("with input kept, closing the tab asks nothing unless the page wants it", async ({ page, context, staticHost }) => {
  const asked: string[] = [];
  context.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.accept()));
  for (const [tab, wants] of [[page, false], [await context.newPage(), true]] as const) {
    await tab.goto(`${staticHost}/gallery/page/?order=1`);
    await note(tab).pressSequentially("kept");
    await tab.getByLabel("Ask before leaving").setChecked(wants);
    await Promise.all([tab.waitForEvent("close"), tab.close({ runBeforeUnload: true })]);
    expect(asked).toEqual(wants ? ["beforeunload"] : []);
  }
});

test("with storage damaged, the app works, says so, and keeps new input", async ({ page, staticHost }) => {
  await open(page, staticHost, "lost");
  await journalsAreFolded(page);
  await page.evaluate(async () => {
    const done = <T>(request: IDBRequest<T>) => new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const records = (await done(indexedDB.open("formwork/gallery/drafts"))).transaction("records", "readwrite").objectStore("records");
    for (const key of await done(records.getAllKeys())) await done(records.put("{damaged", key));
  });
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("damaged");
  await note(page).pressSequentially("new");
  await page.reload();
  await expect(note(page)).toHaveValue("new");
});

test("with storage blocked, Desk still imports, saves and exports, and says that nothing is kept", async ({ page, staticHost }) => {
  await page.addInitScript(faults.blocked);
  await desk.importTable(page, staticHost, "name\nAda\n");
  await desk.edit(page, 0, 0, "Grace");
  await desk.save(page);
  expect(await desk.exported(page)).toBe('\ufeff"name"\r\n"Grace"\r\n');
  await expect(page.locator(".fw-sync")).toContainText("Not kept");
});

test("when a save cannot be stored, Desk says so and keeps the edit", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, "name\nAda\n");
  await desk.edit(page, 0, 0, "Grace");
  await page.evaluate(faults.full);
  await desk.button(page, "Save").click();
  await expect(page.getByText("Nothing was saved, and your changes are still here.")).toBeVisible();
  await desk.expectUnsaved(page, 0, 0, "Grace");
});

test("with storage blocked, a page that returns from the back-forward cache keeps its input", async ({ page, staticHost }) => {
  await page.addInitScript(faults.blocked);
  await open(page, staticHost, "the only copy");
  // Playwright turns that cache off, so its two events are sent by hand.
  await page.evaluate(() => ["pagehide", "pageshow"].forEach((name) => dispatchEvent(new PageTransitionEvent(name, { persisted: true }))));
  await expectNoOffer(page);
  await expect(note(page)).toHaveValue("the only copy");
});

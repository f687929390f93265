// Each way in which a browser's storage lets a page down. never-lost.spec.ts mixes them.
import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { closeConnections, makeBreakable, setFaults } from "./support/faults.ts";
import { expect, test } from "./support/fixtures.ts";
import { tables } from "./support/tables.ts";

const TOWNS = "name,town\nAda,London\nAlan,Wilmslow\n";
const note = (page: Page) => page.getByLabel("Note", { exact: true });
const journal = (page: Page) => page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.includes("/journal/")).map(([, text]) => text).join(""));
const onlyCopy = (page: Page) => page.getByRole("note").filter({ hasText: "only copy" });

test.beforeEach(({ page }) => makeBreakable(page));

/** Removes a table's stored chunks, from this one on. */
function loseChunks(page: Page, first: number): Promise<void> {
  return page.evaluate(async (first) => {
    const done = <T>(request: IDBRequest<T>) => new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const records = (await done(indexedDB.open("formwork/desk/collections"))).transaction("records", "readwrite").objectStore("records");
    const chunks = (await done(records.getAllKeys())).map(String).filter((key) => key.startsWith("chunk"));
    for (const key of chunks.filter((key) => Number(key.split("/").at(-1)) >= first)) await done(records.delete(key));
  }, first);
}

async function clearDatabases(page: Page, origin: string): Promise<void> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Storage.clearDataForOrigin", { origin, storageTypes: "indexeddb" });
}

for (const database of ["refused", "dropped", "cut off"] as const) {
  test(`an import or a save whose write is ${database} is not reported as done`, async ({ page, staticHost }) => {
    await desk.importTable(page, staticHost, TOWNS);
    await desk.edit(page, 0, 0, "Grace");
    await setFaults(page, { database });
    await desk.button(page, "Save").click();
    await expect(page.getByText("Nothing was saved")).toBeVisible();
    await desk.expectUnsaved(page, 0, 0, "Grace");

    await page.getByRole("link", { name: "New table" }).click();
    await desk.choose(page, "second.csv", TOWNS);
    await desk.button(page, "Import").click();
    await expect(page.getByText("Nothing was imported")).toBeVisible();
    await setFaults(page, {});
    await page.reload();
    await expect(page.getByRole("navigation", { name: "Tables", exact: true }).getByRole("link")).toHaveText(["New table", "table"]);
  });
}

test("a table whose rows are missing says so once, and is not exported", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, TOWNS);
  await loseChunks(page, 0);
  await page.reload();
  await expect(page.getByText("This browser has lost rows of this table")).toHaveCount(1);
  await expect(page.getByText("There is no server here")).toHaveCount(0);
  await desk.button(page, "Export CSV").click();
  await expect(page.getByRole("alert")).toHaveText("Nothing was exported, since the file would lack some rows.");
});

test("a table that has lost its later rows shows the earlier ones, and counts the others", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, tables.get("a generated table")!);
  await loseChunks(page, 1);
  await page.reload();
  await expect(desk.cell(page, 0, 0)).toHaveText("Żółw 0");
  await expect(page.getByText(/^[\d,]+ rows missing$/)).toBeVisible();
  await desk.scrollTo(page, "bottom");
  await expect(page.getByText("This browser has lost rows of this table")).toHaveCount(1);
});

test("rows that cannot be fetched say so once, and come when they can", async ({ page, server, newProfile }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, TOWNS);
  await desk.expectStatus(page, "Synced");
  const other = await newProfile();
  await other.route("**/chunks/*", (route) => route.abort());
  await desk.signIn(other, server.url);
  await desk.openTable(other, server.url);
  await expect(other.getByText("The server cannot be reached")).toHaveCount(1);
  await other.unrouteAll();
  await expect(other.getByRole("gridcell")).toHaveText(["Ada", "London", "Alan", "Wilmslow"]);
  await expect(other.getByRole("grid")).toHaveAttribute("aria-rowcount", "3");
});

test("after the browser has closed its connections, the next save and the next draft open them again", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, TOWNS);
  await closeConnections(page);
  await desk.saveCell(page, 0, 0, "saved");
  await desk.edit(page, 1, 0, "typed");
  await expect.poll(() => journal(page)).toBe("");
  await page.reload();
  await expect(page.getByRole("gridcell")).toHaveText(["saved", "London", "typed", "Wilmslow"]);
});

test("after the browser has deleted its databases, the whole draft is written again", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/form/`);
  await page.getByLabel("Name").fill("before");
  await expect.poll(() => journal(page)).toBe("");
  await clearDatabases(page, staticHost);
  await page.getByLabel("Badge").fill("after");
  await expect.poll(() => journal(page)).toBe("");
  await page.reload();
  await expect(page.getByLabel("Name")).toHaveValue("before");
  await expect(page.getByLabel("Badge")).toHaveValue("after");
});

test("a save to a table that the browser has deleted is refused, and the table can still be exported", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, TOWNS);
  await desk.edit(page, 0, 0, "Grace");
  await clearDatabases(page, staticHost);
  await desk.button(page, "Save").click();
  await expect(page.getByText(/Nothing was saved.*deleted this site's data/)).toBeVisible();
  expect(await desk.exported(page)).toContain("Grace,London\r\nAlan,Wilmslow");
});

test("a page that returns from the back-forward cache to an unreadable database keeps its input", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/state/`);
  await note(page).fill("on the screen");
  await expect.poll(() => journal(page)).toBe("");
  await setFaults(page, { database: "unopenable" });
  await closeConnections(page);
  await page.evaluate(() => ["pagehide", "pageshow"].forEach((name) => dispatchEvent(new PageTransitionEvent(name, { persisted: true }))));
  await expect(page.getByRole("alert")).toBeVisible();
  await expect(note(page)).toHaveValue("on the screen");
});

test("while the database is out of order, the journal holds a long text once", async ({ page, staticHost }) => {
  const text = "long ".repeat(40);
  await page.goto(`${staticHost}/gallery/state/`);
  await setFaults(page, { database: "refused" });
  await note(page).pressSequentially(text);
  expect((await journal(page)).length).toBeLessThan(text.length * 3);
  await page.reload();
  await expect(note(page)).toHaveValue(text);
});

test("input that neither a full journal nor a stalled database holds is reported, until it is kept", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/state/`);
  await setFaults(page, { database: "stalled", isJournalFull: true });
  await note(page).fill("in memory");
  await expect(page.getByRole("alert")).toContainText("cannot keep drafts");
  await setFaults(page, { isJournalFull: true });
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.reload();
  await expect(note(page)).toHaveValue("in memory");
});

test("a page asks before a reload that would bring an older draft back over a saved text", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/form/`);
  await page.getByLabel("Name").fill("older");
  await setFaults(page, { database: "refused", isJournalFull: true });
  await page.getByLabel("Name").fill("newer");
  await desk.button(page, "Save").click();
  await expect(page.getByText("Saved.", { exact: true })).toBeVisible();
  const asked: string[] = [];
  page.on("dialog", (dialog) => (asked.push(dialog.type()), dialog.accept()));
  await page.reload();
  expect(asked).toEqual(["beforeunload"]);
});

test.describe("eviction", () => {
  /** Gives the number of times that the page has asked. */
  async function answerPersistence(page: Page, answer: boolean): Promise<() => number> {
    let asked = 0;
    await page.exposeFunction("persist", () => (asked++, answer));
    await page.addInitScript(() => void (StorageManager.prototype.persist = Reflect.get(window, "persist")));
    return () => asked;
  }

  test("persistence is asked for at the first input, and only once", async ({ page, staticHost }) => {
    const asked = await answerPersistence(page, true);
    await page.goto(`${staticHost}/gallery/state/`);
    await page.getByLabel("Show the note").uncheck();
    await page.getByLabel("Show the note").check();
    expect(asked()).toBe(0);
    await note(page).pressSequentially("worth keeping");
    await expect.poll(asked).toBe(1);
  });

  test("Desk asks at the first import, and has nothing to say once the browser agrees", async ({ page, staticHost }) => {
    const asked = await answerPersistence(page, true);
    await page.goto(staticHost);
    await desk.choose(page, "table.csv", TOWNS);
    await expect(desk.button(page, "Import")).toBeEnabled();
    expect(asked()).toBe(0);
    await desk.button(page, "Import").click();
    await desk.saveCell(page, 0, 0, "Grace");
    expect(asked()).toBe(1);
    await expect(onlyCopy(page)).toHaveCount(0);
  });

  test("the notice of the only copy stays in its place while a table opens", async ({ page, staticHost }) => {
    await answerPersistence(page, false);
    // The browser's own answer could come after the grid.
    await page.addInitScript(() => void (StorageManager.prototype.persisted = async () => false));
    await desk.importTable(page, staticHost, TOWNS);
    await page.goto(`${staticHost}/`);
    const places = await page.evaluateHandle(() => {
      const places: { beforeGrid?: number; withGrid?: number } = {};
      const record = (): void => {
        const stage = document.querySelector("[role=grid]") ? "withGrid" : "beforeGrid";
        places[stage] = document.querySelector(".only-copy")?.getBoundingClientRect().top;
      };
      new MutationObserver(record).observe(document.body, { childList: true, subtree: true });
      return places;
    });
    await page.getByRole("link", { name: "table", exact: true }).first().click();
    await expect(desk.cell(page, 0, 0)).toHaveText("Ada");
    const { y } = (await onlyCopy(page).boundingBox())!;
    expect(await places.jsonValue()).toEqual({ beforeGrid: y, withGrid: y });
  });

  test("Desk says when the only copy may be evicted, and what to do", async ({ page, server }) => {
    await answerPersistence(page, false);
    await desk.importTable(page, server.url, TOWNS);
    await expect(onlyCopy(page)).toContainText("Export it, or upload it to an account.");

    await desk.register(page, server.url);
    await desk.button(page, "Upload").click();
    await page.getByRole("link", { name: "table", exact: true }).first().click();
    await expect(desk.button(page, "Share")).toBeVisible();
    await desk.expectStatus(page, "Synced");
    await expect(onlyCopy(page)).toHaveCount(0);

    await page.context().setOffline(true);
    await desk.saveCell(page, 0, 0, "Grace");
    await expect(onlyCopy(page)).toContainText("your latest work");
    await desk.button(page, "Got it").click();
    await expect(onlyCopy(page)).toHaveCount(0);
  });
});

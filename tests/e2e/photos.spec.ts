// The app of docs/recipes/offline.md: records with photos, saved with no network.
import type { Page } from "@playwright/test";
import { copyFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { writeStorage } from "../formats/storage.ts";
import { addContact, addPhoto, choosePhoto, enterAccount } from "./support/contacts.ts";
import { button } from "./support/desk.ts";
import { test as base, expect } from "./support/fixtures.ts";
import { Server } from "./support/hosts.ts";

const PHOTO = readFileSync("docs/desk.png");
/** An upload and then the outbox may each be in their longest pause. */
const AFTER_PAUSES = { timeout: 30_000 };

const test = base.extend({
  server: async ({}, use, info) => {
    mkdirSync(info.outputDir, { recursive: true });
    const server = new Server(info.outputPath("contacts.db"), "photos", ["target/outside/tutorial-photos", info.outputPath("files")]);
    await server.start();
    await use(server);
    await server.stop();
  },
});

const status = (page: Page) => page.locator(".fw-sync");
const row = (page: Page, name: string) => page.getByRole("gridcell", { name, exact: true });

async function begin(page: Page, server: Server): Promise<void> {
  await page.goto(server.url);
  await enterAccount(page, "Register");
  await expect(status(page)).toHaveText("Synced");
  await addContact(page, "Ada");
  await expect(status(page)).toHaveText("Synced");
}

async function expectPhotos(other: Page, server: Server, names: string[], bytes = PHOTO): Promise<void> {
  await other.goto(server.url);
  await enterAccount(other, "Sign in");
  await row(other, "Ada").dblclick();
  const links = other.locator(".fw-file-box").getByRole("link");
  await expect(links).toHaveText(names);
  for (const link of await links.all()) {
    const download = await other.request.get(server.url + (await link.getAttribute("href")));
    expect((await download.body()).equals(bytes)).toBe(true);
  }
}

/** The number of pieces of files that this browser stores. */
function storedChunks(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const result = <T>(request: IDBRequest<T>) => new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const { name } = (await indexedDB.databases()).find(({ name }) => /account.*\/files$/.test(name!))!;
    const database = await result(indexedDB.open(name!));
    const keys = await result(database.transaction("records").objectStore("records").getAllKeys());
    database.close();
    return keys.filter((key) => String(key).startsWith("bytes/")).length;
  });
}

test.describe("with a service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("photos that were saved offline outlast a reload and their tab, and then reach a second browser", async ({ page, context, server, newProfile }) => {
    await begin(page, server);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await server.stop();
    await addPhoto(page, "front.png", PHOTO);
    await page.reload();
    await addPhoto(page, "back.png", PHOTO);
    await expect(status(page)).toContainText("Offline");
    await page.close();

    const next = await context.newPage();
    await next.goto(server.url);
    await row(next, "Ada").dblclick();
    await expect(next.locator(".fw-file-box img")).toHaveCount(2);
    await server.start();
    await expect(status(next)).toHaveText("Synced", AFTER_PAUSES);
    await expect.poll(() => storedChunks(next)).toBe(0);
    await expectPhotos(await newProfile(), server, ["front.png", "back.png"]);
  });
});

test("a form that was opened while a photo was queued can add another after that has arrived, also with a second tab open", async ({ page, context, server, newProfile }) => {
  await begin(page, server);
  const second = await context.newPage();
  await second.goto(server.url);
  await row(second, "Ada").waitFor();
  await server.stop();
  await addPhoto(second, "front.png", PHOTO);
  await row(second, "Ada").dblclick();
  await expect(second.getByText("front.png")).toBeVisible();
  await server.start();
  await expect(status(second)).toHaveText("Synced", AFTER_PAUSES);
  await expect.poll(() => storedChunks(second)).toBe(0);

  await choosePhoto(second, "back.png", PHOTO);
  await button(second, "Save").click();
  await expect(row(second, "Ada")).toBeVisible();
  await expect(status(second)).toHaveText("Synced", AFTER_PAUSES);
  await expectPhotos(await newProfile(), server, ["front.png", "back.png"]);
});

test("a photo that the server refuses holds up no other change, and can be tried again after a reload", async ({ page, server, newProfile }) => {
  await begin(page, server);
  await server.stop();
  await addPhoto(page, "front.png", PHOTO);
  await addContact(page, "Grace");
  await page.route("**/files", (route) => route.fulfill({ status: 403, body: "There is no room." }));
  await server.start();
  await expect(page.locator(".fw-conflicts")).toContainText("you saved “front.png”, which was refused. There is no room.", AFTER_PAUSES);
  const other = await newProfile();
  await other.goto(server.url);
  await enterAccount(other, "Sign in");
  await expect(row(other, "Grace")).toBeVisible();

  // A try that cannot be stored leaves the conflict, and so the photo.
  await page.unrouteAll();
  await page.evaluate(() => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (value, key) {
      if (String(key).includes("/outbox/")) throw new DOMException("full", "QuotaExceededError");
      return put.call(this, value, key);
    };
  });
  await button(page, "Keep mine").click();
  await expect(page.locator(".fw-conflicts").getByRole("alert").filter({ hasText: "full" })).toBeVisible();
  await expect(button(page, "Keep mine")).toBeVisible();

  await page.reload();
  await button(page, "Keep mine").click();
  await expect(status(page)).toHaveText("Synced", AFTER_PAUSES);
  await expectPhotos(await newProfile(), server, ["front.png"]);
});

test("a browser that cannot store a photo waits for its upload before it saves", async ({ page, server, newProfile }) => {
  await begin(page, server);
  await page.evaluate(() => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (value, key) {
      if (String(key).startsWith("bytes/")) throw new DOMException("full", "QuotaExceededError");
      return put.call(this, value, key);
    };
  });
  await server.stop();
  await row(page, "Ada").dblclick();
  await choosePhoto(page, "front.png", PHOTO);
  await expect(page.getByText("Stay until it is uploaded.")).toBeVisible();
  await button(page, "Save").click();
  await expect(page.getByText("Sending…")).toBeVisible();
  await server.start();
  await expect(row(page, "Ada")).toBeVisible(AFTER_PAUSES);
  await expect(status(page)).toHaveText("Synced", AFTER_PAUSES);
  await expectPhotos(await newProfile(), server, ["front.png"]);
});

test("a photo whose upload the server has cleared away by the time that it is saved is uploaded again", async ({ page, server, newProfile }, info) => {
  await begin(page, server);
  await row(page, "Ada").dblclick();
  await choosePhoto(page, "front.png", PHOTO);
  await expect(page.getByText("Uploaded")).toBeVisible();
  await server.stop();
  rmSync(info.outputPath("files"), { recursive: true });
  await button(page, "Save").click();
  await expect(status(page)).toContainText("Offline");
  await server.start();
  await expect(status(page)).toHaveText("Synced", AFTER_PAUSES);
  await expectPhotos(await newProfile(), server, ["front.png"]);
});

test("a photo that format 2 had queued is uploaded, and its record is sent", async ({ page, server, newProfile }) => {
  await server.stop();
  server.database += ".old";
  copyFileSync("tests/formats/2/photos.db", server.database);
  await server.start();
  await writeStorage(page, server.url, JSON.parse(readFileSync("tests/formats/2/photos.json", "utf8")));
  await page.goto(server.url);
  await enterAccount(page, "Sign in");
  await expect(status(page)).toHaveText("Synced", AFTER_PAUSES);
  await expectPhotos(await newProfile(), server, ["front.png"], Buffer.from("the bytes of a photo"));
});

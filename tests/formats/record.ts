// Works in Desk, and keeps all that was stored and sent in a new folder. scripts/record-formats runs it.
import { type Browser, chromium, expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchOptions } from "../e2e/support/browser.ts";
import { addContact, addPhoto, enterAccount } from "../e2e/support/contacts.ts";
import * as desk from "../e2e/support/desk.ts";
import { Server } from "../e2e/support/hosts.ts";
import { type Snapshot, readStorage } from "./storage.ts";

export interface Exchange {
  method: string;
  path: string;
  /** JSON, or a chunk in base64. */
  body?: object | string;
  answer?: object;
}

async function work(browser: Browser, database: string): Promise<[Snapshot, Exchange[]]> {
  const server = new Server(database);
  await server.start();
  const [ada, bob] = [await browser.newPage({ serviceWorkers: "block" }), await browser.newPage({ serviceWorkers: "block" })];
  await desk.register(ada, server.url);
  await desk.register(bob, server.url, "bob");
  const wire: Exchange[] = [];
  ada.on("response", async (response) => {
    const [request, path] = [response.request(), response.url().slice(server.url.length)];
    if (!path.startsWith("/api/") || path === "/api/events" || request.method() === "GET" || !response.ok()) return;
    const body = path.includes("/chunks/") ? request.postDataBuffer()?.toString("base64") : request.postDataJSON();
    wire.push({ method: request.method(), path, body, answer: await response.json().catch(() => undefined) });
  });

  await desk.importTable(ada, server.url, "name,town,count\nZoë,Oslo,1\nAlan,Leeds,2\nGone,Turin,3\n");
  await desk.share(ada, "bob", "editor");
  await desk.cell(ada, 2, 0).click();
  await desk.button(ada, "Delete rows").click();
  await desk.button(ada, "Add row").click();
  await ada.keyboard.type("Grace\n");
  await desk.saveCell(ada, 0, 1, "=saved");
  await desk.cell(ada, 0, 0).click();
  await desk.more(ada, "Column rules");
  await ada.getByLabel("Required").check();
  await desk.button(ada, "Apply").click();
  await desk.openTable(bob, server.url);
  await desk.edit(ada, 1, 1, "mine");
  await desk.saveCell(bob, 1, 1, "theirs");
  await desk.expectStatus(bob, "Synced");
  await desk.save(ada);
  await desk.share(ada, "bob", "contributor");
  await desk.saveCell(bob, 1, 0, "proposed");
  await expect(desk.button(ada, "Proposals (1)")).toBeVisible();
  const table = `/api/collections/${new URL(ada.url()).searchParams.get("table")}`;
  for (const path of ["/api/session", "/api/collections", `${table}/changes`, `${table}/members`, `${table}/revisions`]) {
    const response = await ada.request.get(server.url + path, { failOnStatusCode: true });
    wire.push({ method: "GET", path, answer: await response.json() });
  }

  await server.stop();
  await desk.saveCell(ada, 0, 2, "10");
  await ada.getByRole("columnheader", { name: "count" }).getByRole("button").click();
  await desk.menuItem(ada, "Freeze up to here").click();
  await desk.edit(ada, 2, 1, "folded");
  await ada.waitForTimeout(500);
  // With the database refusing, the last input stays in the journal.
  await ada.evaluate("IDBObjectStore.prototype.put = () => { throw new Error('full') }");
  await desk.startTyping(ada, 2, 2, "journalled");
  return [await readStorage(ada, server.url), wire];
}

/** Saves a photo offline in the app of docs/recipes/offline.md. */
async function queuePhoto(browser: Browser, database: string): Promise<Snapshot> {
  const server = new Server(database, "photos", ["target/outside/tutorial-photos", mkdtempSync(join(tmpdir(), "files"))]);
  await server.start();
  const page = await browser.newPage({ serviceWorkers: "block" });
  await page.goto(server.url);
  await enterAccount(page, "Register");
  await desk.expectStatus(page, "Synced");
  await addContact(page, "Ada");
  await desk.expectStatus(page, "Synced");
  await server.stop();
  await addPhoto(page, "front.png", Buffer.from("the bytes of a photo"));
  // Unlike the example, the program closes a database into one file.
  const program = new Server(database);
  await program.start();
  await program.stop();
  return readStorage(page, server.url);
}

const [folder, postgres, dump] = process.argv.slice(2);
mkdirSync(folder);
const browser = await chromium.launch(launchOptions);
const [snapshot, wire] = await work(browser, `${folder}/sqlite.db`);
await work(browser, postgres);
const photos = await queuePhoto(browser, `${folder}/photos.db`);
await browser.close();
writeFileSync(`${folder}/photos.json`, JSON.stringify(photos, null, 1));
writeFileSync(`${folder}/browser.json`, JSON.stringify(snapshot, null, 1));
writeFileSync(`${folder}/wire.json`, JSON.stringify(wire, null, 1));
const sql = execFileSync(dump, ["--inserts", "--no-owner", postgres], { encoding: "utf8" });
writeFileSync(`${folder}/postgres.sql`, sql.replace(/^(--|\\|SET |SELECT pg_catalog\.set_config|$).*\n/gm, ""));

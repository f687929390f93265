import type { Page } from "@playwright/test";
import { createHash } from "node:crypto";
import { appendFileSync, cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { serveFiles } from "./support/hosts.ts";

test.use({ serviceWorkers: "allow" });

async function visit(page: Page, url: string): Promise<void> {
  await page.goto(`${url}/`);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
}

test("after one visit Desk starts and imports with its host gone, from a sub-path and a deep link", async ({ page }) => {
  const host = await serveFiles("dist", "/team/desk");
  await visit(page, host.url);
  host.close();
  await desk.importTable(page, host.url, "name\nAda\n");
  await page.reload();
  await expect(desk.cell(page, 0, 0)).toHaveText("Ada");
  for (const address of ["sign-in", "sign-in/"]) {
    await page.goto(`${host.url}/${address}`);
    await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  }
});

test("with the server down a signed-in Desk starts, and sends its edits later", async ({ page, server }) => {
  await visit(page, server.url);
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, "name\nAda\n");
  await desk.expectStatus(page, "Synced");
  await server.stop();
  await page.reload();
  await desk.saveCell(page, 0, 0, "Grace");
  await desk.expectStatus(page, "Offline: saved in this browser");
  await server.start();
  await desk.expectStatus(page, "Synced");
});

test("a new release is offered once it is whole, and keeps the draft", async ({ page }, info) => {
  const folder = info.outputPath("site");
  cpSync("dist", folder, { recursive: true, filter: (path) => !path.includes("gallery") });
  const host = await serveFiles(folder);
  await visit(page, host.url);
  await desk.importTable(page, host.url, "name\nAda\n");
  await desk.startTyping(page, 0, 0, "half typ");
  const install = () =>
    page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
      const worker = registration.installing;
      if (worker) await new Promise((done) => (worker.onstatechange = done));
      return Boolean(registration.waiting);
    });

  const [sheet, rule] = [`${folder}/${readdirSync(folder).find((name) => name.startsWith("app-"))}/desk.css`, "body { --release: 2; }"];
  const hash = (more: string) => createHash("sha256").update(readFileSync(sheet)).update(more).digest("hex");
  writeFileSync(`${folder}/offline.js`, readFileSync(`${folder}/offline.js`, "utf8").replace(hash(""), hash(rule)));
  expect(await install()).toBe(false);
  appendFileSync(sheet, rule);
  expect(await install()).toBe(true);
  await expect(page.locator("body")).toHaveCSS("--release", "");
  await desk.button(page, "Reload").click();
  await expect(page.locator("body")).toHaveCSS("--release", "2");
  await desk.expectUnsaved(page, 0, 0, "half typ");
  host.close();
});

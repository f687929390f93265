// Desk as docs/deploy.md sets it up.
import { brotliCompressSync } from "node:zlib";
import { readFileSync, readdirSync } from "node:fs";
import * as desk from "./support/desk.ts";
import { placesTable } from "./support/edits.ts";
import { expect, test } from "./support/fixtures.ts";
import { Server } from "./support/hosts.ts";
import { nginxBefore } from "./support/nginx.ts";
import { distantPostgres } from "./support/postgres.ts";

test.use({ ignoreHTTPSErrors: true });

test("behind nginx, two servers on one PostgreSQL take a save of 100,000 cells, and go on when one is killed", async ({ page, newProfile }) => {
  test.slow();
  const postgres = await distantPostgres();
  const servers = [new Server(postgres.url), new Server(postgres.url)];
  for (const server of servers) {
    server.flags.push("--behind-proxy");
    await server.start();
  }
  const nginx = await nginxBefore([servers[0].url, servers[1].url]);
  try {
    const bob = await newProfile();
    await desk.register(page, nginx.url);
    await desk.register(bob, nginx.url, "bob");
    expect((await page.context().cookies())[0].secure).toBe(true);
    await desk.importTable(page, nginx.url, placesTable(10_000));
    await desk.expectStatus(page, "Synced");
    await desk.share(page, "bob", "editor");

    const sizes: number[] = [];
    page.on("request", (request) => {
      if (request.method() === "POST" && request.url().endsWith("/changes")) sizes.push(request.postData()!.length);
    });
    await desk.cell(page, 0, 0).click();
    await page.keyboard.press("Control+a");
    await page.keyboard.press("Delete");
    await expect(page.getByText("100,000 unsaved changes")).toBeVisible();
    await desk.button(page, "Save").click();
    await expect(page.locator(".fw-sync")).toHaveText(/^Syncing… [1-9]?\d,\d{3} changes to go$/, { timeout: 120_000 });
    await expect(page.locator(".fw-sync")).toHaveText("Synced", { timeout: 120_000 });
    expect(sizes.length).toBeGreaterThan(5);
    expect(Math.max(...sizes)).toBeLessThan(600_000);

    await desk.openTable(bob, nginx.url);
    const emptied = await desk.exported(page);
    expect(emptied).not.toMatch(/r\d+c/);
    await expect(async () => expect(await desk.exported(bob)).toBe(emptied)).toPass({ timeout: 120_000 });
    await desk.scrollTo(page, "top");
    await desk.saveCell(page, 1, 1, "through either");
    await expect(desk.cell(bob, 1, 1)).toHaveText("through either");
    await servers[0].stop("SIGKILL");
    await desk.saveCell(bob, 2, 1, "through the other");
    await expect(desk.cell(page, 2, 1)).toHaveText("through the other");
  } finally {
    await nginx.close();
    for (const server of servers) await server.stop();
    postgres.close();
  }
});

test("Desk's wasm is sent as small as the size budget measures it", async ({ request, server }) => {
  const app = readdirSync("dist").find((name) => name.startsWith("app-"));
  const response = await request.get(`${server.url}/${app}/desk_bg.wasm`, { headers: { "accept-encoding": "gzip, br" } });
  const wasm = readFileSync(`dist/${app}/desk_bg.wasm`);
  expect((await response.body()).equals(wasm)).toBe(true);
  expect(Number(response.headers()["content-length"])).toBe(brotliCompressSync(wasm).length);
});

test("a push that times out, or that a proxy finds too large, is sent again in smaller ones", async ({ page, server }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, placesTable(1_201));
  await desk.expectStatus(page, "Synced");
  const refused: number[] = [];
  await page.route("**/changes", (route) => {
    const size = route.request().postData()!.length;
    if (size < 100_000) return route.continue();
    const status = size > 300_000 ? 504 : 413;
    refused.push(status);
    return route.fulfill({ status, body: "<html>nginx</html>" });
  });
  await desk.cell(page, 0, 0).click();
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+d");
  await desk.save(page);
  await expect.poll(() => new Set(refused)).toEqual(new Set([504, 413]));
  await desk.expectStatus(page, "Synced");
  const csv = await page.request.get(`${server.url}/api/tables/table/csv`);
  expect(new Set((await csv.text()).trim().split("\r\n")).size).toBe(2);
});

// What earlier releases stored and sent, from tests/formats. The server's tests open the PostgreSQL dumps.
import { copyFileSync, readFileSync, readdirSync } from "node:fs";
import type { Exchange } from "../formats/record.ts";
import { writeStorage } from "../formats/storage.ts";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { Server } from "./support/hosts.ts";

const versions = readdirSync("tests/formats").filter((name) => !name.includes("."));
test("there is a snapshot to open", () => expect(versions).toContain("1"));

for (const version of versions) {
  const read = (name: string) => JSON.parse(readFileSync(`tests/formats/${version}/${name}`, "utf8"));

  async function useDatabase(server: Server): Promise<void> {
    await server.stop();
    copyFileSync(`tests/formats/${version}/sqlite.db`, (server.database += ".old"));
    await server.start();
  }

  test(`a browser's storage of format ${version} opens whole, and its outbox reaches that format's database`, async ({ page, server }) => {
    await useDatabase(server);
    await writeStorage(page, server.url, read("browser.json"));
    await page.goto(server.url);
    await page.getByRole("navigation", { name: "Open tables" }).getByRole("link").click();
    await expect(page.getByRole("gridcell")).toHaveText(["Zoë", "=saved", "10", "Alan", "theirs", "2", "Grace", "folded", "journalled"]);
    await expect(page.getByText("2 unsaved changes")).toBeVisible();
    await expect(desk.cell(page, 2, 2)).toHaveAttribute("aria-invalid", "true");
    await expect(desk.cell(page, 0, 1)).toHaveCSS("position", "sticky");
    await desk.button(page, "Keep mine").click();
    await expect(desk.cell(page, 1, 1)).toHaveText("mine");

    await desk.signIn(page, server.url);
    await desk.openTable(page, server.url);
    await desk.expectStatus(page, "Synced");
    await desk.button(page, "History").click();
    await expect(page.getByRole("dialog")).toContainText("Row 2, count: “1” → “10”");
  });

  test(`messages of format ${version} get the answers that they got`, async ({ request, server }) => {
    await useDatabase(server);
    const wire: Exchange[] = read("wire.json");
    await request.post(`${server.url}/api/session`, { data: { format: 1, email: "ada@example.com", password: desk.PASSWORD }, failOnStatusCode: true });
    // The writes are retries, which change nothing but a member's role, and so come last.
    for (const { method, path, body, answer } of [...wire.filter((it) => it.method === "GET"), ...wire.filter((it) => it.method !== "GET")]) {
      const response = await request.fetch(server.url + path, { method, data: typeof body === "string" ? Buffer.from(body, "base64") : body });
      expect(response.ok(), `${method} ${path}: ${await response.text()}`).toBe(true);
      if (answer && method !== "PUT") expect(await response.json(), `${method} ${path}`).toMatchObject(answer as Record<string, unknown>);
    }
    expect(new Set(wire.map((it) => it.method))).toEqual(new Set(["GET", "POST", "PUT"]));
  });
}

import type { Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

const preview = (page: Page) => page.getByRole("region", { name: "Preview" });

test("a bad file gets a message with its line and cause, and nothing is imported", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.choose(page, "bad.csv", 'name,town\nAda,London\n"Alan,Wilmslow\n');
  await expect(page.getByText("Line 3 opens a quote that is never closed")).toHaveRole("alert");
  await expect(desk.button(page, "Import")).toBeDisabled();
  await page.reload();
  await desk.expectStatus(page, "Saved in this browser only");
  await expect(page.getByRole("link")).toHaveText(["New table"]);
});

test("the preview shows what was found, takes corrections, and imports the ticked rows", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.choose(page, "people.csv", Buffer.from("Our people\n\nname;joined\nZo\x91;03/04/2026\nAlan;01/05/2026\nGrace;04/03/2026\n", "latin1"));
  await expect(page.getByText("Columns: 2. Rows: 3.")).toBeVisible();
  await expect(page.getByLabel("Separator")).toHaveValue(";");
  await expect(page.getByLabel("Titles are in")).toHaveValue("1");
  await expect(page.getByText(/is a guess/)).toBeVisible();
  await page.getByLabel("Encoding").selectOption("macintosh");
  await expect(preview(page)).toContainText("Zoë");
  await expect(page.getByText("Is 03/04/2026 in “joined” day first or month first?")).toBeVisible();
  await page.getByLabel("Type of column 2").selectOption("Date, day first");
  await page.getByLabel("Take row 2").uncheck();
  await page.getByLabel("Name", { exact: true }).fill("Pioneers");
  await desk.button(page, "Import").click();
  await expect(page).toHaveTitle("Pioneers – Desk");
  await page.getByRole("columnheader", { name: "joined" }).click();
  await expect(page.getByRole("gridcell")).toHaveText(["Grace", "04/03/2026", "Zoë", "03/04/2026"]);
});

test("a file is added to a table by its titles", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, "name,town\nAda,London\n");
  await page.getByRole("link", { name: "New table" }).click();
  await desk.choose(page, "more.csv", "Town,age,name\nWilmslow,41,Alan\n,85,Grace\n");
  await page.getByLabel("Add to").selectOption("table");
  await expect(page.getByText("so they are left out: “age”")).toBeVisible();
  await desk.button(page, "Import").click();
  await expect(page.getByRole("gridcell")).toHaveText(["Ada", "London", "Alan", "Wilmslow", "Grace", ""]);
});

test("the xlsx reader is loaded only for a workbook, under the server's policy", async ({ page, context, server }) => {
  const loaded: string[] = [];
  context.on("request", (request) => void (request.url().includes("xlsx") && loaded.push(request.url())));
  await desk.importTable(page, server.url, "name\nAda\n");
  expect(loaded).toEqual([]);
  await page.goto(server.url);
  await desk.choose(page, "stock.xlsx", readFileSync("core/tests/files/stock.xlsx"));
  await expect(preview(page)).toContainText("2026-04-03 14:30:00");
  await page.getByLabel("Sheet").selectOption("Towns");
  await expect(preview(page)).toContainText("Malmö");
  expect(loaded).not.toEqual([]);
});

test("a cancelled import ends its worker and leaves nothing behind", async ({ page, context, staticHost }) => {
  await context.route("**/csv_bg.wasm", () => {});
  await page.goto(staticHost);
  await desk.choose(page, "slow.csv", "name\nAda\n");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(1);
  await desk.button(page, "Cancel").click();
  await expect.poll(() => page.workers().length).toBe(0);
  await expect(desk.button(page, "Import")).toBeDisabled();
  await expect(page.getByRole("link")).toHaveText(["New table"]);
});

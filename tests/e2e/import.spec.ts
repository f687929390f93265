import type { Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

const preview = (page: Page) => page.getByRole("region", { name: "Preview" });

test("a file that is no table is refused with what it seems to be, and nothing is imported", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.choose(page, "bad.csv", '[{"name": "Ada", "town": "London"}]');
  await expect(page.getByText("This seems to be JSON")).toHaveRole("alert");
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
  await expect(page.getByLabel("Titles are in")).toHaveValue("2");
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

test("the row that a notice names is the one that the preview offers, and each setting takes effect", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.choose(page, "march.csv", 'Report\n\nMarch\n\nDay;Text;Sum\n2026-03-02;"Pens";1\n2026-03-03;Ink;2\n;Total;3\n');
  await expect(page.getByText("begin in row 5, and the rows above it are left out. To change that, use “Titles are in”.")).toBeVisible();
  await expect(page.getByLabel("Titles are in").locator(":checked")).toHaveText("Row 5");
  await expect(page.getByText("Row 8 looks like a total")).toBeVisible();
  await page.getByLabel("Last row").fill("7");
  await page.keyboard.press("Tab");
  await expect(page.getByText("Columns: 3. Rows: 2.")).toBeVisible();
  await page.getByLabel("Quotes").selectOption("Read as text");
  await expect(preview(page)).toContainText('"Pens"');
  await page.getByLabel("Titles are in").selectOption("Row 6");
  await expect(page.getByText("Columns: 3. Rows: 1.")).toBeVisible();

  await desk.choose(page, "shown.ods", readFileSync("core/tests/files/shown.ods"));
  await expect(page.getByText("Columns: 4. Rows: 21.")).toBeVisible();
  await page.getByRole("checkbox", { name: "Leave out hidden rows and columns" }).check();
  await expect(page.getByText("Columns: 3. Rows: 20.")).toBeVisible();
});

test("the other sheets are on offer when the first cannot be read", async ({ page, staticHost }) => {
  const sheet = (name: string, cells: number): string => `<table name="${name}"><table-row><table-cell number-columns-repeated="${cells}"><p>${name}</p></table-cell></table-row></table>`;
  await page.goto(staticHost);
  await desk.choose(page, "two.fods", `<?xml version="1.0"?><document mimetype="application/vnd.oasis.opendocument.spreadsheet">${sheet("Wide", 2000)}${sheet("Good", 1)}</document>`);
  await expect(page.getByText("the limit is 1,000")).toHaveRole("alert");
  await page.getByLabel("Sheet").selectOption("Good");
  await expect(page.getByText("Columns: 1. Rows: 0.")).toBeVisible();
});

test("a table starts from a dropped file, from pasted cells, or empty", async ({ page, context, staticHost }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto(staticHost);
  await expect(page.getByText("Desk turns a spreadsheet into a table")).toBeVisible();
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(["name,town\nAda,London\n"], "dropped.csv"));
    return data;
  });
  await page.getByRole("heading", { name: "New table" }).dispatchEvent("drop", { dataTransfer });
  await expect(preview(page)).toContainText("London");
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("dropped");

  await page.evaluate(() => navigator.clipboard.writeText('name\tnote\nLee, Ada\t"two\nlines"\n'));
  await page.keyboard.press("Control+v");
  await expect(preview(page)).toContainText("Lee, Ada");
  await desk.button(page, "Import").click();
  await expect(page).toHaveTitle("Pasted cells – Desk");
  await expect(page.getByRole("gridcell")).toHaveText(["Lee, Ada", "two\nlines"]);

  await page.getByRole("link", { name: "New table" }).click();
  await page.getByLabel("paste cells").fill("a;b\n1;typed");
  await expect(preview(page)).toContainText("typed");
  await desk.button(page, "Make an empty table").click();
  await expect(page.getByRole("columnheader")).toHaveText(["Column 1", "Column 2", "Column 3"]);
  await desk.saveCell(page, 0, 0, "first");
  expect(await desk.exported(page)).toBe("\ufeffColumn 1,Column 2,Column 3\r\nfirst,,\r\n");
});

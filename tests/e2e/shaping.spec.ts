// Columns that are added, renamed and deleted, inserted rows, replace, duplicates, and the exports.
import type { Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import * as desk from "./support/desk.ts";
import { everyCell, placesTable, pushEdits } from "./support/edits.ts";
import { expect, test } from "./support/fixtures.ts";
import { expectColumn, expectRows, header, menu } from "./support/grid.ts";
import type { Server } from "./support/hosts.ts";

const PEOPLE = "name,town\nAda,London\nAlan,Wilmslow\n";

const expectTitles = (page: Page, titles: string[]): Promise<void> => expect(page.getByRole("columnheader")).toHaveText(titles);

async function columns(page: Page, item: string): Promise<void> {
  await desk.button(page, "Columns").click();
  await desk.menuItem(page, item).click();
}

async function giveTitle(page: Page, title: string): Promise<void> {
  await page.getByRole("dialog").getByLabel("Title").fill(title);
  await page.keyboard.press("Enter");
}

async function addColumn(page: Page, title: string): Promise<void> {
  await columns(page, "Add column");
  await giveTitle(page, title);
  await expect(header(page, title)).toBeVisible();
}

async function renameColumn(page: Page, from: string, to: string): Promise<void> {
  await menu(page, from, "Rename column");
  await giveTitle(page, to);
  await expect(header(page, to)).toBeVisible();
}

async function deleteColumn(page: Page, title: string): Promise<void> {
  await menu(page, title, "Delete column");
  await desk.button(page, "Delete").click();
  await expect(header(page, title)).toHaveCount(0);
}

async function insertRow(page: Page, row: number, text: string): Promise<void> {
  await desk.cell(page, row, 0).click();
  await desk.button(page, "Insert row").click();
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

async function share(page: Page, other: Page, server: Server): Promise<void> {
  await desk.register(other, server.url, "bob");
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, PEOPLE);
  await desk.share(page, "bob", "editor");
  await desk.openTable(other, server.url);
  await expect(desk.cell(other, 0, 0)).toHaveText("Ada");
}

const goOffline = (page: Page): Promise<unknown> => page.route("**/api/**", (route) => route.abort());

test("one account adds a column while the other edits offline, and nothing is lost", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  await goOffline(other);
  await other.reload();
  await desk.edit(other, 0, 1, "Paris");
  await insertRow(other, 1, "Bob's");
  await desk.save(other);
  await addColumn(other, "age");
  await desk.saveCell(other, 0, 2, "36");
  await desk.startTyping(other, 2, 1, "Manch");

  await addColumn(page, "note");
  await renameColumn(page, "town", "city");
  await desk.edit(page, 0, 2, "first");
  await insertRow(page, 1, "Ada's");
  await desk.save(page);
  await desk.expectStatus(page, "Synced");

  await other.unrouteAll();
  await expectTitles(other, ["name", "city", "age", "note"]);
  await other.keyboard.type("ester");
  await desk.save(other);
  await desk.expectStatus(other, "Synced");
  await expect(desk.cell(page, 3, 1)).toHaveText("Manchester");
  const table = await desk.exported(page);
  expect(table).toMatch(/^\ufeffname,city,age,note\r\nAda,Paris,36,first\r\n(Ada's,,,\r\nBob's|Bob's,,,\r\nAda's),,,\r\nAlan,Manchester,,\r\n$/);
  expect(await desk.exported(other)).toBe(table);
  expect(`\ufeff${(await (await page.request.get(`${server.url}/api/tables/table/csv`)).text()).replace("\ufeff", "")}`).toBe(table);
});

test("each change of shape shows in the history, and can be reverted", async ({ page, server }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, PEOPLE);
  await addColumn(page, "note");
  await renameColumn(page, "name", "person");
  await deleteColumn(page, "town");
  await insertRow(page, 0, "Grace");
  await desk.save(page);
  await desk.expectStatus(page, "Synced");

  await desk.button(page, "History").click();
  for (const deed of ["Row 2: added", "The column town: deleted", "renamed to “person”", "The column note: added as “note”"]) {
    const revisions = page.locator(".revisions > li");
    const count = await revisions.filter({ hasText: "reverted" }).count();
    await revisions.filter({ hasText: deed }).filter({ hasNotText: "reverted" }).getByRole("button", { name: "Revert" }).click();
    await expect(revisions.filter({ hasText: "reverted" })).toHaveCount(count + 1);
  }
  await desk.button(page, "Close").click();
  await expectTitles(page, ["name", "town"]);
  expect(await desk.exported(page)).toBe(`\ufeff${PEOPLE.replaceAll("\n", "\r\n")}`);
});

test("what was saved offline in a column that is deleted meanwhile is kept, and its author is told", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await share(page, other, server);
  await goOffline(other);
  await other.reload();
  await desk.saveCell(other, 0, 1, "Paris");
  await renameColumn(other, "name", "who");
  await deleteColumn(page, "town");
  await renameColumn(page, "name", "person");
  await desk.expectStatus(page, "Synced");
  await expect(page.getByText("has been deleted")).toHaveCount(0);

  await other.unrouteAll();
  await expect(other.getByText("The column “town” has been deleted, with changes of yours in it.")).toBeVisible();
  await desk.button(other, "Restore it").click();
  await expect(other.getByRole("main")).toContainText("you saved “who”. Someone else changed it to “person” first.");
  await desk.button(other, "Keep mine").click();
  await expectTitles(page, ["who", "town"]);
  await expect(desk.cell(page, 0, 1)).toHaveText("Paris");
});

test("a deleted column that was required stops no new row, and a title is given only once", async ({ page, server }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, PEOPLE);
  await desk.cell(page, 0, 1).click();
  await desk.more(page, "Column rules");
  await page.getByLabel("Required").check();
  await desk.button(page, "Apply").click();
  await deleteColumn(page, "town");
  await insertRow(page, 0, "Grace");
  await desk.save(page);
  await desk.expectStatus(page, "Synced");
  await columns(page, "Restore “town”");
  await expect(desk.cell(page, 0, 1)).toHaveAttribute("aria-invalid", "true");

  await columns(page, "Add column");
  await giveTitle(page, " town ");
  await expect(page.getByLabel("Title")).toHaveAccessibleDescription(/Another column has this title/);
});

test("a shaped table that was made signed out is uploaded whole, and opens from its snapshot", async ({ page, server, newProfile }) => {
  await desk.importTable(page, server.url, placesTable(400));
  await addColumn(page, "note");
  await desk.edit(page, 1, 10, "mine");
  await page.keyboard.press("Home");
  await insertRow(page, 1, "above");
  await desk.save(page);
  const table = desk.tableId(page);
  await desk.register(page, server.url);
  await page.getByRole("button", { name: /^Upload/ }).click();
  await expect.poll(async () => (await page.request.get(`${server.url}/api/collections/${table}/members`)).status()).toBe(200);
  await desk.expectStatus(page, "Synced");
  await pushEdits(page.request, server.url, table, everyCell(300).slice(50));
  await expect.poll(async () => (await (await page.request.get(`${server.url}/api/collections/${table}/snapshot`)).text()).includes("title c+")).toBe(true);

  const fresh = await newProfile();
  const part = fresh.waitForRequest(/snapshot\/part/);
  await desk.signIn(fresh, server.url);
  await desk.openTable(fresh, server.url);
  await part;
  const lines = (await desk.exported(fresh)).split("\r\n");
  expect([lines[0].split(",").at(-1), lines[2], lines[3].split(",").at(-1)]).toEqual(["note", "above,,,,,,,,,,", "mine"]);
});

test("an inserted row is unsaved in its place, outlasts a reload, and can be undone", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, PEOPLE);
  await desk.button(page, "Add row").click();
  await page.keyboard.type("Zoë");
  await insertRow(page, 1, "Bob");
  await insertRow(page, 1, "Al");
  await insertRow(page, 4, "Yan");
  const names = ["Ada | London", "Al", "Bob", "Alan | Wilmslow", "Yan", "Zoë"];
  await expectRows(page, names);
  await desk.cell(page, 0, 0).click();
  await desk.button(page, "Insert row").click();
  await expectRows(page, ["", ...names]);
  await desk.button(page, "Undo").click();
  await expectRows(page, names);
  await page.reload();
  await expectRows(page, names);
  await expect(page.locator("[data-added]:visible")).toHaveCount(4);

  await header(page, "name").click();
  await insertRow(page, 0, "First");
  await expect(page.getByRole("gridcell", { name: "First" })).toBeVisible();
  await menu(page, "name", "Do not sort by this");
  await expectRows(page, ["First", ...names]);
  await desk.save(page);
  await expect(page.locator("[data-added]:visible")).toHaveCount(0);
  await page.reload();
  await expectRows(page, ["First", ...names]);
});

test("replace all is one step to undo, and heeds its options", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, "name,town\nSt. Ada,st. Ives\nNA,Nantes\nBest,na\n");
  await desk.edit(page, 2, 0, "Best st.");
  await page.keyboard.press("Control+h");
  const bar = page.getByRole("search");
  await bar.getByLabel("Find").fill("st.");
  await bar.getByLabel("Replace with").fill("Saint");
  await bar.getByRole("button", { name: "Replace all" }).click();
  await expect(bar.getByRole("status")).toHaveText("Cells changed: 3");
  await expectRows(page, ["Saint Ada | Saint Ives", "NA | Nantes", "Best Saint | na"]);
  await desk.button(page, "Undo").click();
  await expectRows(page, ["St. Ada | st. Ives", "NA | Nantes", "Best st. | na"]);

  await bar.getByLabel("Find").fill("na");
  await bar.getByLabel("Replace with").fill("?");
  await bar.getByLabel("Whole cell").check();
  await bar.getByLabel("Look in").selectOption("town");
  await expect(bar.getByRole("status")).toHaveText("Row 4");
  await bar.getByRole("button", { name: "Replace", exact: true }).click();
  await expect(bar.getByRole("status")).toHaveText("No matches");
  await expectRows(page, ["St. Ada | st. Ives", "NA | Nantes", "Best st. | ?"]);
});

test("replace all changes nothing if it would change more cells than one step may", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, placesTable(10_001));
  await desk.button(page, "Replace").click();
  await page.getByRole("search").getByLabel("Find").fill("C");
  await desk.button(page, "Replace all").click();
  await expect(page.getByRole("search").getByRole("status")).toHaveText("Nothing was done: this works on at most 100,000 cells at once.");
  await expect(desk.button(page, "Save")).toBeDisabled();
});

test("duplicates in the chosen columns are marked, and the marks follow edits", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, "name,town,n\nAda,York,1\nBob,York,2\nada ,York,3\nAda,Hull,4\n,,5\n,,6\n");
  const marked = page.locator("[data-duplicate]:visible");
  await columns(page, "Mark duplicates");
  await page.getByRole("checkbox", { name: "town" }).check();
  await desk.button(page, "Mark").click();
  await expect(page.getByText("2 rows with duplicates in name, town")).toBeVisible();
  await expect(marked).toHaveText(["Ada", "York", "ada", "York"]);
  await expect(desk.cell(page, 2, 0)).toHaveAccessibleDescription("Duplicate");

  await desk.edit(page, 3, 1, "York");
  await expect(marked).toHaveCount(6);
  await desk.cell(page, 1, 0).click();
  await desk.button(page, "Go to one").click();
  await expect(desk.cell(page, 2, 0).locator("xpath=descendant-or-self::*").and(page.locator(":focus"))).toHaveCount(1);
  await desk.button(page, "Delete rows").click();
  await page.reload();
  await expect(page.getByText("2 rows with duplicates")).toBeVisible();
  await desk.button(page, "Unmark").click();
  await expect(marked).toHaveCount(0);
});

test("an xlsx export has the unsaved changes, keeps zeros, and comes back the same", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, "code,sum\n007,1.50\n=1+1,2.25\n");
  await desk.edit(page, 1, 1, "3.75");
  const [download] = await Promise.all([page.waitForEvent("download"), desk.button(page, "Export xlsx").click()]);
  expect(download.suggestedFilename()).toBe("table.xlsx");
  await desk.importTable(page, staticHost, readFileSync(await download.path()), "again.xlsx");
  await expectColumn(page, 0, ["007", "=1+1"]);
  await expectColumn(page, 1, ["1.50", "3.75"]);
});

test("an export waits for rows that are still to come", async ({ page, server, newProfile }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, placesTable(5_000));
  await desk.expectStatus(page, "Synced");
  const fresh = await newProfile();
  await fresh.route("**/chunks/1", (route) => route.abort());
  await desk.signIn(fresh, server.url);
  await desk.openTable(fresh, server.url);
  const exported = desk.exported(fresh);
  await expect(fresh.getByText("Waiting for the rows that are still to come")).toBeVisible();
  await fresh.unrouteAll();
  expect((await exported).trim().split("\r\n")).toHaveLength(5_001);
});

import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

const SMALL = "name,town\nAda,London\nAlan,Wilmslow\nGrace,Arlington\n";

test("a bad file gets a message with its line and cause, and nothing is imported", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.choose(page, "bad.csv", 'name,town\nAda,London\n"Alan,Wilmslow\n');
  await expect(page.getByRole("alert")).toContainText("Line 3 opens a quote that is never closed");
  await expect(desk.button(page, "Import")).toBeDisabled();
  await page.reload();
  await desk.expectStatus(page, "Saved in this browser only");
  await expect(page.getByRole("link")).toHaveText(["New table"]);
});

test("the preview shows the file before it is stored", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.choose(page, "people.csv", SMALL);
  await expect(page.getByText("2 columns and 3 rows.")).toBeVisible();
  await expect(page.getByRole("region", { name: "Preview" }).getByRole("row")).toHaveText(["nametown", "AdaLondon", "AlanWilmslow", "GraceArlington"]);
  await page.getByLabel("Name").fill("Pioneers");
  await desk.button(page, "Import").click();
  await expect(page).toHaveTitle("Pioneers – Desk");
});

test("one click makes a sample table", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.button(page, "Make a sample table").click();
  await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", "10001");
  await expect(desk.cell(page, 0, 0)).toHaveText("00001");
});

test("markup in a cell, a title or a file name stays text", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, "<b>title</b>\n<b>cell</b>\n", "<b>name.csv");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("<b>name");
  await expect(page.getByRole("columnheader")).toHaveText("<b>title</b>");
  await expect(desk.cell(page, 0, 0)).toHaveText("<b>cell</b>");
  await expect(page.locator("b")).toHaveCount(0);
});

test("keys move the focus, edit a cell and take an edit back", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, SMALL);
  const press = async (key: string, row: number, column: number) => {
    await page.keyboard.press(key);
    await expect(desk.cell(page, row, column)).toBeFocused();
  };
  await desk.button(page, "Export CSV").focus();
  await press("Tab", 0, 0);
  await press("ArrowDown", 1, 0);
  await press("ArrowRight", 1, 1);
  await press("ArrowRight", 1, 1);
  await press("Control+End", 2, 1);
  await press("Control+Home", 0, 0);
  await page.keyboard.press("F2");
  await page.keyboard.type(" King");
  await press("Tab", 0, 1);
  await desk.expectUnsaved(page, 0, 0, "Ada King");
  await page.keyboard.type("oops");
  await press("Escape", 0, 1);
  await expect(desk.cell(page, 0, 1)).toHaveText("London");
  await page.keyboard.type("Paris");
  await press("ArrowDown", 1, 1);
  await press("Delete", 1, 1);
  expect(await desk.exported(page)).toBe("\ufeffname,town\r\nAda King,Paris\r\nAlan,\r\nGrace,Arlington\r\n");

  await desk.button(page, "Discard").click();
  await page.reload();
  await expect(page.getByRole("gridcell")).toHaveText(["Ada", "London", "Alan", "Wilmslow", "Grace", "Arlington"]);
});

test("a cell with a line break keeps it through an edit", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, 'note\n"one\ntwo"\n');
  await desk.cell(page, 0, 0).dblclick();
  await page.keyboard.type("!");
  expect(await desk.exported(page)).toBe('\ufeffnote\r\n"one\ntwo!"\r\n');
});

test("a cell being edited keeps its text and focus when it is scrolled far away", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.button(page, "Make a sample table").click();
  await desk.startTyping(page, 2, 1, "half");
  await desk.scrollTo(page, "bottom");
  await expect(desk.cell(page, 9_999, 0)).toBeInViewport();
  await page.keyboard.type(" and half");
  await expect(page.getByRole("textbox")).toHaveValue("half and half");
  await expect(desk.cell(page, 2, 1)).toBeInViewport();
});

test("each table has its own draft", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, SMALL, "one.csv");
  await desk.importTable(page, staticHost, SMALL, "two.csv");
  await desk.startTyping(page, 0, 0, "only in two");
  await page.getByRole("link", { name: "one" }).click();
  await expect(desk.cell(page, 0, 0)).toHaveText("Ada");
  await page.goBack();
  await desk.expectUnsaved(page, 0, 0, "only in two");
});

test("a link to a table that does not exist shows an error inside the master", async ({ page, server }) => {
  await page.goto(`${server.url}/?table=none`);
  await expect(page.getByRole("alert")).toContainText("This is not in this browser");
  await page.getByRole("link", { name: "New table" }).click();
  await expect(page.locator("input[type=file]")).toBeVisible();
});

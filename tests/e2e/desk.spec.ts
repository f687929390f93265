import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

const SMALL = "name,town\nAda,London\nAlan,Wilmslow\nGrace,Arlington\n";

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
  await desk.button(page, "More").focus();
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
  expect(await desk.exported(page)).toBe('\ufeff"note"\r\n"one\ntwo!"\r\n');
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
  await page.getByRole("link", { name: "one" }).first().click();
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

test("tables open in tabs, and closing one asks and then frees its draft", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, SMALL, "one.csv");
  await desk.importTable(page, staticHost, SMALL, "two.csv");
  await desk.edit(page, 0, 0, "unsaved");
  const tabs = page.getByRole("navigation", { name: "Open tables" }).getByRole("link");
  await expect(tabs).toHaveText(["one", "two"]);
  await expect(tabs.last()).toHaveAccessibleDescription("Unsaved");
  page.once("dialog", (dialog) => dialog.dismiss());
  await desk.button(page, "Close two").click();
  await desk.expectUnsaved(page, 0, 0, "unsaved");
  page.once("dialog", (dialog) => dialog.accept());
  await desk.button(page, "Close two").click();
  await expect(page).toHaveTitle("one – Desk");
  await expect(tabs).toHaveText(["one"]);
  await desk.openTable(page, staticHost, "two");
  await expect(desk.cell(page, 0, 0)).toHaveText("Ada");
});

test("the detail form edits the current row", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, SMALL);
  await desk.button(page, "Details").click();
  await desk.cell(page, 1, 0).click();
  const town = page.getByRole("region", { name: "Details" }).getByLabel("town");
  await expect(town).toHaveValue("Wilmslow");
  await town.fill("Bletchley");
  await desk.expectUnsaved(page, 1, 1, "Bletchley");
  await desk.cell(page, 2, 0).click();
  await expect(town).toHaveValue("Arlington");
});

test("a table is renamed, gets rules that the server keeps, and is deleted", async ({ page, server, newProfile }) => {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, SMALL);
  await desk.more(page, "Rename");
  await page.getByLabel("Name", { exact: true }).and(page.getByRole("textbox")).fill("Pioneers");
  await page.keyboard.press("Enter");
  await expect(page).toHaveTitle("Pioneers – Desk");

  await desk.cell(page, 0, 1).click();
  await desk.more(page, "Column rules");
  await page.getByLabel("Type").selectOption("One of a list");
  await page.getByLabel("Choices").fill("London\nWilmslow");
  await page.getByLabel("Required").check();
  await desk.button(page, "Apply").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(page.getByRole("link", { name: "Pioneers" }).last()).toHaveAccessibleDescription("");
  const other = await newProfile();
  await desk.signIn(other, server.url);
  await desk.openTable(other, server.url, "Pioneers");
  await expect(desk.cell(other, 2, 1)).toHaveAccessibleDescription("Choose one from the list.");
  await desk.cell(other, 0, 1).press("Delete");
  await expect(desk.cell(other, 0, 1)).toHaveAttribute("aria-invalid", "true");
  await desk.save(other);
  await expect(other.getByRole("main")).toContainText("refused");
  await expect(desk.cell(other, 0, 1)).toHaveText("London");

  // The answer comes only after the news that the table is gone.
  await page.route(`**/api/collections/${desk.tableId(page)}`, async (route) => {
    const response = await route.fetch();
    await expect(page.getByRole("grid")).toHaveCount(0);
    await route.fulfill({ response });
  });
  await desk.more(page, "Delete table");
  await desk.button(page, "Delete for good").click();
  await expect(page).toHaveTitle("New table – Desk");
  await expect(other.getByRole("grid")).toHaveCount(0);
});

test("a large shared table shows its first rows while the rest arrives", async ({ page, server, newProfile }) => {
  await desk.register(page, server.url);
  await desk.button(page, "Make a sample table").click();
  await expect(desk.button(page, "Share")).toBeVisible();
  const other = await newProfile();
  let release = () => {};
  const held = new Promise<void>((done) => (release = done));
  await other.route("**/chunks/2", (route) => held.then(() => route.continue()));
  await desk.signIn(other, server.url);
  await desk.openTable(other, server.url, "Sample");
  await desk.saveCell(other, 0, 1, "early");
  await expect(desk.cell(page, 0, 1)).toHaveText("early");
  await desk.button(other, "Export CSV").click();
  await expect(other.getByText("Waiting for the rows that are still to come")).toBeVisible();
  await desk.button(other, "Cancel").click();
  await desk.scrollTo(other, "bottom");
  await expect(other.getByText("Loading…").first()).toBeVisible();
  release();
  await expect(desk.cell(other, 9_999, 0)).toHaveText("10000");
});

test("a page whose code fails to load says so, and can be tried again", async ({ page, staticHost }) => {
  await page.route("**/split_later.wasm", (route) => route.abort());
  await page.goto(staticHost);
  await desk.button(page, "Make a sample table").click();
  await expect(page.getByText("could not be loaded")).toBeVisible();
  await page.unrouteAll();
  await desk.button(page, "Try again").click();
  await expect(desk.cell(page, 0, 0)).toHaveText("00001");
});

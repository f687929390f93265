// The gallery's grid over 10,000,000 rows that a server sorts and filters.
import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { header, menu, press } from "./support/grid.ts";

const CHECKBOX = 0;
const NUMBER = 1;
const TOWN = 3;
const NOTE = 5;
const ACTIONS = 6;

const grid = (page: Page) => page.getByRole("grid");
const output = (page: Page, name: string) => page.getByRole("status", { name });
const requests = async (page: Page) => Number(await output(page, "Requests").textContent());

async function settled(page: Page): Promise<void> {
  await expect(page.locator("[role=grid]:not([aria-busy])")).toBeVisible();
  await expect(page.getByText("Loading…").filter({ visible: true })).toHaveCount(0);
}

async function open(page: Page, host: string, parameters = ""): Promise<void> {
  await page.goto(`${host}/gallery/remote-grid/${parameters}`);
  await settled(page);
}

test("a sort, a filter and a jump to the end each cost at most 3 requests", async ({ page, staticHost }) => {
  await open(page, staticHost);
  await expect(grid(page)).toHaveAttribute("aria-rowcount", "10000001");
  const steps = {
    jump: async () => {
      await desk.cell(page, 0, NUMBER).click();
      await press(page, "Control+ArrowDown");
      await expect(desk.cell(page, 9_999_999, NUMBER)).toBeFocused();
    },
    sort: async () => {
      await menu(page, "Order", "Sort descending");
      await expect(desk.cell(page, 0, NUMBER)).toHaveText("10000000");
      await expect(desk.cell(page, 0, NUMBER)).toBeInViewport();
    },
    scroll: async () => {
      await desk.scrollTo(page, "bottom");
      await expect(desk.cell(page, 9_999_999, NUMBER)).toHaveText("1");
    },
    filter: async () => {
      await menu(page, "Town");
      await page.keyboard.type("bergen\n");
      await expect(grid(page)).not.toHaveAttribute("aria-rowcount", "10000001");
      await expect(desk.cell(page, 0, TOWN)).toHaveText("Bergen");
    },
  };
  for (const [name, step] of Object.entries(steps)) {
    const before = await requests(page);
    await step();
    await settled(page);
    expect((await requests(page)) - before, name).toBeLessThanOrEqual(3);
  }
});

test("the query is in the address, which can be bookmarked, and Back undoes it", async ({ page, context, staticHost }) => {
  await open(page, staticHost, "?other=kept&sort=unknown.asc");
  await menu(page, "Order", "Sort descending");
  await menu(page, "Town");
  await page.getByRole("checkbox", { name: "(all)" }).uncheck();
  await page.getByRole("checkbox", { name: /^Lyon [\d,]+$/ }).check();
  await expect(page).toHaveURL(/\?other=kept&sort=number\.desc&town\.in=Lyon$/);

  const bookmark = await context.newPage();
  await bookmark.goto(page.url());
  await expect(desk.cell(bookmark, 0, TOWN)).toHaveText("Lyon");
  await expect(header(bookmark, "Order")).toHaveAttribute("aria-sort", "descending");
  expect(await requests(bookmark)).toBe(1);

  await header(bookmark, "Order").click();
  await expect(bookmark).toHaveURL(/\?other=kept&town\.in=Lyon$/);
  await desk.button(bookmark, "Town: Lyon").click();
  await expect(desk.cell(bookmark, 0, NUMBER)).toHaveText("1");
  await bookmark.goBack();
  await expect(desk.button(bookmark, "Town: Lyon")).toBeVisible();
  await bookmark.goBack();
  await expect(header(bookmark, "Order")).toHaveAttribute("aria-sort", "descending");
});

test("unsaved edits stay with their keys through queries and a reload, while their rows are not loaded", async ({ page, staticHost }) => {
  await open(page, staticHost);
  await desk.edit(page, 1, NOTE, "second");
  await menu(page, "Order", "Sort descending");
  await expect(desk.cell(page, 1, NUMBER)).toHaveText("9999999");
  await expect(desk.cell(page, 1, NOTE)).toHaveText("");
  await desk.startTyping(page, 0, NOTE, "last");
  await page.reload();
  await desk.expectUnsaved(page, 0, NOTE, "last");
  await expect(output(page, "Unsaved notes")).toHaveText("2");

  await desk.cell(page, 2, NOTE).click();
  await desk.button(page, "Save").click();
  await expect(desk.cell(page, 2, NOTE)).toBeFocused();
  await settled(page);
  await desk.scrollTo(page, "bottom");
  await expect(desk.cell(page, 9_999_998, NOTE)).toHaveText("second");
  await expect(output(page, "Unsaved notes")).toHaveText("0");
});

test("a failure shows its cause in place of the old rows, and can be tried again", async ({ page, staticHost }) => {
  await open(page, staticHost);
  await page.getByLabel("Let requests fail").check();
  await menu(page, "Order", "Sort descending");
  await expect(grid(page)).toContainText("The server cannot be reached.");
  await expect(page.getByRole("gridcell")).toHaveCount(0);
  await desk.button(page, "Export").click();
  await expect(page.getByRole("alert")).toHaveText("The rows could not be read. The server cannot be reached.");
  await page.getByLabel("Let requests fail").uncheck();
  await desk.button(page, "Try again").click();
  await expect(desk.cell(page, 0, NUMBER)).toHaveText("10000000");
});

test("an export reads the view in pages, with progress, and can be cancelled", async ({ page, staticHost }) => {
  await open(page, staticHost);
  await desk.button(page, "Export").click();
  await expect(page.getByText(/^\d+,000 of 10,000,000 rows$/)).toBeVisible();
  await desk.button(page, "Cancel").click();
  await expect(page.getByRole("progressbar")).toHaveCount(0);
  const before = await requests(page);
  await desk.edit(page, 0, NOTE, "=unsaved");
  await menu(page, "Amount");
  await page.getByLabel("To", { exact: true }).fill("5");
  await press(page, "Enter");
  await expect(grid(page)).toHaveAttribute("aria-rowcount", "5001");

  const lines = (await desk.exported(page, "Export")).trimEnd().split("\r\n");
  expect(lines.slice(0, 2)).toEqual(["\ufeffOrder,Customer,Town,Amount,Note,Due", "1,Abara Bakery,Bergen,5.00,'=unsaved,2027-01-01"]);
  expect(new Set(lines).size).toBe(5_001);
  expect((await requests(page)) - before).toBe(1 + 5);
});

test("a print reads its rows first", async ({ page, staticHost }) => {
  await open(page, staticHost);
  await page.evaluate(() => (window.print = () => (document.title = document.querySelector("caption")!.textContent)));
  await desk.cell(page, 0, NUMBER).press("Control+p");
  await expect(page).toHaveTitle("Only rows 1 to 5,000 of 10,000,000 are printed.");
  await expect(page.locator("tbody tr").last()).toContainText("5000");
});

test("checkboxes are kept by key, and all that match are selected only until the filters change", async ({ page, staticHost }) => {
  await open(page, staticHost);
  const box = (row: number) => desk.cell(page, row, CHECKBOX).getByRole("checkbox");
  const all = page.getByRole("checkbox", { name: "Select all that match" });
  await box(0).check();
  await box(2).click({ modifiers: ["Shift"] });
  await press(page, "ArrowDown", "Space");
  await expect(page.getByText("2 selected")).toBeVisible();
  await expect(all).toBeChecked({ indeterminate: true });
  await menu(page, "Order", "Sort descending");
  await expect(box(0)).not.toBeChecked();
  await desk.scrollTo(page, "bottom");
  await expect(box(9_999_997)).toBeChecked();

  await all.click();
  await page.getByRole("searchbox").fill("abara books");
  await expect(grid(page)).toHaveAttribute("aria-rowcount", /^\d{6}$/);
  await all.check();
  await box(1).uncheck();
  const matching = Number(await grid(page).getAttribute("aria-rowcount")) - 1;
  await page.reload();
  await expect(page.getByText(`${(matching - 1).toLocaleString("en-US")} selected`)).toBeVisible();
  await desk.button(page, "Clear filters").click();
  await expect(page.getByText(/\d selected/)).toHaveCount(0);
  await expect(page.getByRole("searchbox")).toHaveValue("");
});

test("Enter presses the button in a read-only cell, and else opens its row, as a double click does", async ({ page, staticHost }) => {
  await open(page, staticHost);
  await desk.cell(page, 1, NOTE).click();
  await press(page, "ArrowRight");
  await desk.cell(page, 1, ACTIONS).getByRole("button").evaluate((button) => button.addEventListener("click", () => (document.title = "pressed")));
  await press(page, "Enter");
  await expect(page).toHaveTitle("pressed");
  await expect(output(page, "Opened")).toHaveText("2");
  await desk.cell(page, 2, TOWN).press("Enter");
  await expect(output(page, "Opened")).toHaveText("3");
  await desk.cell(page, 3, TOWN).dblclick();
  await expect(output(page, "Opened")).toHaveText("4");
});

test("a column offers only the sort and the filter that it allows, and columns come and go", async ({ page, staticHost }) => {
  await open(page, staticHost, "?due.from=2027-12-01&note.has=ignored");
  await expect(desk.button(page, "Due: >= 12/01/2027")).toBeVisible();
  await header(page, "Note").click();
  await menu(page, "Note");
  await expect(page.getByRole("menuitem")).toHaveText(["Freeze up to here", "Move earlier", "Move later", "Hide", "Clear all filters"]);
  await expect(page.getByRole("dialog").getByRole("textbox")).toHaveCount(0);
  expect(await requests(page)).toBe(1);

  await page.getByLabel("Show when due").uncheck();
  await expect(grid(page)).toHaveAttribute("aria-colcount", "7");
  await expect(grid(page)).toHaveAttribute("aria-rowcount", "10000001");
});

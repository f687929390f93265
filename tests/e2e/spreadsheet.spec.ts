// What people who know Excel or Google Sheets expect of a grid. core/tests has the commands alone.
import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { STOCK, expectColumn, header, menu, middleOf, press } from "./support/grid.ts";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const selected = (page: Page) => page.getByRole("gridcell", { selected: true });
const editor = (page: Page) => page.getByRole("grid").getByRole("textbox");
const copy = (page: Page, text: string) => page.evaluate((text) => navigator.clipboard.writeText(text), text);

/** A table whose cells name their row and column. */
function table(rows: number, columns: number): string {
  const line = (row: number) => Array.from({ length: columns }, (_, column) => `r${row}c${column}`).join();
  return Array.from({ length: rows + 1 }, (_, row) => line(row - 1)).join("\n");
}

test("a range that a sort has scattered clears, and Delete rows takes only a record that was selected", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.cell(page, 0, 0).click();
  await press(page, "Shift+ArrowDown", "Shift+ArrowDown", "Alt+ArrowDown");
  // The cursor's own row stays where it is.
  await desk.button(page, "Sort descending").click();
  await expectColumn(page, 0, ["Zoë", "Émile", "Alan", "ada"]);
  await expect(selected(page)).toHaveCount(0);
  await desk.button(page, "Delete rows").click();
  await desk.save(page);
  await expectColumn(page, 0, ["Émile", "Alan", "ada"]);
});

test("the cursor stays with its record through a sort of a long table, and undo finds its cell", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.button(page, "Make a sample table").click();
  await desk.edit(page, 0, 1, "changed");
  await press(page, "Home", "Alt+ArrowDown");
  await desk.button(page, "Sort descending").click();
  await expect(desk.cell(page, 0, 0)).toHaveText("10000");
  await expect(desk.cell(page, 9_998, 0)).toBeFocused();
  await press(page, "Control+Home", "Control+z");
  await expect(desk.cell(page, 9_999, 1)).toBeFocused();
  await expect(desk.cell(page, 9_999, 1)).toBeInViewport();
  await expect(desk.button(page, "Save")).toBeDisabled();
});

test("an edit that was taken back is no step to undo, and each finished edit is one", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.startTyping(page, 0, 1, "oops");
  await press(page, "Escape", "Control+z");
  await expect(desk.cell(page, 0, 1)).toHaveText("Örebro");
  await desk.edit(page, 0, 1, "one");
  await desk.edit(page, 0, 1, "two");
  await press(page, "Control+End", "Control+z");
  await expect(desk.cell(page, 0, 1)).toHaveText("one");
  await expect(desk.cell(page, 0, 1)).toBeFocused();
});

test("shortcuts work on a Russian layout, Alt with a letter opens no editor, and Alt+Enter breaks a line", async ({ page, context, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.startTyping(page, 0, 1, "two");
  await press(page, "Alt+Enter");
  await page.keyboard.type("lines\n");
  expect(await desk.cell(page, 0, 1).textContent()).toBe("two\nlines");

  const devtools = await context.newCDPSession(page);
  const CTRL = 2;
  await devtools.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key: "я", code: "KeyZ", modifiers: CTRL });
  await expect(desk.cell(page, 0, 1)).toHaveText("Örebro");
  await press(page, "Alt+q");
  await expect(desk.cell(page, 0, 1)).toBeFocused();
  await expect(editor(page)).toHaveCount(0);
});

test("a composition or an emoji with no key before it starts an edit, which is kept from its first letter", async ({ page, context, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  const devtools = await context.newCDPSession(page);
  const compose = (text: string) => devtools.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });

  await desk.cell(page, 0, 1).click();
  await compose("と");
  await compose("とう");
  await page.keyboard.insertText("東京");
  await page.keyboard.type(" 23\n");
  await desk.expectUnsaved(page, 0, 1, "東京 23");

  await page.keyboard.insertText("🙂");
  await expect(editor(page)).toHaveValue("🙂");
  await press(page, "Enter");
  await compose("か");
  await page.keyboard.insertText("蚊");
  await press(page, "Escape");
  await expect(desk.cell(page, 2, 1)).toHaveText("Zürich");

  await compose("ㅎ");
  await compose("하");
  await expect(desk.cell(page, 2, 1)).toHaveText("하", { useInnerText: true });
  await page.reload();
  await expectColumn(page, 1, ["東京 23", "🙂", "하", "Oslo"]);
});

test("a copied cell reaches a field in the page as it is, and a spreadsheet with its guard", async ({ page, staticHost }) => {
  const phone = "+1 (555) 123-4567";
  await desk.importTable(page, staticHost, `name,phone\nAda,${phone}\n"two\nlines",${phone}\n`);
  await desk.cell(page, 1, 1).click();
  await press(page, "Control+c");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`'${phone}`);
  await press(page, "Control+Home", "Control+f", "Control+v");
  await expect(page.getByRole("textbox", { name: "Find" })).toHaveValue(phone);
  await expect(page.getByRole("search")).toContainText("Row 2");

  await desk.cell(page, 1, 0).click();
  await press(page, "Control+c");
  await desk.more(page, "Rename");
  await press(page, "Control+a", "Control+v");
  await expect(page.getByRole("dialog").getByRole("textbox")).toHaveValue("two lines");
});

test("one cell from Excel is pasted into an editor without its line end, and an unpaired quote joins no rows", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await copy(page, "Paris\r\n");
  await desk.startTyping(page, 0, 1, "In ");
  await press(page, "Control+v");
  await expect(editor(page)).toHaveValue("In Paris");
  await press(page, "Enter");
  await copy(page, '"Big\t1\r\nnail 5"\t2\r\n');
  await press(page, "Control+v");
  await expectColumn(page, 1, ["In Paris", '"Big', 'nail 5"', "Oslo"]);
});

test("a drag that rests at an edge scrolls steadily, in all four directions", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, table(400, 60));
  const grid = page.getByRole("grid");
  await grid.evaluate((grid) => grid.scrollTo(2_500, 5_000));
  const box = (await grid.boundingBox())!;
  const middle = await middleOf(grid);
  const edges = [
    ["scrollTop", 1, { y: box.y + box.height - 4 }],
    ["scrollTop", -1, { y: box.y + 10 }],
    ["scrollLeft", 1, { x: box.x + box.width - 2 }],
    ["scrollLeft", -1, { x: box.x + 20 }],
  ] as const;
  for (const [axis, sign, edge] of edges) {
    const scrolled = () => grid.evaluate((grid, axis) => grid[axis], axis);
    const before = await scrolled();
    const to = { ...middle, ...edge };
    await page.mouse.move(middle.x, middle.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y);
    await expect.poll(async () => ((await scrolled()) - before) * sign).toBeGreaterThan(700);
    await page.mouse.up();
    // What was in the middle has scrolled past, so the range reaches there from the edge.
    const isSelected = ({ x, y }: typeof middle) => document.elementFromPoint(x, y)?.ariaSelected;
    await expect.poll(() => page.evaluate(isSelected, middle)).toBe("true");
  }
});

test("Page Down turns the view with the cursor, and a copy leaves the view at the range's far end", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, table(400, 2));
  await desk.cell(page, 3, 0).click();
  const height = async () => (await page.locator(":focus").boundingBox())!.y;
  const before = await height();
  await press(page, "PageDown", "PageDown");
  await expect(desk.cell(page, 3, 0)).toHaveCount(0);
  expect(await height()).toBe(before);
  await press(page, "Control+Shift+End", "Control+c");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain("r399c1");
  await expect(desk.cell(page, 399, 1)).toBeInViewport();
});

test("a row's number selects the row, and Shift+Space and Ctrl+Space the row and the column", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  const number = { position: { x: 30, y: 16 } };
  await page.locator('[data-row="1"]').click(number);
  await expect(selected(page)).toHaveText(["ada", "Oslo", "9"]);
  await page.locator('[data-row="2"]').click({ ...number, modifiers: ["Shift"] });
  await expect(selected(page)).toHaveCount(6);
  await page.getByRole("row").first().click(number);
  await expect(selected(page)).toHaveCount(12);

  await desk.cell(page, 3, 1).click();
  await press(page, "Shift+Space");
  await expect(selected(page)).toHaveText(["Émile", "Oslo", "100"]);
  await press(page, "Escape", "Control+Space");
  await expect(selected(page)).toHaveText(["Örebro", "Oslo", "Zürich", "Oslo"]);
  await expect(desk.cell(page, 3, 1)).toBeFocused();
});

test("a cell shows that it has more than fits, a Hebrew one shows its start, and the editor grows", async ({ page, staticHost }) => {
  const hebrew = `שלום ${"עולם ".repeat(30)}`;
  await desk.importTable(page, staticHost, `note,n\n"one\ntwo",1\n${hebrew},2\n${"long ".repeat(120)},3\n`);
  expect(await desk.cell(page, 0, 0).evaluate((cell) => getComputedStyle(cell, "::before").content)).toContain("↵");
  await expect(desk.cell(page, 2, 0)).toHaveCSS("text-overflow", "ellipsis");
  const showsFirstLetter = (cell: Element) => {
    const range = new Range();
    range.setStart(cell.firstChild!, 0);
    range.setEnd(cell.firstChild!, 1);
    const letter = range.getBoundingClientRect();
    return cell.getBoundingClientRect().left <= letter.left && letter.right <= cell.getBoundingClientRect().right;
  };
  expect(await desk.cell(page, 1, 0).evaluate(showsFirstLetter)).toBe(true);

  await desk.cell(page, 2, 0).dblclick();
  await press(page, "Alt+Enter");
  await page.keyboard.type("end");
  const hidden = await editor(page).evaluate((area) => [area.scrollHeight - area.clientHeight, area.scrollWidth - area.clientWidth]);
  expect(hidden).toEqual([0, 0]);
  expect((await editor(page).boundingBox())!.height).toBeGreaterThan(80);
  await expect(editor(page)).toBeInViewport({ ratio: 1 });
});

test("an editor in the last row in view grows upwards, and keeps the caret in view when it can grow no more", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, table(100, 2));
  await desk.cell(page, 0, 0).click();
  await press(page, "Control+End", "F2", "Alt+Enter", "Alt+Enter", "Alt+Enter");
  await expect(editor(page)).toBeInViewport({ ratio: 1 });
  await copy(page, "line\n".repeat(150) + "last");
  await press(page, "Control+v");
  await expect(editor(page)).toHaveValue(/^r99c1\n\n\nline\n[^]*last$/);
  await expect(editor(page)).toBeInViewport({ ratio: 1 });
  expect(await editor(page).evaluate((area) => area.scrollHeight - area.clientHeight - area.scrollTop)).toBeLessThan(2);
});

test("after a toolbar's Save, Undo or Discard, the keys go on working in the grid", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.edit(page, 0, 1, "saved");
  await desk.save(page);
  await page.keyboard.type("undone\n");
  await desk.button(page, "Undo").click();
  await press(page, "ArrowDown");
  await page.keyboard.type("discarded\n");
  await desk.expectUnsaved(page, 2, 1, "discarded");
  await desk.button(page, "Discard").click();
  await expect(desk.cell(page, 3, 1)).toBeFocused();
  await desk.exported(page);
  await expect(desk.cell(page, 3, 1)).toBeFocused();
  await page.keyboard.type("last\n");
  await expectColumn(page, 1, ["saved", "Oslo", "Zürich", "last"]);
});

test("a column's edge stays under the pointer after a drag past its least width, and a double click fits it", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  const edge = header(page, "town").locator("i");
  const start = await middleOf(edge);
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x - 250, start.y, { steps: 5 });
  await page.mouse.move(start.x + 100, start.y, { steps: 5 });
  await page.mouse.up();
  expect((await middleOf(edge)).x).toBeCloseTo(start.x + 100, -1);

  await desk.edit(page, 0, 1, "a town with a name that is much longer than its column");
  await edge.dblclick();
  await expect.poll(async () => (await header(page, "town").boundingBox())!.width).toBeGreaterThan(300);
  expect(await desk.cell(page, 0, 1).evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
});

test("a print has the rows of the view, up to a limit that it states", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, table(5_300, 2));
  await desk.edit(page, 1, 1, "<b>unsaved");
  await page.emulateMedia({ media: "print" });
  const printed = page.getByRole("table");
  await expect(printed.locator("caption")).toHaveText("Only rows 1 to 5,000 of 5,300 are printed.");
  await expect(printed.locator("tbody tr").nth(1).locator("td")).toHaveText(["r1c0", "<b>unsaved"]);
  await expect(page.getByRole("grid")).toBeHidden();

  await page.emulateMedia({ media: null });
  await menu(page, "r-1c0");
  await page.keyboard.type("r12\n");
  await expect(page.getByText("111 of 5,300 rows")).toBeVisible();
  const pages = (await page.pdf()).toString("latin1").match(/\/Type\s*\/Page\b/g);
  expect(pages?.length).toBeGreaterThan(1);
  expect(pages?.length).toBeLessThan(6);
  await expect(page.locator("table")).toHaveCount(0);
});

test("a filter lists a column's values with their counts or takes a range, and the bar takes it off", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await menu(page, "town");
  await expect(page.getByRole("group", { name: "Values" }).locator("label")).toHaveText(["(all)", "Örebro1", "Oslo2", "Zürich1"]);
  await press(page, "Tab", "Tab");
  await expect(desk.button(page, "Sort ascending")).toBeFocused();
  await press(page, "ArrowUp", "Space");
  await expect(page.getByRole("checkbox", { name: "Zürich" })).not.toBeChecked();
  await menu(page, "count");
  await page.getByLabel("From").fill("10");
  await expectColumn(page, 0, ["Zoë", "Émile"]);
  await page.reload();
  await expect(page.getByText("2 of 4 rows")).toBeVisible();

  await desk.button(page, "count: >= 10").click();
  await expectColumn(page, 0, ["Zoë", "ada", "Émile"]);
  await expect(desk.button(page, "town: not Zürich")).toBeVisible();
  await desk.button(page, "Clear filters").click();
  await expectColumn(page, 0, ["Zoë", "ada", "Alan", "Émile"]);
  await expect(page.locator(".fw-filter-bar")).toBeHidden();
});

test.describe("by touch", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

  test("a range is made by its handle, or by resting on a cell and then moving", async ({ page, context, staticHost }) => {
    await desk.importTable(page, staticHost, table(100, 2));
    const devtools = await context.newCDPSession(page);
    const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...touchPoints: { x: number; y: number }[]) =>
      devtools.send("Input.dispatchTouchEvent", { type, touchPoints });

    await desk.cell(page, 0, 0).tap();
    await expect(desk.cell(page, 0, 0)).toHaveAttribute("inputmode", "none");
    const box = (await desk.cell(page, 0, 0).boundingBox())!;
    await touch("touchStart", { x: box.x + box.width - 6, y: box.y + box.height - 6 });
    await touch("touchMove", await middleOf(desk.cell(page, 2, 1)));
    await touch("touchEnd");
    await expect(selected(page)).toHaveCount(6);

    await touch("touchStart", await middleOf(desk.cell(page, 6, 0)));
    await expect(desk.cell(page, 6, 0)).toBeFocused();
    await touch("touchMove", await middleOf(desk.cell(page, 4, 0)));
    await touch("touchEnd");
    await expect(selected(page)).toHaveText(["r4c0", "r5c0", "r6c0"]);
    expect(await page.getByRole("grid").evaluate((grid) => grid.scrollTop)).toBe(0);
  });
});

test("the current cell keeps its focus ring while the find bar has the focus", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, "a,b\nx,y\n");
  const cell = desk.cell(page, 0, 1);
  await cell.click();
  await press(page, "Control+f");
  await expect(page.getByRole("textbox", { name: "Find" })).toBeFocused();
  await expect(cell).toHaveCSS("outline-width", "2px");
  await press(page, "Escape");
  await desk.button(page, "Details").focus();
  await expect(cell).toHaveCSS("outline-width", "1px");
});

test("a frozen cell hides those that scroll under it, until it is frozen no more", async ({ page, staticHost }) => {
  const transparent = "rgba(0, 0, 0, 0)";
  await desk.importTable(page, staticHost, "a,b\nx,y\n");
  await menu(page, "a", "Freeze up to here");
  await expect(desk.cell(page, 0, 0)).not.toHaveCSS("background-color", transparent);
  await expect(desk.cell(page, 0, 1)).toHaveCSS("background-color", transparent);
  await menu(page, "a", "Unfreeze");
  await expect(desk.cell(page, 0, 0)).toHaveCSS("background-color", transparent);
});

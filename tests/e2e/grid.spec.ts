import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { STOCK, expectColumn, header, menu, press } from "./support/grid.ts";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function openInBoth(page: Page, other: Page, url: string): Promise<void> {
  await desk.register(page, url);
  await desk.importTable(page, url, STOCK);
  await desk.signIn(other, url);
  await desk.openTable(other, url);
}

test("a range is copied, cut and pasted as spreadsheets do, and a paste is one step to undo", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.cell(page, 0, 0).click();
  await press(page, "Shift+ArrowDown", "Shift+ArrowRight", "Control+x");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^Zoë\tÖrebro\r?\nada\tOslo\r?\n$/);
  await expectColumn(page, 1, ["", "", "Zürich", "Oslo"]);
  await press(page, "Control+z");

  await page.evaluate(() => navigator.clipboard.writeText('"two\nlines"\t1\r\nLeeds\t2\r\n'));
  await desk.cell(page, 3, 1).click();
  await press(page, "Control+v");
  await expectColumn(page, 1, ["Örebro", "Oslo", "Zürich", "two lines", "Leeds"]);
  await press(page, "Control+z");
  await expectColumn(page, 2, ["10", "9", "", "100"]);
  await expect(desk.button(page, "Save")).toBeDisabled();
  await press(page, "Control+y");
  await expectColumn(page, 2, ["10", "9", "", "1", "2"]);

  await desk.cell(page, 0, 2).click();
  await press(page, "Control+v");
  await expect(page.getByText("Nothing was pasted")).toHaveRole("alert");
});

test("a drag selects a range to fill down, and Ctrl+arrows stop at the edges of the data", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.cell(page, 0, 2).click();
  for (const row of [1, 3]) {
    await press(page, "Control+ArrowDown");
    await expect(desk.cell(page, row, 2)).toBeFocused();
  }
  await desk.cell(page, 0, 1).dragTo(desk.cell(page, 2, 2));
  await expect(page.getByRole("gridcell", { selected: true })).toHaveCount(6);
  await press(page, "Control+d");
  await expectColumn(page, 2, ["10", "10", "10", "100"]);
});

test("added and deleted rows last through a reload, and are saved", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.cell(page, 1, 0).click();
  await press(page, "Shift+ArrowDown", "Control+Alt+-", "Control+Alt+=");
  await page.keyboard.type("Grace");
  await page.reload();
  await expect(desk.cell(page, 1, 0)).toHaveAccessibleDescription("To be deleted");
  await desk.save(page);
  await expectColumn(page, 0, ["Zoë", "Émile", "Grace"]);
  await page.reload();
  await expectColumn(page, 0, ["Zoë", "Émile", "Grace"]);
});

for (const [locale, towns] of [["de", ["Örebro", "Oslo", "Oslo", "Zürich"]], ["sv", ["Oslo", "Oslo", "Zürich", "Örebro"]]] as const) {
  test.describe(locale, () => {
    test.use({ locale });
    test("rows sort by several columns, in the culture's order and by type", async ({ page, staticHost }) => {
      await desk.importTable(page, staticHost, STOCK);
      await header(page, "name").click();
      await expectColumn(page, 0, ["ada", "Alan", "Émile", "Zoë"]);
      await header(page, "town").click();
      await menu(page, "count", "Then by this, descending");
      await expectColumn(page, 1, [...towns]);
      await expectColumn(page, 2, locale === "de" ? ["10", "100", "9", ""] : ["100", "9", "", "10"]);
      await expect(header(page, "count")).toHaveAttribute("aria-sort", "descending");
    });
  });
}

test("an edit under a sort and a filter changes the record that was shown, and its row stays", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await openInBoth(page, other, server.url);
  await menu(page, "count", "Sort descending");
  await menu(page, "town");
  await page.keyboard.type("OSL\n");
  await expectColumn(page, 0, ["Émile", "ada"]);
  await expect(page.getByText("2 of 4 rows")).toBeVisible();

  await desk.startTyping(page, 1, 1, "Ber");
  await desk.cell(other, 0, 0).click();
  await desk.button(other, "Delete rows").click();
  await desk.save(other);
  await expect(page.getByText("2 of 3 rows")).toBeVisible();
  await expectColumn(page, 0, ["Émile", "ada"]);
  await page.keyboard.type("gen\n");
  expect(await desk.exported(page, "Export view")).toBe("\ufeffname,town,count\r\nÉmile,Oslo,100\r\nada,Bergen,9\r\n");
  await desk.save(page);
  await expectColumn(other, 1, ["Bergen", "Zürich", "Oslo"]);
});

test("a wide table builds only the columns in view, and its layout is remembered", async ({ page, context, staticHost }) => {
  const line = (start: string) => Array.from({ length: 1_000 }, (_, column) => `${start}${column}`).join();
  await desk.importTable(page, staticHost, [line("t"), line("a"), line("b")].join("\n"));
  await menu(page, "t1", "Hide");
  await header(page, "t2").locator("span").dragTo(header(page, "t0"));
  await menu(page, "t2", "Freeze up to here");
  const { width } = (await header(page, "t2").boundingBox())!;
  await header(page, "t2").locator("i").hover();
  await page.mouse.down();
  await page.mouse.move((await header(page, "t2").boundingBox())!.x + width + 37, 200);
  await page.mouse.up();

  const again = await context.newPage();
  await again.goto(page.url());
  await expect(again.getByRole("grid")).toHaveAttribute("aria-colcount", "999");
  await desk.cell(again, 0, 1).press("End");
  await expect(desk.cell(again, 0, 998)).toHaveText("a999");
  await expect(desk.cell(again, 0, 998)).toBeInViewport({ ratio: 0.95 });
  await expect(desk.cell(again, 0, 0)).toHaveText("a2");
  await expect(desk.cell(again, 0, 0)).toBeInViewport({ ratio: 0.95 });
  expect((await header(again, "t2").boundingBox())!.width).toBeCloseTo(width + 40, -1);
  expect(await again.getByRole("gridcell").count()).toBeLessThan(30);
});

test("find and F8 reach rows that were never built", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.button(page, "Make a sample table").click();
  await desk.cell(page, 0, 0).click();
  await press(page, "Control+f");
  await page.getByRole("textbox", { name: "Find" }).fill("09876");
  await expect(page.getByRole("search")).toContainText("Row 9,877");
  await press(page, "Escape");
  await expect(desk.cell(page, 9_875, 0)).toBeFocused();
  await desk.edit(page, 9_875, 3, "many");
  await press(page, "Control+Home", "F8");
  await expect(desk.cell(page, 9_875, 3)).toBeFocused();
  await expect(desk.cell(page, 9_875, 3)).toHaveAccessibleDescription("Unsaved. Enter a number.");
});

test("each kind has its editor, and templates follow their rows", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/data-grid/`);
  await desk.startTyping(page, 0, 0, "x");
  await expect(desk.cell(page, 0, 0)).toHaveText("1");
  await desk.edit(page, 0, 2, "1000");
  await expect(desk.cell(page, 0, 2)).toHaveAttribute("aria-invalid", "true");
  await desk.startTyping(page, 0, 3, "Turin");
  await expect(page.getByRole("combobox", { name: "Store" })).toHaveValue("Turin");
  await press(page, "Tab", "F2");
  await desk.cell(page, 0, 4).locator("[type=date]").fill("2027-01-31");
  await press(page, "Tab", "Space", "ArrowRight", "Enter", "ArrowRight", "ArrowRight", "Enter");
  for (const [column, text] of [[4, "2027-01-31"], [5, "true"], [6, "★★★"]] as const) await desk.expectUnsaved(page, 0, column, text);
  await desk.scrollTo(page, "bottom");
  await expect(desk.cell(page, 999_999, 6)).toHaveText("★★★★");
});

test("an input method composes in a cell, and its Enter does not end the edit", async ({ page, context, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.cell(page, 0, 1).click();
  const devtools = await context.newCDPSession(page);
  await devtools.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key: "Process", windowsVirtualKeyCode: 229 });
  await devtools.send("Input.imeSetComposition", { text: "とう", selectionStart: 2, selectionEnd: 2 });
  await devtools.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key: "Enter", windowsVirtualKeyCode: 229 });
  await devtools.send("Input.insertText", { text: "東京" });
  await press(page, "Enter");
  await desk.expectUnsaved(page, 0, 1, "東京");
});

test("a colleague's changes never turn typing, or its Escape, against another text", async ({ page, server, newProfile }) => {
  const other = await newProfile();
  await openInBoth(page, other, server.url);
  await desk.startTyping(page, 0, 1, "cancelled");
  await desk.edit(other, 0, 1, "Lund");
  await desk.saveCell(other, 0, 2, "11");
  await expect(desk.cell(page, 0, 2)).toHaveText("11");
  await press(page, "Escape");
  await expect(desk.cell(page, 0, 1)).toHaveText("Lund");
  await expect(desk.button(page, "Save")).toBeDisabled();

  const deleteFirstRow = async () => {
    await desk.cell(other, 0, 0).click();
    await desk.button(other, "Delete rows").click();
    await desk.save(other);
  };
  await desk.startTyping(page, 0, 1, "Ber");
  await deleteFirstRow();
  await expect(page.getByText("The row that you were editing has gone")).toBeVisible();
  await page.keyboard.type("gen");
  await expectColumn(page, 1, ["Oslo", "Zürich", "Oslo"]);
  await desk.save(page);
  await expect(page.getByRole("alert").filter({ hasText: "deleted the record" })).toContainText("“Ber”");

  await desk.button(page, "Details").click();
  await desk.cell(page, 1, 0).click();
  await page.getByRole("region", { name: "Details" }).getByLabel("town").fill("Ba");
  await deleteFirstRow();
  await expect(page.getByText("2 rows")).toBeVisible();
  await page.keyboard.type("sel");
  await expectColumn(page, 1, ["Basel", "Oslo"]);
});

test("a sort and a filter heed unsaved text", async ({ page, staticHost }) => {
  await desk.importTable(page, staticHost, STOCK);
  await desk.edit(page, 2, 1, "Bergen");
  await header(page, "town").click();
  await expectColumn(page, 1, ["Bergen", "Örebro", "Oslo", "Oslo"]);
  await menu(page, "town");
  await page.keyboard.type("berg");
  await expectColumn(page, 0, ["Alan"]);
});

// The paths that matter most, in Firefox and in WebKit. tests/e2e walks them, and many more, in Chromium.
import { expect } from "@playwright/test";
import { mkdirSync, writeFileSync } from "node:fs";
import { By, Key } from "selenium-webdriver";
import { collated, lastCells, textTables } from "../e2e/support/collation.ts";
import { PASSWORD } from "../e2e/support/desk.ts";
import { listening } from "../e2e/support/hosts.ts";
import { read, tables } from "../e2e/support/tables.ts";
import { type Browser, button, cell, labelled } from "./browser.ts";
import { test } from "./fixtures.ts";

const GRID = By.css("[role=grid]");
const LIST = By.css("[data-fw-list]");
const STATUS = By.css(".fw-sync");
const UNSAVED = By.css(".unsaved");
const TOWNS = "name,town\nAda,London\nAlan,Wilmslow\nGrace,Arlington\n";

async function importTable(user: Browser, url: string, csv: string): Promise<void> {
  const file = test.info().outputPath("table.csv");
  mkdirSync(test.info().outputDir, { recursive: true });
  writeFileSync(file, csv);
  await user.goto(`${url}/`);
  await user.choose(file);
  await user.click(button("Import"));
  await user.expectAttribute(GRID, "aria-rowcount", String(read(csv).length));
}

async function enter(user: Browser, url: string): Promise<void> {
  await user.goto(url);
  await user.typeIn(labelled("Email"), "ada@example.com");
  await user.typeIn(labelled("Password"), PASSWORD, Key.RETURN);
  await user.expectText(STATUS, "Synced");
}

for (const [name, csv] of tables) {
  test(`${name} is imported, edited, reloaded and exported`, async ({ user, staticHost }) => {
    const expected = read(csv);
    const last = expected.length - 2;
    await importTable(user, staticHost, csv);
    await user.typeIn(cell(1, 0), 'saved, "first"', Key.RETURN);
    await user.click(button("Save"));
    await user.expectText(UNSAVED, "");
    await user.scrollToEnd(GRID, "bottom");
    await user.expectText(cell(last, 0), expected[last + 1][0]);
    await user.typeIn(cell(last - 1, 1), "near the end", Key.RETURN);
    await user.scrollToEnd(GRID, "top");
    await user.typeIn(cell(3, 2), "half typ");
    await user.reload();

    await user.expectText(cell(1, 0), 'saved, "first"');
    await user.expectText(cell(3, 2), "half typ");
    await user.expectText(UNSAVED, "2 unsaved changes");
    await user.scrollToEnd(GRID, "bottom");
    await user.expectText(cell(last - 1, 1), "near the end");
    await user.expectInView(cell(last, 0));

    expected[2][0] = 'saved, "first"';
    expected[last][1] = "near the end";
    expected[4][2] = "half typ";
    const rows = read(await user.download(button("Export CSV")));
    expect(rows.length).toBe(expected.length);
    expect(rows.filter((row, at) => JSON.stringify(row) !== JSON.stringify(expected[at]))).toEqual([]);
  });
}

test("what is typed in a form and in a dialog is there after a reload, and Escape discards the dialog's", async ({ user, staticHost }) => {
  await user.goto(`${staticHost}/gallery/form/`);
  await user.typeIn(labelled("Name"), "Ada Lovel");
  await user.typeIn(labelled("Age"), "3x");
  await user.reload();
  await user.expectText(labelled("Name"), "Ada Lovel");
  await user.expectText(labelled("Age"), "3x");

  await user.goto(`${staticHost}/gallery/dialog/`);
  await user.click(button("Settings…"));
  await user.typeIn(labelled("Team"), Key.END, " north");
  await user.reload();
  await user.expectText(labelled("Team"), "Sales north");
  await user.typeIn(labelled("Team"), Key.ESCAPE);
  await user.click(button("Settings…"));
  await user.expectText(labelled("Team"), "Sales");
});

test("an error that appears on blur does not cost the click that caused it", async ({ user, staticHost }) => {
  await user.goto(`${staticHost}/gallery/dialog/`);
  await user.click(button("Settings…"));
  await user.addStyle(".fw-error:not(:empty) { min-height: 10em }");
  await user.typeIn(labelled("Recipient 1"), Key.END, "@");
  await user.click(button("Add a recipient"));
  await user.expectText(labelled("Recipient 2"), "");
});

test("a range of cells is copied and pasted", async ({ user, staticHost }) => {
  await importTable(user, staticHost, TOWNS);
  await user.click(cell(0, 0));
  await user.chord(Key.SHIFT, Key.ARROW_RIGHT);
  await user.chord(Key.CONTROL, "c");
  await user.click(cell(2, 0));
  await user.chord(Key.CONTROL, "v");
  await user.expectText(cell(2, 0), "Ada");
  await user.expectText(cell(2, 1), "London");
  await user.expectText(UNSAVED, "2 unsaved changes");
});

test("text with no key before it starts an edit, a copied cell reaches Find as it is, and a remote grid sorts", async ({ user, staticHost }) => {
  await importTable(user, staticHost, TOWNS);
  await user.click(cell(0, 1));
  await user.run(() => document.execCommand("insertText", false, "+🙂"));
  await user.type("!", Key.RETURN, "next", Key.RETURN);
  await user.expectText(cell(0, 1), "+🙂!");
  await user.expectText(cell(1, 1), "next");

  await user.click(cell(0, 1));
  await user.chord(Key.CONTROL, "c");
  await user.click(button("Find"));
  await user.click(By.css("input[aria-label=Find]"));
  await user.chord(Key.CONTROL, "v");
  await user.expectText(By.css("input[aria-label=Find]"), "+🙂!");

  await user.goto(`${staticHost}/gallery/remote-grid/?sort=number.desc`);
  await user.expectText(cell(0, 1), "10000000");
  await user.click(cell(0, 1));
  await user.chord(Key.CONTROL, Key.ARROW_DOWN);
  await user.expectText(cell(9_999_999, 1), "1");
  await user.click(By.css("[role=columnheader][aria-label=Order] > span"));
  await user.expectText(cell(0, 1), "1");
  await user.expectInView(cell(0, 1));
});

test("the last of a billion rows is reached, and comes back with its text", async ({ user, staticHost }) => {
  const lastRow = By.css("[aria-posinset='1000000000']");
  const lastNote = By.css("[aria-posinset='1000000000'] [aria-label=Note]");
  await user.goto(`${staticHost}/gallery/virtual-list/`);
  await user.expectText(By.css("[aria-posinset='1']"), /Row 1/);
  await user.scrollToEnd(LIST, "bottom");
  await user.expectText(lastRow, /Row 1,000,000,000/);
  await user.expectInView(lastRow);
  await user.typeIn(lastNote, "the end");
  await user.reload();
  await user.expectText(lastNote, "the end");
  await user.expectInView(lastRow);
});

test("a save reaches the server, and shows in another browser", async ({ user, newUser, server }) => {
  await enter(user, `${server.url}/register`);
  await importTable(user, server.url, TOWNS);
  const other = await newUser();
  await enter(other, `${server.url}/sign-in`);
  await other.click(button("table"));
  await other.expectText(cell(1, 1), "Wilmslow");

  await user.typeIn(cell(1, 1), "Bletchley", Key.RETURN);
  await user.click(button("Save"));
  await other.expectText(cell(1, 1), "Bletchley");
  await user.expectText(STATUS, "Synced");
});

test("a server's page hydrates, and its form is kept and sent", async ({ user }) => {
  const [server, url] = await listening("target/ssr/server", ["127.0.0.1:0", "target/ssr"]);
  try {
    await user.goto(`${url}/hosted?note=from+the+server`);
    // Only the browser groups digits.
    await user.expectText(By.css("h1"), "Book among 1,000,000 seats");
    await user.typeIn(labelled("Name"), "Ada");
    await user.reload();
    await user.expectText(labelled("Name"), "Ada");
    await user.click(button("Book"));
    await user.expectText(By.css("main"), /Booked: Ada, from the server,/);
  } finally {
    server.kill();
  }
});

for (const [name, csv] of textTables) {
  test(`${name} sort as Intl.Collator has them`, async ({ user, staticHost }) => {
    await importTable(user, staticHost, csv);
    await user.click(By.css("[role=columnheader][aria-label=name]"));
    await user.expectAttribute(By.css("[role=grid]:not([aria-busy]) [aria-label=name]"), "aria-sort", "ascending");
    await user.click(button("More"));
    expect(lastCells(await user.download(button("Export view")))).toEqual(await user.run(collated, read(csv).slice(1)));
  });
}

test("a fling ends with real cells, and rows are grouped", async ({ user, staticHost }) => {
  await importTable(user, staticHost, ["n,odd", ...Array.from({ length: 3_000 }, (_, row) => `${row},is ${row % 2}`)].join("\n"));
  await user.expectText(cell(0, 0), "0");
  const flung = await user.run(async () => {
    const grid = document.querySelector("[role=grid]")!;
    for (let frame = 0; frame < 8; frame++) {
      grid.scrollTop += 3_200;
      await new Promise(requestAnimationFrame);
    }
    return grid.querySelector(".fw-strips")?.textContent;
  });
  expect(flung).toContain("is 0\nis 1\n");
  await user.expectText(cell(801, 0), "801");
  await user.click(By.css("[role=columnheader][aria-label=odd] button"));
  await user.click(button("Group by this"));
  await user.expectText(cell(1, 0), "is 1 (1,500)");
  await user.click(cell(1, 0));
  await user.expectText(cell(3, 0), "3");
});

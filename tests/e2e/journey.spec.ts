// The whole path: import, edit, reload, sync and export. JOURNEY_TABLE names a second table to run it on.
import type { Page } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { serveFiles } from "./support/hosts.ts";

const generated = Array.from({ length: 30_000 }, (_, n) => `Żółw ${n},"Town, ""${n % 97}""",${n % 7 ? "-1.5" : ""},${String(n).padStart(7, "0")}`);
const tables = new Map([["a generated table", ["name,town,balance,code", ...generated, ""].join("\n")]]);
if (process.env.JOURNEY_TABLE) tables.set(basename(process.env.JOURNEY_TABLE), readFileSync(process.env.JOURNEY_TABLE, "utf8"));

const read = (csv: string): string[][] => parse(csv, { bom: true });

for (const [name, csv] of tables) {
  const original = read(csv);
  const last = original.length - 2;
  const edits: [row: number, column: number, text: string][] = [[last - 1, 1, "near the end"], [1, 0, 'near, "the" top'], [3, 2, "half typ"]];

  async function importEditAndReload(page: Page, url: string): Promise<void> {
    await desk.importTable(page, url, csv);
    await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", String(original.length));
    await desk.scrollTo(page, "bottom");
    await expect(desk.cell(page, last, 0)).toHaveText(original.at(-1)![0]);
    await expect(desk.cell(page, last, 0)).toBeInViewport({ ratio: 0.95 });

    await desk.edit(page, ...edits[0]);
    await desk.scrollTo(page, "top");
    await desk.edit(page, ...edits[1]);
    await desk.startTyping(page, ...edits[2]);
    await page.reload();

    await desk.expectUnsaved(page, ...edits[1]);
    await desk.expectUnsaved(page, ...edits[2]);
    await desk.scrollTo(page, "bottom");
    await desk.expectUnsaved(page, ...edits[0]);
    await expect(page.getByText("3 unsaved changes")).toBeVisible();
  }

  async function expectExportToDifferInTheEditsOnly(page: Page): Promise<void> {
    const expected = original.map((row) => [...row]);
    for (const [row, column, text] of edits) expected[row + 1][column] = text;
    const rows = read(await desk.exported(page));
    expect(rows.length).toBe(expected.length);
    expect(rows.filter((row, at) => JSON.stringify(row) !== JSON.stringify(expected[at]))).toEqual([]);
  }

  test(`${name} goes from a file to three browsers and back`, async ({ page, server, newProfile }) => {
    await desk.register(page, server.url);
    await importEditAndReload(page, server.url);

    const second = await newProfile();
    await desk.signIn(second, server.url);
    await desk.openTable(second, server.url);
    await expect(desk.cell(second, 1, 0)).toHaveText(original[2][0]);
    await desk.save(page);
    await expect(desk.cell(second, 1, 0)).toHaveText(edits[1][2]);
    await expect(desk.cell(second, 3, 2)).toHaveText(edits[2][2]);
    await desk.scrollTo(second, "bottom");
    await expect(desk.cell(second, last - 1, 1)).toHaveText(edits[0][2]);
    await desk.expectStatus(page, "Synced");
    await expect(page.locator("[data-unsaved]")).toHaveCount(0);

    // The first two leave, so that the table can only come from the database.
    await Promise.all([page.close(), second.close()]);
    await server.stop();
    await server.start();
    const third = await newProfile();
    await desk.signIn(third, server.url);
    await desk.openTable(third, server.url);
    await expect(desk.cell(third, 1, 0)).toHaveText(edits[1][2]);
    await expectExportToDifferInTheEditsOnly(third);
  });

  for (const folder of ["", "/team/desk"]) {
    test(`${name} can be edited and exported on a static host at ${folder}/`, async ({ page }) => {
      const host = await serveFiles("dist", folder);
      await importEditAndReload(page, host.url);
      await desk.save(page);
      await page.reload();
      await desk.expectStatus(page, "Saved in this browser only");
      await expect(desk.button(page, "Save")).toBeDisabled();
      await expectExportToDifferInTheEditsOnly(page);
      host.close();
    });
  }
}

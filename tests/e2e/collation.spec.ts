// The engine sorts by keys of its own making. Their order must be that of the browser's collator.
import { collated, lastCells, textTables } from "./support/collation.ts";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { header } from "./support/grid.ts";
import { read } from "./support/tables.ts";

const LOCALES = ["en-US", "de-DE", "sv-SE", "da-DK", "cs-CZ", "hu-HU", "tr-TR", "es-ES", "fr-CA", "lt-LT", "vi-VN", "ja-JP"];

for (const locale of LOCALES) {
  test.describe(locale, () => {
    test.use({ locale });

    for (const [name, csv] of textTables) {
      test(`${name} sort as Intl.Collator has them`, async ({ page, staticHost }) => {
        await desk.importTable(page, staticHost, csv);
        await header(page, "name").click();
        await expect(page.locator("[role=grid]:not([aria-busy]) [aria-sort]")).toBeVisible();
        const rows = read(csv).slice(1);
        const texts = new Map(rows.map((row) => [row.at(-1)!, row[0]]));
        const found = lastCells(await desk.exported(page, "Export view"));
        const expected = await page.evaluate(collated, rows);
        const from = found.findIndex((id, at) => id !== expected[at]);
        const around = (ids: string[]): string[] => (from < 0 ? [] : ids.slice(from, from + 4).map((id) => `${texts.get(id)} ${id}`));
        expect(around(found)).toEqual(around(expected));
        expect(found).toHaveLength(rows.length);
      });
    }
  });
}

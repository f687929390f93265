// The starter, as scripts/outside has built it, and the size budgets.
import { readFileSync } from "node:fs";
import { kilobytes } from "../../bench/size.ts";
import { expect, test } from "./support/fixtures.ts";
import { serveFiles } from "./support/hosts.ts";

for (const origin of ["packages", "git"]) {
  test(`an app built from the ${origin} has a master, a lasting form, a lookup and a million rows`, async ({ page }) => {
    const host = await serveFiles(`target/outside/${origin}`);
    await page.goto(host.url);
    await page.getByLabel("Host").fill("Ada");
    await page.locator("[data-fw-list]").evaluate((list) => (list.scrollTop = list.scrollHeight));
    await page.getByLabel("Seat 1000000").fill("Alan");
    await page.reload();
    await expect(page.getByRole("heading")).toHaveText("Guests of Ada");
    await expect(page.getByLabel("Host")).toHaveValue("Ada");
    await expect(page.getByLabel("Seat 1000000")).toHaveValue("Alan");
    host.close();
  });
}

test("an app that Trunk alone has built reads CSV and workbooks", async ({ page }) => {
  const host = await serveFiles("target/outside/importer");
  await page.goto(host.url);
  await page.locator("input[type=file]").setInputFiles("core/tests/files/office/pound-sign-1252.csv");
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("£5");
  await page.locator("input[type=file]").setInputFiles("core/tests/files/office/percent-format.xlsx");
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("19%");
  await page.getByRole("button", { name: "Import", exact: true }).click();
  await expect(page.getByRole("gridcell")).toHaveText(["A", "19%", "B", "7.5%"]);
  host.close();
});

test("the manual's first example is the starter, in under 100 lines", () => {
  const starter = readFileSync("examples/starter/src/main.rs", "utf8");
  expect(readFileSync("docs/start.md", "utf8")).toContain(starter);
  expect(starter.split("\n").length).toBeLessThan(100);
});

for (const [name, budget] of [["the list page", 95], ["the starter", 220], ["Desk", 600]] as const) {
  test(`${name} can be used after at most ${budget} KB of wasm and JavaScript`, async ({ page }) => {
    expect(await kilobytes(page, name)).toBeLessThanOrEqual(budget);
  });
}

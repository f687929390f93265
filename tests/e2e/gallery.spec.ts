import { readFileSync, readdirSync } from "node:fs";
import { violations } from "./support/axe.ts";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

const names = readdirSync("examples/gallery/src/pages").filter((file) => file !== "mod.rs").map((file) => file.replace(".rs", "").replaceAll("_", "-"));

test("the index links to every page, and each opens by its address with no error or axe finding", async ({ page, server }) => {
  test.slow();
  const problems: string[] = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(`${page.url()} ${message.text()}`));
  await page.goto(`${server.url}/gallery/`);
  for (const name of names) await expect(page.getByRole("main").locator(`a[href="/gallery/${name}"]`)).toBeVisible();
  problems.push(...(await violations(page)));
  for (const name of names) {
    await page.goto(`${server.url}/gallery/${name}`);
    await expect(page.getByRole("region", { name: "Live example" })).not.toBeEmpty();
    await expect(page.getByRole("term").first()).toBeVisible();
    await expect(page.locator("pre")).toContainText("pub fn view()");
    problems.push(...(await violations(page)));
  }
  expect(problems).toEqual([]);
});

test("every page can be left by a link after its controls were used", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/`);
  for (const name of names) {
    await page.getByRole("navigation", { name: "Main" }).locator(`a[href="/gallery/${name}"]`).click();
    await expect(page).toHaveURL(new RegExp(`/${name}$`));
    const live = page.getByRole("region", { name: "Live example" });
    for (const input of (await live.locator("input:not([type]):visible, input[type=text]:visible").all()).slice(0, 1)) await input.fill("5");
    for (const list of await live.locator("[data-fw-list]").all()) await list.evaluate((list) => list.scrollBy(500, 500));
    for (const button of (await live.getByRole("button", { disabled: false }).all()).slice(0, 1)) {
      const opensDialog = (await button.getAttribute("aria-haspopup")) === "dialog";
      await button.click();
      if (opensDialog) await expect(page.getByRole("dialog")).toBeVisible();
    }
    await page.keyboard.press("Escape");
  }
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Formwork" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Gallery");
});

test("a page names its group, and shows its source whole and in colour", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/select/`);
  await expect(page.getByRole("navigation", { name: "Breadcrumbs" }).getByRole("listitem")).toHaveText(["Formwork", "Inputs", "Select"]);
  await expect(page.locator("pre .keyword").first()).toHaveText("use");
  const file = readFileSync("examples/gallery/src/pages/select.rs", "utf8");
  expect(await page.locator("pre").textContent()).toBe(file.slice(file.indexOf("\n\n") + 2));
});

test("an app's colour for links does not hide the text of Crud's button", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/crud/`);
  await expect(page.getByRole("link", { name: "New" })).toHaveCSS("color", "rgb(255, 255, 255)");
});

test("axe finds nothing in Desk", async ({ page, staticHost }) => {
  await page.goto(staticHost);
  await desk.choose(page, "people.csv", "name,town\nAda,London\n");
  await expect(page.getByRole("region", { name: "Preview" })).toBeVisible();
  expect(await violations(page)).toEqual([]);
  await desk.button(page, "Import").click();
  await desk.edit(page, 0, 0, "Grace");
  await desk.button(page, "Details").click();
  await page.getByRole("columnheader").first().getByRole("button").click();
  expect(await violations(page)).toEqual([]);
  await page.keyboard.type("nobody\n");
  await expect(page.getByRole("grid")).toContainText("No rows match.");
  expect(await violations(page)).toEqual([]);
});

test("axe finds nothing in a remote grid while its rows load, show or have failed", async ({ page, staticHost }) => {
  const LATENCY = 200;
  await page.addInitScript((latency) => {
    const later = setTimeout;
    const held = (run: () => void, ms?: number) => (ms === latency && !document.body.dataset.online ? later(held, 20, run, ms) : later(run, ms));
    Object.assign(window, { setTimeout: held });
  }, LATENCY);
  await page.goto(`${staticHost}/gallery/remote-grid/`);
  await expect(page.getByRole("grid")).toContainText("Loading…");
  expect(await violations(page)).toEqual([]);
  await page.evaluate(() => (document.body.dataset.online = "yes"));
  await desk.cell(page, 0, 0).getByRole("checkbox").check();
  expect(await violations(page)).toEqual([]);
  await page.getByLabel("Let requests fail").check();
  await page.getByRole("searchbox").fill("x");
  await expect(desk.button(page, "Try again")).toBeVisible();
  expect(await violations(page)).toEqual([]);
});

test("the first page shows both promises", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/`);
  await page.locator("[data-fw-list]").evaluate((list) => (list.scrollTop = list.scrollHeight));
  const note = page.locator('[aria-posinset="1000000000"]').getByRole("textbox");
  await note.fill("still here");
  await page.reload();
  await expect(note).toHaveValue("still here");
});

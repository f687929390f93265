// The gallery's examples, each finished by keyboard alone.
import type { Locator, Page } from "@playwright/test";
import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "./support/fixtures.ts";

const live = (page: Page): Locator => page.getByRole("region", { name: "Live example" });

async function tabTo(page: Page, target: Locator, key = "Tab"): Promise<void> {
  await expect(target).toBeAttached();
  for (let presses = 0; presses < 120; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error(`the keyboard never reached ${target}`);
}

async function keys(page: Page, ...names: string[]): Promise<void> {
  for (const name of names) await page.keyboard.press(name);
}

/** A tab in the text is the Tab key. */
async function type(page: Page, text: string): Promise<void> {
  for (const letter of text) await (letter === "\t" ? page.keyboard.press("Tab") : page.keyboard.type(letter));
}

test("the quiz is answered, reordered, reloaded and scored", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/quiz/`);
  await tabTo(page, live(page).getByRole("radio").first());
  await keys(page, "Space", "Tab", "ArrowDown", "ArrowDown", "Enter");
  await expect(page.getByRole("alert").filter({ hasText: "What is 5 × 8?: This is required." })).toBeVisible();
  await expect(page.getByRole("radiogroup").nth(2).getByRole("radio").first()).toBeFocused();
  await keys(page, "Space", "Tab", "Tab", "Tab", "Enter");
  await page.reload();
  await expect(page.getByRole("radiogroup").first()).toHaveAccessibleName("What is 5 × 8?");
  await tabTo(page, page.getByRole("button", { name: "Score" }));
  await keys(page, "Enter");
  await expect(live(page).getByRole("status")).toHaveText("2 of 3 are right.");
});

test("the long order gets a new line, refuses a bad one far away, and is placed", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/order/`);
  const total = live(page).locator("output");
  await expect(total).toHaveText("11,000.00");
  await tabTo(page, page.getByLabel("Customer"));
  await type(page, "Ada");
  await tabTo(page, page.locator('[name="lines/2/quantity"]'));
  await type(page, "1000");
  await expect(total).toHaveText("12,098.90");
  await tabTo(page, page.getByRole("button", { name: "Add a line" }), "Shift+Tab");
  await keys(page, "Enter");
  await expect(page.locator('[aria-posinset="10001"]').getByLabel("Product")).toBeFocused();
  await type(page, "Glue\t3\t0.1\n");
  await expect(page.getByRole("link", { name: "Quantity, row 2: Enter a number from 1 to 999." })).toBeVisible();
  await expect(page.locator('[name="lines/2/quantity"]')).toBeFocused();
  await keys(page, "End", "Backspace");
  await tabTo(page, page.locator('[aria-posinset="2"]').getByRole("button", { name: "Up" }));
  await keys(page, "Enter");
  await expect(page.locator('[aria-posinset="1"]').getByRole("button", { name: "Up" })).toBeFocused();
  await keys(page, "Shift+Tab", "Enter");
  await expect(live(page).getByText("Placed 10001 lines for Ada.")).toBeVisible();
  await expect(total).toHaveText("11,109.20");
});

test("the settings dialog is cancelled with Escape, and then applied with Enter", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/dialog/`);
  const opener = page.getByRole("button", { name: "Settings…" });
  await tabTo(page, opener);
  for (const [key, shown] of [["Escape", "Sales reports to ada@example.com"], ["Enter", "Help reports to ada@example.com, alan@example.com"]]) {
    await keys(page, "Enter");
    await expect(page.getByLabel("Team")).toBeFocused();
    await keys(page, "ControlOrMeta+a");
    await type(page, "Help");
    await tabTo(page, page.getByRole("button", { name: "Add a recipient" }));
    await keys(page, "Enter");
    await expect(page.getByLabel("Recipient 2")).toBeFocused();
    await type(page, "alan@example.com");
    await keys(page, key);
    await expect(opener).toBeFocused();
    await expect(live(page).locator("output")).toHaveText(shown);
  }
});

test("the same address is enough for one site and not for the other", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/address/`);
  const [retail, trade] = ["Retail", "Trade"].map((name) => page.getByRole("group", { name }));
  for (const site of [retail, trade]) {
    await tabTo(page, site.getByLabel("Name"));
    await type(page, "Ada\t\tMill Lane\n");
  }
  await expect(retail.getByRole("status")).toHaveText("Saved.");
  await expect(trade.getByRole("link")).toHaveText(["Company: This is required.", "Phone: This is required."]);
  await expect(trade.getByLabel("Company")).toBeFocused();
  await type(page, "Engines\t\t0113 496\n");
  await expect(trade.getByRole("status")).toHaveText("Saved.");
});

test("the wizard follows the router's Back and Forward, and a double click moves one step", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/wizard/`);
  const step = page.locator("[aria-current=step]");
  await page.getByLabel("Name").fill("Ada");
  await page.getByLabel("A company").check();
  await page.getByRole("button", { name: "Next" }).dblclick();
  await expect(step).toHaveText("Your company");
  await expect(live(page).getByRole("link")).toHaveCount(0);
  await page.reload();
  await expect(step).toHaveText("Your company");
  await page.goBack();
  await expect(page.getByLabel("Name")).toHaveValue("Ada");
  await expect(step).toHaveText("About you");
  await page.goForward();
  await page.getByLabel("Company number").fill("12345678");
  await keys(page, "Enter");
  await page.getByLabel("First day").fill("1/2/2027");
  await keys(page, "Enter");
  await expect(live(page).getByRole("status")).toHaveText("Ada of company 12345678 starts on 2027-01-02.");
});

test("an input method, a paste and a fill without focus all reach the state", async ({ page, context, staticHost }) => {
  await page.goto(`${staticHost}/gallery/text-box/`);
  const devtools = await context.newCDPSession(page);
  await page.getByLabel("Name").focus();
  for (const text of ["に", "にほん"]) await devtools.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
  await devtools.send("Input.insertText", { text: "日本" });
  await expect(page.getByText("The signal holds “日本”.")).toBeVisible();
  await keys(page, "ControlOrMeta+a", "ControlOrMeta+c");
  await page.getByLabel("Note").press("ControlOrMeta+v");
  await page.getByLabel("Email").evaluate((input: HTMLInputElement) => {
    input.value = "ada@example.com";
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
  await page.reload();
  for (const [label, text] of [["Name", "日本"], ["Note", "日本"], ["Email", "ada@example.com"]]) await expect(page.getByLabel(label)).toHaveValue(text);
});

test("one of a million options is found and taken by keyboard", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/auto-complete/`);
  await page.getByRole("combobox", { name: "Depot" }).pressSequentially("LODZ 99999");
  await expect(page.getByRole("option")).toHaveText(["Łódź 999995"]);
  await keys(page, "ArrowDown", "Enter");
  await page.reload();
  await expect(page.getByRole("combobox", { name: "Depot" })).toHaveValue("Łódź 999995");
});

test("only an app with a pattern rule carries a regex engine", () => {
  const modules = readdirSync("dist", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".wasm"));
  const hasEngine = (folder: string) =>
    modules.filter((file) => file.startsWith(folder)).map((file) => readFileSync(`dist/${file}`).includes("found open group without closing"));
  expect(hasEngine("gallery/")).toEqual([true]);
  expect(new Set(hasEngine("app-"))).toEqual(new Set([false]));
});

test("an Escape that ends a composition leaves a dialog open, with its input", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/dialog/`);
  await page.getByRole("button", { name: "Settings…" }).click();
  await page.getByLabel("Team").fill("Support ");
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Input.imeSetComposition", { text: "か", selectionStart: 1, selectionEnd: 1 });
  await page.keyboard.press("Escape");
  await devtools.send("Input.insertText", { text: "課" });
  await expect(page.getByLabel("Team")).toHaveValue("Support 課");
  await expect(page.getByRole("dialog")).toBeVisible();
});

test("an error that appears on blur does not cost the click that caused it", async ({ page, staticHost }) => {
  await page.goto(`${staticHost}/gallery/dialog/`);
  await page.addStyleTag({ content: ".fw-error:not(:empty) { min-height: 10em }" });
  await page.getByRole("button", { name: "Settings…" }).click();
  await page.getByLabel("Team").fill("");
  await page.getByRole("button", { name: "Add a recipient" }).click({ delay: 100 });
  await expect(page.getByText("This is required.")).toBeVisible();
  await page.getByLabel("Recipient 2").fill("alan");
  await page.getByRole("button", { name: "Cancel" }).click({ delay: 100 });
  await expect(page.getByRole("dialog")).toBeHidden();
});

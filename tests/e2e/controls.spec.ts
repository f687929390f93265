// The gallery's controls by keyboard alone, at a phone's width. Axe looks at each while it is in use.
import type { Page } from "@playwright/test";
import { violations } from "./support/axe.ts";
import { button, menuItem } from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { press } from "./support/grid.ts";

test.use({ viewport: { width: 340, height: 700 } });

/** Leaves the focus on the demo's first control. */
async function open(page: Page, host: string, name: string): Promise<void> {
  await page.goto(`${host}/gallery/${name}/`);
  await page.locator(".live").waitFor();
  await page.getByRole("navigation", { name: "Breadcrumbs" }).getByRole("link").last().focus();
  await press(page, "Tab");
}

async function expectSound(page: Page): Promise<void> {
  const overhang = await page.evaluate(() => {
    const edges = [...document.querySelectorAll(":popover-open, dialog[open]")].map((it) => it.getBoundingClientRect());
    const width = document.documentElement.clientWidth;
    return Math.max(document.documentElement.scrollWidth - width, ...edges.flatMap((it) => [it.right - width, -it.left]));
  });
  expect(overhang).toBeLessThanOrEqual(0);
  expect(await violations(page)).toEqual([]);
}

test("files are chosen, sent and cancelled", async ({ page, staticHost }) => {
  const choosing = page.waitForEvent("filechooser");
  await open(page, staticHost, "file-box");
  await press(page, "Space");
  const chooser = await choosing;
  const text = (name: string, size: number) => ({ name, mimeType: "text/plain", buffer: Buffer.alloc(size) });
  await chooser.setFiles([text(`${"long".repeat(30)}.txt`, 19_000_000), text("small.txt", 10), text("huge.txt", 20_000_001)]);
  await expect(page.locator(".fw-refusals").first()).toHaveText("“huge.txt” is larger than 20 MB.");
  await expect(page.getByRole("progressbar").first()).toBeVisible();
  await expectSound(page);
  await press(page, "Tab", "Enter");
  await expect(page.getByLabel("Receipts")).toBeFocused();
  await press(page, "Tab", "Tab", "Tab", "Enter");
  await expect(page.getByText("Sent: small.txt")).toBeVisible();
});

test("an image on the clipboard is pasted, and shows", async ({ page, context, staticHost }) => {
  await context.grantPermissions(["clipboard-write"]);
  await open(page, staticHost, "file-box");
  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(7, 7);
    canvas.getContext("2d");
    await navigator.clipboard.write([new ClipboardItem({ "image/png": await canvas.convertToBlob() })]);
  });
  await press(page, "Control+v");
  await expect(page.locator(".fw-file-box img")).toHaveJSProperty("naturalWidth", 7);
});

test("a tree is opened and checked, and is as it was after a reload", async ({ page, staticHost }) => {
  await open(page, staticHost, "tree-view");
  const tree = page.getByRole("tree", { name: "Parts", exact: true });
  const node = (name: string) => tree.getByRole("treeitem", { name, exact: true });
  await expect(tree).toBeFocused();
  await page.keyboard.type("97");
  await press(page, "ArrowRight");
  await expect(node("Machine 97.1")).toBeAttached();
  await press(page, "ArrowDown", "ArrowRight");
  await expect(node("Part 97.1.1")).toBeAttached();
  await press(page, "ArrowDown", "Shift+ArrowDown", "Space");
  await expect(page.getByRole("status")).toHaveText("Checked: 1. Selected: 2.");
  await expectSound(page);
  await page.reload();
  await expect(node("Part 97.1.2")).toBeChecked();
  await expect(node("Plant 97")).toHaveAttribute("aria-checked", "mixed");
});

test("times are typed and checked", async ({ page, staticHost }) => {
  await open(page, staticHost, "time-box");
  for (const text of ["7am", "0630", "12/31/2026"]) {
    await page.keyboard.type(text);
    await press(page, "Tab");
  }
  await expect(page.getByLabel("Start")).toHaveAccessibleDescription(/Enter 08:00 or a later time\./);
  await expect(page.getByLabel("End", { exact: true })).toHaveAccessibleDescription("This must be after Start.");
  await expectSound(page);
});

test("tags are found, added and taken out", async ({ page, staticHost }) => {
  await open(page, staticHost, "multi-select");
  await page.keyboard.type("zoe 666");
  await expect(page.getByRole("option").first()).toHaveText("Zoë 666");
  await press(page, "ArrowDown", "Enter", "ArrowDown", "ArrowDown", "Enter");
  await expect(page.locator(".fw-tags li")).toHaveCount(2);
  await expectSound(page);
  await press(page, "Escape", "Shift+Tab", "Enter");
  await expect(page.locator(".fw-tags li")).toHaveText(["Zoë 666"]);
  await expect(page.getByRole("combobox", { name: "Reviewers" })).toBeFocused();
  await press(page, "ArrowDown", "Tab");
  await expect(page.getByRole("combobox", { name: "Labels" })).toBeFocused();
});

test("a row's menu and its context menu run their commands", async ({ page, staticHost }) => {
  await open(page, staticHost, "menus");
  await press(page, "Tab", "Enter");
  await expect(page.getByRole("menuitemcheckbox")).toBeFocused();
  await expectSound(page);
  await press(page, "Space");
  await expect(page.getByText("Order 1, flagged")).toBeVisible();
  await press(page, "ArrowDown", "Tab", "Shift+F10");
  await expect(page.getByRole("menu")).toHaveAccessibleName("Order");
  await press(page, "s", "Enter");
  await expect(page.getByText("Order 2 is shipped.")).toBeVisible();
  await page.getByText("Order 1, flagged").click({ button: "right" });
  await expect(menuItem(page, "Bill")).toBeDisabled();
});

test("a toast is undone, and a question is answered", async ({ page, staticHost }) => {
  await open(page, staticHost, "toasts");
  await press(page, "Enter");
  await expect(page.getByText("Messages: 2")).toBeVisible();
  await expect(button(page, "Undo")).toBeVisible();
  await press(page, "Alt+t");
  await expectSound(page);
  await press(page, "Enter");
  await expect(page.getByText("Messages: 3")).toBeVisible();
  await press(page, "Tab", "Enter");
  await expect(button(page, "Cancel")).toBeFocused();
  await expectSound(page);
  await press(page, "Shift+Tab", "Enter");
  await expect(page.getByText("Messages: 0")).toBeVisible();
});

test("the library's messages follow the language", async ({ page, staticHost }) => {
  await open(page, staticHost, "languages");
  await page.getByLabel("Guests").fill("10");
  await button(page, "Save").click();
  const summaries = { Deutsch: "Gäste: Geben Sie eine Zahl von 1 bis 8 ein.", Français: "Invités : Saisissez un nombre de 1 à 8.", Español: "Huéspedes: Introduzca un número de 1 a 8." };
  for (const [language, summary] of Object.entries(summaries)) {
    await button(page, language).click();
    await expect(page.getByRole("alert").getByRole("link").last()).toHaveText(summary);
  }
  await expectSound(page);
});

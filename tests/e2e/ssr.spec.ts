// examples/ssr, with its wasm held back until the person has typed.
import type { ChildProcess } from "node:child_process";
import { expect, test } from "./support/fixtures.ts";
import { listening } from "./support/hosts.ts";

let server: ChildProcess, url: string;
test.beforeAll(async () => void ([server, url] = await listening("target/ssr/server", ["127.0.0.1:0", "target/ssr"])));
test.afterAll(() => void server.kill());

const NOTE = "\n</textarea><b>bold</b> &amp;";

for (const path of ["/", "/hosted"]) {
  test(`${path} hydrates with no complaint, and keeps what was typed before`, async ({ page }) => {
    const complaints: string[] = [];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
    let release = () => {};
    const held = new Promise<void>((done) => (release = done));
    await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
    await page.goto(`${url}${path}?note=${encodeURIComponent(NOTE)}`, { waitUntil: "domcontentloaded" });
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Book among 1000000 seats");
    await expect(page.getByRole("banner")).toHaveText(path === "/" ? "No tools" : "Book");
    await expect(page.getByLabel("Note")).toHaveValue(NOTE);
    await expect(page.locator("b")).toHaveCount(0);
    await page.getByLabel("Seat 25").fill("far down");
    await page.getByLabel("Seat 2", { exact: true }).fill("Alan");
    await page.getByLabel("Seats", { exact: true }).fill("12");
    await page.getByLabel("Meal").selectOption("Soup");
    await page.getByLabel("Urgent").check();
    await page.getByLabel("Name").fill("Aa");
    await page.keyboard.press("ArrowLeft");

    release();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Book among 1,000,000 seats");
    await expect(page.getByRole("banner")).toHaveText("Book");
    await page.keyboard.type("d");
    await expect(page.getByLabel("Name")).toHaveValue("Ada");
    await expect(page.getByLabel("Seat 2", { exact: true })).toHaveValue("Alan");
    await page.locator("[data-fw-list]").evaluate((list) => (list.scrollTop = 24 * 32));
    await expect(page.getByLabel("Seat 25")).toHaveValue("far down");

    await page.reload();
    await expect(page.getByLabel("Seat 25")).toHaveValue("far down");
    await page.getByLabel("Name").press("Enter");
    await expect(page.getByText(/^Booked: Ada, .*Some\(12\), Soup, true$/s)).toBeVisible();
    await page.getByRole("link", { name: path === "/" ? "Hosted" : "In place" }).click();
    await expect(page.getByLabel("Name")).toHaveValue("");
    expect(complaints).toEqual([]);
  });
}

test("what was typed before hydration goes to the account that this browser remembers", async ({ page }) => {
  const user = { id: "ada", email: "ada@example.com", roles: [] };
  await page.route("**/api/**", (route) => (route.request().url().endsWith("/session") ? route.fulfill({ json: { format: 1, user } }) : route.abort()));
  await page.goto(`${url}/synced`);
  await page.waitForFunction(() => localStorage.getItem("formwork/ssr/signed in"));
  let release = () => {};
  const held = new Promise<void>((done) => (release = done));
  await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await page.reload({ waitUntil: "domcontentloaded" });
  await page.getByLabel("Name").fill("Ad");
  release();
  await expect(page.getByRole("banner")).toHaveText("Book");
  await page.keyboard.type("a");
  await expect(page.getByLabel("Name")).toHaveValue("Ada");
  await page.reload();
  await expect(page.getByLabel("Name")).toHaveValue("Ada");
});

test("requests at the same time share no state", async () => {
  const notes = Array.from({ length: 40 }, (_, n) => (n % 2 ? `secret${n}` : undefined));
  const pages = await Promise.all(notes.map(async (note, n) => (await fetch(`${url}${n % 4 < 2 ? "/" : "/hosted"}${note ? `?note=${note}` : ""}`)).text()));
  expect(pages.map((page) => page.match(/secret\d+/g)?.join())).toEqual(notes);
  expect(pages.every((page) => page.includes('aria-posinset="30"'))).toBe(true);
});

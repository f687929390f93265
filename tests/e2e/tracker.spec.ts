import type { Page } from "@playwright/test";
import { violations } from "./support/axe.ts";
import { button, cell, menuItem } from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { header, menu, press } from "./support/grid.ts";
import { Tracker, field, openIssue, saveIssue } from "./support/tracker.ts";

const node = (page: Page, name: string) => page.getByRole("treeitem", { name, exact: true });

async function walkThrough(page: Page, tracker: Tracker): Promise<void> {
  await page.goto(tracker.url);
  await page.getByRole("link", { name: "New" }).click();
  await field(page, "Title").pressSequentially("Half a wor");
  await page.reload();
  await expect(field(page, "Title")).toHaveValue("Half a wor");
  await button(page, "Save").click();
  await expect(field(page, "Project")).toBeFocused();
  await field(page, "Project").selectOption("Billing");
  await field(page, "Next review").fill("3/4/2027 2pm");
  await field(page, "Labels").fill("bu");
  await press(page, "ArrowDown", "Enter");
  await page.keyboard.type("own label\n");
  await page.getByRole("tree").focus();
  await press(page, "End", "ArrowRight");
  await node(page, "Forms").click();
  await expect(node(page, "Web app")).toHaveAttribute("aria-checked", "mixed");
  await field(page, "Attachments").setInputFiles({ name: "log.txt", mimeType: "text/plain", buffer: Buffer.from("a log") });
  await saveIssue(page);
  await expect(page.getByRole("region", { name: "Notifications" })).toContainText("Saved.");
  expect(await tracker.issue(51)).toMatchObject({
    title: "Half a wor",
    review: "2027-03-04T14:00:00",
    labels: ["bug", "own label"],
    components: ["web/forms"],
    attachments: [{ name: "log.txt" }],
  });

  await page.getByRole("searchbox").fill("HALF");
  // With the header and the totals.
  await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", "3");
  await page.getByRole("link", { name: "Edit" }).click();
  await button(page, "Delete").click();
  await expect(button(page, "Cancel")).toBeFocused();
  await press(page, "Escape");
  expect(await tracker.issue(51)).not.toBeNull();
  await button(page, "Delete").click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Delete" }).click();
  await expect(page.getByRole("grid")).toContainText("No rows match.");
  await expect(page.getByRole("searchbox")).toHaveValue("HALF");
}

test("an issue is added through a reload, found and deleted", ({ page, tracker }) => walkThrough(page, tracker));

test("the same on PostgreSQL", async ({ page }, info) => {
  expect(process.env.FORMWORK_TEST_POSTGRES, "scripts/test starts PostgreSQL").toBeTruthy();
  const tracker = await new Tracker(info.outputPath("tracker"), `${process.env.FORMWORK_TEST_POSTGRES}/postgres`).start();
  await walkThrough(page, tracker).finally(() => tracker.close());
});

test("the database sorts and filters, and the address keeps the query", async ({ page }, info) => {
  const tracker = await new Tracker(info.outputPath("tracker"), undefined, 100_000).start();
  try {
    await page.goto(`${tracker.url}/issues`);
    await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", "100002");
    await menu(page, "Title", "Sort descending");
    await expect(cell(page, 0, 1)).toHaveText("Translate the stock count 99997");
    await header(page, "Status").getByRole("button").click();
    await page.getByRole("textbox", { name: "Filter" }).fill("progress");
    await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", "25002");
    await page.reload();
    await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", "25002");
    await expect(cell(page, 0, 3)).toHaveText("In progress");
  } finally {
    await tracker.close();
  }
});

test("two users' changes to one issue merge, and a clash shows on its field", async ({ page, newProfile, tracker }) => {
  const other = await newProfile();
  await openIssue(page, tracker, 1);
  await openIssue(other, tracker, 1);
  await field(page, "Title").fill("Mine");
  await field(page, "Labels").fill("mine");
  await field(other, "Title").fill("Theirs");
  await field(other, "Labels").fill("theirs");
  await field(other, "Status").selectOption("Done");
  await saveIssue(other);

  await button(page, "Save").click();
  await expect(field(page, "Title")).toHaveAccessibleDescription(/changed this to “Theirs”/);
  await expect(field(page, "Title")).toHaveValue("Mine");
  await saveIssue(page);
  expect(await tracker.issue(1)).toMatchObject({ title: "Mine", status: "done", labels: ["theirs", "mine"] });
});

test("a stopped server costs no text, and the list marks the draft", async ({ page, tracker }) => {
  await openIssue(page, tracker, 2);
  await field(page, "Description").fill("A long thought");
  await tracker.kill();
  await button(page, "Save").click();
  await expect(page.getByRole("alert").filter({ hasText: "The server cannot be reached." })).toBeVisible();
  await tracker.start();
  await page.getByRole("link", { name: "All issues" }).click();
  await expect(cell(page, 1, 0)).toHaveText("Draft");
  await cell(page, 1, 0).getByRole("link").click();
  await saveIssue(page);
  await expect(cell(page, 1, 0)).toHaveText("Edit");
  expect((await tracker.issue(2)).description).toBe("A long thought");
});

test("a toast's Undo brings a comment back, from another page too", async ({ page, tracker }) => {
  await openIssue(page, tracker, 3);
  await page.getByRole("textbox", { name: "Comment" }).fill("Seen again today.");
  await button(page, "Add comment").click();
  await button(page, "Actions").click();
  await menuItem(page, "Delete comment").click();
  await expect(page.getByRole("article")).toHaveCount(0);
  await page.getByRole("link", { name: "Projects" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Projects");
  await press(page, "Alt+t", "Enter");
  await expect.poll(() => tracker.call("list-comments", { issue: 3 })).toMatchObject([{ text: "Seen again today." }]);
});

test("the server's errors land on their fields, or in a toast", async ({ page, tracker }) => {
  await page.goto(`${tracker.url}/projects?record=1`);
  await field(page, "Name").fill("Billing");
  await press(page, "Enter");
  await expect(field(page, "Name")).toHaveAccessibleDescription("Another project has this name.");
  await button(page, "Delete").click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Delete" }).click();
  await expect(page.getByRole("region", { name: "Notifications" })).toContainText("This project still has issues.");
  const unchecked = { ...(await tracker.issue(1)), title: "" };
  expect(await tracker.call("create-issue", { issue: unchecked })).toMatchObject({ problems: [{ path: "/title" }] });
});

test("axe finds nothing in the tracker", async ({ page, tracker }) => {
  await page.goto(`${tracker.url}/issues`);
  await expect(cell(page, 0, 1)).toBeVisible();
  expect(await violations(page)).toEqual([]);
  await openIssue(page, tracker, 1);
  await expect(node(page, "Server")).toBeVisible();
  expect(await violations(page)).toEqual([]);
});

test("the database groups the issues and adds up their hours", async ({ page, tracker }) => {
  await page.goto(`${tracker.url}/issues`);
  await expect(page.getByRole("row", { name: "Totals" })).toHaveText("Sum 221");
  await menu(page, "Status", "Group by this");
  await expect(page.locator("[data-group]:visible")).toHaveText(["Open (25)122", "In progress (13)63", "Done (12)36"]);
  await page.locator(".fw-group").getByText("In progress").click();
  await page.reload();
  await expect(cell(page, 2, 3)).toHaveText("In progress");
  expect(await violations(page)).toEqual([]);
});

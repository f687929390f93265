// The whole path: import, edit, reload, sync and export.
import type { Page } from "@playwright/test";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { serveFiles } from "./support/hosts.ts";
import { read, tables } from "./support/tables.ts";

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
    // An export is refused until all rows have arrived.
    await desk.scrollTo(page, "bottom");
    await expect(desk.cell(page, last, 0)).toHaveText(original.at(-1)![0]);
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

test("two accounts import, share, edit offline, settle a conflict, approve, revert and export", async ({ page: ada, server, newProfile }) => {
  const bob = await newProfile();
  await desk.register(bob, server.url, "bob");
  await desk.register(ada, server.url);
  await desk.importTable(ada, server.url, Buffer.from("Members\r\n\r\nname;town\r\nZoë;Besançon\r\nAlan;Wilmslow\r\n", "latin1"));
  await desk.share(ada, "bob", "editor");
  await desk.openTable(bob, server.url);

  await bob.context().setOffline(true);
  await desk.saveCell(bob, 0, 1, "Lyon");
  await desk.button(bob, "Add row").click();
  await bob.keyboard.type("Grace");
  await bob.keyboard.press("Tab");
  await bob.keyboard.type("Arlington\n");
  await desk.save(bob);
  await desk.expectStatus(bob, "Offline: saved in this browser");
  await desk.saveCell(ada, 0, 1, "Paris");
  await desk.expectStatus(ada, "Synced");
  await bob.context().setOffline(false);
  await expect(desk.cell(ada, 2, 1)).toHaveText("Arlington");
  await expect(desk.cell(bob, 0, 1)).toHaveAccessibleDescription("Conflict");
  await desk.button(bob, "Keep mine").click();
  await expect(desk.cell(ada, 0, 1)).toHaveText("Lyon");

  await desk.share(ada, "bob", "contributor");
  await desk.cell(bob, 1, 0).click();
  await desk.button(bob, "Delete rows").click();
  await desk.save(bob);
  await desk.button(ada, "Proposals (1)").click();
  await expect(ada.getByRole("dialog")).toContainText("Row 3: deleted");
  await desk.button(ada, "Approve").click();
  await expect(bob.getByRole("gridcell")).toHaveText(["Zoë", "Lyon", "Grace", "Arlington"]);
  await desk.button(ada, "Close").click();
  await desk.button(ada, "History").click();
  await desk.button(ada, "Revert").first().click();
  await expect(desk.cell(bob, 1, 0)).toHaveText("Alan");
  expect(await desk.exported(bob)).toBe("\ufeffname,town\r\nZoë,Lyon\r\nAlan,Wilmslow\r\nGrace,Arlington\r\n");
});

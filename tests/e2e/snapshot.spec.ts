// A new browser's copy of a much-edited table.
import type { Page } from "@playwright/test";
import { execFileSync } from "node:child_process";
import * as desk from "./support/desk.ts";
import { type Edit, everyCell, placesTable, pushEdits } from "./support/edits.ts";
import { expect, test } from "./support/fixtures.ts";
import { SERVER, type Server } from "./support/hosts.ts";

const ROWS = 4_200;
const ADDED = 30;

const command = (server: Server, ...words: string[]): string =>
  execFileSync(SERVER, [...words, "--database", `sqlite://${server.database}`], { encoding: "utf8" });

/** Edits every cell of the first 300 rows, deletes the first row, empties a cell with null, and adds rows. */
async function editMuch(page: Page, server: Server, before = (): unknown => null): Promise<void> {
  await desk.register(page, server.url);
  await desk.importTable(page, server.url, placesTable(ROWS));
  await desk.expectStatus(page, "Synced");
  const table = desk.tableId(page);
  await page.goto("about:blank");
  before();
  const added = Array.from({ length: ADDED }, (_, place): Edit[] => [
    { record: `new${place + 10}`, field: "fw:live", value: true },
    { record: `new${place + 10}`, field: "c0", value: `added ${place}` },
  ]);
  await pushEdits(page.request, server.url, table, [
    { record: "0", field: "fw:live", was: {}, value: false },
    ...everyCell(300).slice(10),
    ...added.flat(),
    { record: "2", field: "c1", was: "R2C1", value: null },
  ]);
}

async function openAnew(page: Page, server: Server): Promise<void> {
  await desk.signIn(page, server.url);
  await desk.openTable(page, server.url);
  await expect(page.getByRole("grid")).toHaveAttribute("aria-rowcount", String(ROWS + ADDED));
}

test("it comes as a snapshot, is edited like any other, and opens offline", async ({ page, server, newProfile }) => {
  await editMuch(page, server);
  const fresh = await newProfile();
  const pulls: string[] = [];
  fresh.on("request", (request) => pulls.push(...(/changes\?since=(\d+)/.exec(request.url())?.slice(1) ?? [])));
  await openAnew(fresh, server);
  expect(pulls).not.toContain("0");
  expect(await desk.exported(fresh)).toBe(command(server, "export", "table"));

  await desk.edit(fresh, 0, 0, "over a folded text");
  await desk.edit(fresh, 1, 1, "over a folded null");
  await desk.cell(fresh, 2, 0).click();
  await desk.button(fresh, "Delete rows").click();
  await desk.scrollTo(fresh, "bottom");
  await fresh.getByRole("gridcell", { name: "added 29" }).click();
  await fresh.keyboard.press("ArrowRight");
  await fresh.keyboard.type("in a folded row\n");
  await desk.save(fresh);
  await desk.expectStatus(fresh, "Synced");
  const whole = command(server, "export", "table");
  expect(whole).toMatch(/over a folded text,R1C1.*\r\nR2C0,over a folded null.*\r\nR4C0[^]*added 29,in a folded row/);

  await fresh.route("**/api/**", (route) => route.abort());
  await fresh.reload();
  await expect(fresh.getByRole("grid")).toHaveAttribute("aria-rowcount", String(ROWS + ADDED - 1));
  expect(await desk.exported(fresh)).toBe(whole);
});

for (const loss of ["rolled back", "lost"]) {
  test(`it gives all its edits back to a server whose database is ${loss}`, async ({ page, server, newProfile }, info) => {
    await editMuch(page, server, () => command(server, "backup", info.outputPath("backup.db")));
    const fresh = await newProfile();
    await openAnew(fresh, server);
    const whole = command(server, "export", "table");

    await server.stop();
    server.database += ".new";
    if (loss === "rolled back") command(server, "restore", info.outputPath("backup.db"));
    await server.start();
    await (loss === "lost" ? desk.register : desk.signIn)(fresh, server.url);
    await desk.button(fresh, "Send again").click();
    await desk.expectStatus(fresh, "Synced");
    expect(command(server, "export", "table")).toBe(whole);
    await desk.openTable(fresh, server.url);
    await expect(async () => expect(await desk.exported(fresh)).toBe(whole)).toPass();
  });
}

// Each file in core/tests/files/office, in Desk and by command. The core's tests say what each must give.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import * as desk from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";
import { SERVER } from "./support/hosts.ts";

const FOLDER = "core/tests/files/office";

const withoutQuoting = (csv: string): string => csv.replaceAll(/["\ufeff]/g, "");

test("Desk and the command give each office file the same table and the same notices", async ({ page, staticHost }, info) => {
  test.slow();
  const command = (...words: string[]) => spawnSync(SERVER, [...words, "--database", `sqlite://${info.outputPath("files.db")}`], { encoding: "utf8" });
  const names = readdirSync(FOLDER).filter((name) => !name.includes(".expected."));
  expect(names.length).toBeGreaterThan(20);
  await page.goto(staticHost);
  for (const name of names) {
    const said = command("import", `${FOLDER}/${name}`, "--name", name).stderr.split("\n").filter(Boolean);
    await page.getByRole("link", { name: "New table" }).click();
    await desk.choose(page, name, readFileSync(`${FOLDER}/${name}`));
    await expect(desk.button(page, "Import")).toBeEnabled();
    await expect(page.locator(".fw-import-caution"), name).toContainText(said.map((line) => line.split(" To change that")[0]));
    await desk.button(page, "Import").click();
    await expect(page.getByRole("grid")).toBeVisible();
    const table = await desk.exported(page);
    expect(table, name).toBe(command("export", name).stdout);

    const expected = `${FOLDER}/${name.split(".")[0]}.expected.csv`;
    if (existsSync(expected)) expect(withoutQuoting(table), name).toBe(withoutQuoting(readFileSync(expected, "utf8")));
    else expect(said[0], name).toMatch(/To change that, use --/);
  }
});

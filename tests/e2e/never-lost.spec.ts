// Types, saves, imports and reloads in Desk while its storage breaks. SEEDS sets the number of runs, and FIRST_SEED where they start.
import type { Page } from "@playwright/test";
import { createHash } from "node:crypto";
import * as desk from "./support/desk.ts";
import { type Faults, closeConnections, makeBreakable, setFaults } from "./support/faults.ts";
import { expect, test } from "./support/fixtures.ts";

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);
const SEEDS = Number(process.env.SEEDS ?? 5);
const ROWS = 12;
const COLUMNS = 3;
const BLANK = ["a,b,c", ...Array.from({ length: ROWS }, () => "-,-,-")].join("\n");

/** Each call of the result gives the next whole number below a limit. */
function seeded(seed: number): (limit: number) => number {
  let calls = 0;
  return (limit) => createHash("sha256").update(`${seed} ${calls++}`).digest().readUInt32BE() % limit;
}

interface Input {
  row: number;
  column: number;
  text: string;
  /** `typed` until its page is left, or Desk says that it is saved. Only one that was `warned` of may be lost. */
  state: "typed" | "saved" | "promised" | "warned";
}

class Run {
  inputs: Input[] = [];
  /** By name, whether Desk said that the table was imported. */
  imports = new Map<string, boolean>();
  steps: string[] = [];
  private address = "";
  private wasAsked = false;
  /** The table was last left with a warning. */
  private wasWarned = false;

  constructor(private page: Page, private host: string) {}

  async start(): Promise<void> {
    this.page.on("dialog", (dialog) => {
      this.wasAsked = true;
      void dialog.accept();
    });
    await makeBreakable(this.page);
    await desk.importTable(this.page, this.host, BLANK, "first.csv");
    this.address = this.page.url();
  }

  async break(faults: Faults): Promise<void> {
    this.steps.push(JSON.stringify(faults));
    await setFaults(this.page, faults);
  }

  async disconnect(): Promise<void> {
    this.steps.push("close the connections");
    await closeConnections(this.page);
  }

  async type(isFinished: boolean): Promise<void> {
    const place = this.inputs.length;
    const input: Input = { row: place % ROWS, column: Math.floor(place / ROWS), text: `text ${place}`, state: "typed" };
    this.steps.push(`type ${input.text}`);
    this.inputs.push(input);
    await desk.startTyping(this.page, input.row, input.column, input.text);
    if (isFinished) await this.page.keyboard.press("Enter");
  }

  /** Says whether Desk reported success. */
  async save(): Promise<boolean> {
    this.steps.push("save");
    await desk.button(this.page, "Save").click();
    // The button is off while it saves, and stays off if nothing is left to save.
    const outcome = await this.page.waitForFunction(() => {
      if (!document.querySelector(".unsaved")!.textContent) return "saved";
      return document.querySelector<HTMLButtonElement>(".tools .fw-primary")!.disabled ? undefined : "failed";
    }, undefined, { timeout: 15_000 });
    if ((await outcome.jsonValue()) === "failed") {
      await expect(this.page.getByText("Nothing was saved")).toBeVisible();
      return false;
    }
    this.settle("saved");
    return true;
  }

  async reloadWhileSaving(): Promise<void> {
    this.steps.push("press Save");
    await desk.button(this.page, "Save").click();
    await this.reload();
  }

  async import(): Promise<void> {
    const name = `import ${this.imports.size}`;
    this.steps.push(name);
    await this.page.getByRole("link", { name: "New table" }).click();
    await desk.choose(this.page, `${name}.csv`, `title\nrow of ${name}\n`);
    await desk.button(this.page, "Import").click();
    const opened = this.page.getByRole("heading", { name });
    await expect(opened.or(this.page.getByText("Nothing was imported"))).toBeVisible();
    this.imports.set(name, await opened.isVisible());
    await this.open("first");
  }

  async reload(): Promise<void> {
    await this.leave();
    await expect(desk.cell(this.page, 0, 0)).toBeVisible();
    if (this.wasWarned) await this.excuseOutdatedDrafts();
    this.wasWarned = false;
  }

  /** A draft whose removal was not kept comes back, and lies over the saved text as an unsaved change. */
  private async excuseOutdatedDrafts(): Promise<void> {
    for (const input of this.inputs.filter((it) => it.state === "saved")) {
      const cell = desk.cell(this.page, input.row, input.column);
      if ((await cell.getAttribute("data-unsaved")) !== null) input.state = "warned";
    }
  }

  /** A page load on which nothing can be read, which must do no harm to what is there. */
  async reloadWithNoDatabase(): Promise<void> {
    await this.break({ database: "unopenable" });
    await this.leave();
    await expect(this.page.locator(".fw-sync")).toContainText("Not kept");
    await this.break({});
    await this.reload();
  }

  private async leave(): Promise<void> {
    this.steps.push("reload");
    const hasNotice = await this.page.getByText("This browser cannot keep drafts").isVisible();
    this.wasAsked = false;
    await this.page.reload();
    const isWarned = hasNotice || this.wasAsked;
    this.settle(isWarned ? "warned" : "promised");
    this.wasWarned ||= isWarned;
  }

  private settle(state: Input["state"]): void {
    for (const input of this.inputs.filter((it) => it.state === "typed")) input.state = state;
  }

  private link(name: string) {
    return this.page.getByRole("navigation", { name: "Tables", exact: true }).getByRole("link", { name, exact: true });
  }

  private async open(name: string): Promise<void> {
    await this.link(name).click();
    await expect(this.page.getByRole("grid", { name })).toBeVisible();
  }

  async expectNothingLostInSilence(): Promise<void> {
    await this.page.goto(this.address);
    const promised = this.inputs.filter((input) => input.state !== "warned");
    await expect(async () => {
      // A draft that could not be read when its tab reloaded is offered later.
      const restore = desk.button(this.page, "Restore").first();
      if (await restore.isVisible()) await restore.click();
      const cells = await this.page.getByRole("gridcell").allTextContents();
      expect(promised.map((input) => cells[input.row * COLUMNS + input.column])).toEqual(promised.map((input) => input.text));
    }).toPass({ timeout: 15_000 });

    for (const [name, wasImported] of this.imports) {
      if (!wasImported && !(await this.link(name).isVisible())) continue;
      await this.open(name);
      await expect(desk.cell(this.page, 0, 0), `${name} has its rows`).toHaveText(`row of ${name}`);
    }
  }
}

const FAULTS = ["refused", "dropped", "cut off", "delayed", "full"] as const;

for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
  test(`while storage breaks, every input comes back or was reported as not kept (seed ${seed})`, async ({ page, staticHost }, info) => {
    const random = seeded(seed);
    const run = new Run(page, staticHost);
    const act = async (): Promise<void> => {
      await run.type(random(2) === 0);
      const actions = [() => run.save(), () => run.import(), () => run.reload(), () => run.reloadWhileSaving()];
      await actions[random(actions.length)]();
    };
    await run.start();
    try {
      for (let round = 0; round < 3; round++) {
        const fault = FAULTS[round === 0 ? seed % FAULTS.length : random(FAULTS.length)];
        const isJournalFull = random(3) === 0;
        await run.break(fault === "full" ? { room: random(3_000), isJournalFull } : { database: fault, spared: random(3), isJournalFull });
        await act();
        if (random(3) === 0) await run.disconnect();
        await act();
        if (random(6) === 0) await run.reloadWithNoDatabase();
      }
      await run.break({});
      await run.disconnect();
      await run.type(true);
      expect(await run.save(), "once storage works again, so does saving").toBe(true);
      await run.type(false);
      await run.reload();
      await run.expectNothingLostInSilence();
    } finally {
      const states = run.inputs.map((input) => `${input.text}: ${input.state}`);
      await info.attach("steps", { body: [...run.steps, ...states].join("; ") });
    }
  });
}

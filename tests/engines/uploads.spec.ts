// A draft's file in Firefox and in WebKit, whose private mode here refuses blobs in IndexedDB.
import { expect } from "@playwright/test";
import { randomBytes } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { By } from "selenium-webdriver";
import { button } from "./browser.ts";
import { test } from "./fixtures.ts";

const KEPT = By.css(".fw-file-box li:not([aria-busy]) [role=status]");

test("a cut upload outlasts a reload and a closed tab, and ends with the same bytes on the server", async ({ user, tracker }, info) => {
  const bytes = randomBytes(9_000_000);
  const file = info.outputPath("scan.bin");
  writeFileSync(file, bytes);
  tracker.cutAt = 3_000_000;
  await user.goto(`${tracker.url}/issues?record=1`);
  await user.choose(file);
  await user.expectText(KEPT, "Waiting for a connection…");
  rmSync(file);
  await user.reload();
  await user.expectText(KEPT, "Waiting for a connection…");

  await user.replaceTab(`${tracker.url}/issues?record=1`);
  tracker.cutAt = Infinity;
  await user.click(button("Restore"));
  await user.expectText(KEPT, "Uploaded");
  await user.click(button("Save"));
  await user.expectText(By.css(".fw-toast > span"), "Saved.");
  const [saved] = (await tracker.issue(1)).attachments;
  expect((await tracker.download(saved)).equals(bytes)).toBe(true);
});

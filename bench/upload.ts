// Memory while a file goes from the tracker's page to its server. It must not grow with the file. Linux only.
import { type BrowserContext, type Page, chromium } from "@playwright/test";
import { createHash, randomBytes } from "node:crypto";
import { appendFileSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchOptions } from "../tests/e2e/support/browser.ts";
import { Tracker, field, openIssue, saveIssue } from "../tests/e2e/support/tracker.ts";
import { type Figures, print } from "./figures.ts";

const STEP = 10_000_000;
const PATIENCE = { timeout: 600_000 };

/** In MB, without what is mapped from files. A process that has gone has none. */
function resident(pid: string | number): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    return [...status.matchAll(/Rss(?:Anon|Shmem):\s+(\d+)/g)].reduce((sum, [, kilobytes]) => sum + Number(kilobytes) / 1000, 0);
  } catch {
    return 0;
  }
}

function commandOf(pid: string): string {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, "utf8");
  } catch {
    return "";
  }
}

/** Gives its hash. */
function writeFile(path: string, bytes: number): string {
  const hash = createHash("sha256");
  for (let written = 0; written < bytes; written += STEP) {
    const chunk = randomBytes(STEP);
    appendFileSync(path, chunk);
    hash.update(chunk);
  }
  return hash.digest("hex");
}

async function hashOf(url: string): Promise<string> {
  const hash = createHash("sha256");
  const reader = (await fetch(url)).body!.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) hash.update(next.value);
  return hash.digest("hex");
}

/** The upload is held back until a reload, so it is read from the draft's copy. */
async function send(page: Page, tracker: Tracker, path: string): Promise<void> {
  tracker.cutAt = 1;
  await field(page, "Attachments").setInputFiles(path);
  await page.locator(".fw-file-box li:not([aria-busy])").waitFor(PATIENCE);
  await page.reload();
  tracker.cutAt = Infinity;
  await page.getByText("Uploaded").waitFor(PATIENCE);
  await saveIssue(page);
}

async function measure(folder: string, context: BrowserContext, tracker: Tracker, bytes: number): Promise<Figures> {
  const path = join(folder, "file.bin");
  const expected = writeFile(path, bytes);
  const page = await context.newPage();
  await openIssue(page, tracker, 1);
  const ofBrowser = readdirSync("/proc").filter((pid) => commandOf(pid).includes(join(folder, "profile")));
  const isPage = (pid: string): boolean => commandOf(pid).includes("--type=renderer");
  const parts = { page: ofBrowser.filter(isPage), rest_of_browser: ofBrowser.filter((pid) => !isPage(pid)), server: [String(tracker.process!.pid)] };
  const read = (pids: string[]): number => pids.reduce((sum, pid) => sum + resident(pid), 0);
  const watched = Object.entries(parts).map(([name, pids]) => ({ name, pids, before: read(pids), most: 0 }));
  const sampler = setInterval(() => watched.forEach((part) => (part.most = Math.max(part.most, read(part.pids)))), 50);
  const started = performance.now();
  try {
    await send(page, tracker, path);
    const [saved] = (await tracker.issue(1)).attachments;
    if ((await hashOf(tracker.direct + saved.url)) !== expected) throw new Error("the server has other bytes");
  } finally {
    clearInterval(sampler);
  }
  return { ...Object.fromEntries(watched.map((part) => [part.name, part.most - part.before])), seconds: (performance.now() - started) / 1000 };
}

export async function upload(): Promise<void> {
  const figures: Record<string, Figures> = {};
  for (const megabytes of [250, 500, 1_000]) {
    const folder = mkdtempSync(join(tmpdir(), "formwork-upload-"));
    const tracker = await new Tracker(folder).start();
    // With a profile on disk. A private window holds IndexedDB in memory.
    const context = await chromium.launchPersistentContext(join(folder, "profile"), launchOptions);
    try {
      figures[`${megabytes} MB`] = await measure(folder, context, tracker, megabytes * 1_000_000);
    } finally {
      await context.close();
      await tracker.close();
      rmSync(folder, { recursive: true });
    }
  }
  print("The most that resident memory rose, in MB, while a file was kept, uploaded and downloaded", figures);
}

// Scrolls our list or grid and its peers, and gives the main thread's cost of each. docs/performance.md has the method.
import type { Browser } from "@playwright/test";
import type { Figures } from "../figures.ts";
import { bundle, nameOf, servePeers } from "./peers.ts";
import { type Contestants, inTurn } from "./turns.ts";

const PEERS = {
  list: ["bare.ts", "floor.ts", "react-window.tsx", "tanstack.tsx", "virtua.tsx", "virtuoso.tsx"],
  grid: ["ag-grid.ts", "glide.tsx", "slickgrid.ts"],
};
const STEP_PX = { wheel: 120, fling: 3000 };
const ROWS = 100_000;
const WARMING_FRAMES = 30;
const FRAMES = 120;
const AUDITED_FRAMES = 30;

export interface Course {
  kind: keyof typeof PEERS;
  heights: "fixed" | "varied";
  speed: keyof typeof STEP_PX;
}

async function measure(browser: Browser, url: string, course: Course, probe: string): Promise<Figures> {
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  await page.addInitScript(probe);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const metrics = async (): Promise<Figures> => Object.fromEntries((await devtools.send("Performance.getMetrics")).metrics.map((it) => [it.name, it.value]));
  // A page reads the first `rows` in its address.
  await page.goto(`${url}${url.includes("?") ? "&" : "?"}rows=${ROWS}&heights=${course.heights}`);
  await page.waitForFunction(() => window.yardstick.isReady());
  const mounted = await metrics();

  const step = STEP_PX[course.speed];
  const scroll = (frames: number): Promise<void> => page.evaluate(({ frames, step }) => window.yardstick.scroll(frames, step), { frames, step });
  await scroll(WARMING_FRAMES);
  const before = await metrics();
  await scroll(FRAMES);
  const after = await metrics();
  const perFrame = (name: string): number => ((after[name] - before[name]) * 1000) / FRAMES;

  const audit = await page.evaluate(({ frames, step }) => window.yardstick.audit(frames, step), { frames: AUDITED_FRAMES, step });
  await devtools.send("HeapProfiler.collectGarbage");
  const heap = await devtools.send("Runtime.getHeapUsage");
  const bytes = heap.usedSize + heap.backingStorageSize + (await page.evaluate(() => window.yardstick.wasmBytes()));
  const lastRow = await page.evaluate(() => window.yardstick.lastRow());
  await page.close();
  return {
    frame_ms: perFrame("TaskDuration"),
    script_ms: perFrame("ScriptDuration"),
    mount_ms: mounted.TaskDuration * 1000,
    memory_mb: bytes / 2 ** 20,
    elements_per_frame: audit.made,
    bad_frames_of_30: audit.bad,
    last_row: lastRow,
  };
}

function canRun(name: string, { heights, speed }: Course): boolean {
  if (name === "bare") return heights === "fixed" && speed === "fling";
  return name !== "floor" || heights === "fixed";
}

/** `ours` has the addresses of our pages, by name. `PEERS` in the environment may name some of the peers. */
export async function scrollAll(course: Course, ours: Record<string, string>): Promise<Record<string, Figures>> {
  const wanted = process.env.PEERS?.split(",");
  const takesPart = (name: string): boolean => (wanted?.includes(name) ?? true) && canRun(name, course);
  const files = PEERS[course.kind].filter((file) => takesPart(nameOf(file)));
  const host = await servePeers(files, '<div id="app"></div>');
  const urls = { ...Object.fromEntries(files.map(nameOf).map((name) => [name, `${host.url}/${name}`])), ...ours };
  const probe = bundle("probe.ts").script;
  const contestants: Contestants = {};
  for (const [name, url] of Object.entries(urls)) contestants[name] = (browser) => measure(browser, url, course, probe);
  return inTurn(contestants).finally(host.close);
}

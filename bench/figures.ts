// What the benchmarks share.
import type { Page } from "@playwright/test";

export type Figures = Record<string, number>;

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The main thread's CPU time during some work, in milliseconds. */
export async function taskMs(page: Page, work: () => Promise<unknown>): Promise<number> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const read = async () => (await devtools.send("Performance.getMetrics")).metrics.find((it) => it.name === "TaskDuration")!.value;
  const before = await read();
  await work();
  const spent = (await read()) - before;
  await devtools.detach();
  return spent * 1000;
}

declare const window: { wasmMemory: WebAssembly.Memory };

/** Call it before the page loads. What it gives reads the heap after a collection, its buffers and wasm memory, in MB. */
export async function watchMemory(page: Page): Promise<() => Promise<number>> {
  await page.addInitScript(() => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...given) =>
      instantiate(...given).then((made) => ((window.wasmMemory ??= made.instance.exports.memory as WebAssembly.Memory), made));
  });
  return async () => {
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("HeapProfiler.collectGarbage");
    const heap = await devtools.send("Runtime.getHeapUsage");
    return (heap.usedSize + heap.backingStorageSize + (await page.evaluate(() => window.wasmMemory.buffer.byteLength))) / 2 ** 20;
  };
}

export function print(title: string, table: Record<string, Figures>): void {
  // The yardstick gives null for what it cannot measure, such as holes in a canvas.
  const measured = (figures: Figures) => Object.entries(figures).filter(([, value]) => Number.isFinite(value));
  const round = (figures: Figures) => Object.fromEntries(measured(figures).map(([name, value]) => [name, Number(value.toFixed(2))]));
  console.log(`\n${title}`);
  console.table(Object.fromEntries(Object.entries(table).map(([name, figures]) => [name, round(figures)])));
}

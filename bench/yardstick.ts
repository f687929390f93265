// Runs the yardstick, which scrolls our pages and their peers in one browser, and works out the ratios.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { type Figures, print } from "./figures.ts";

async function measure(folder: string, flags: string[]): Promise<Record<string, Figures>> {
  const runs = ["--runs", process.env.RUNS ?? "5"];
  const { stdout, stderr } = await promisify(execFile)("node", ["measure.mjs", "--json", ...runs, ...flags], { cwd: folder });
  if (stderr) throw new Error(stderr);
  return JSON.parse(stdout);
}

export async function list(folder: string, url: string): Promise<void> {
  const ratios: Record<string, Figures> = {};
  for (const heights of ["fixed", "varied"]) {
    for (const speed of ["wheel", "fling"]) {
      // The page reads the first `rows` in its address, so the second entry has a billion in the same run.
      const table = await measure(folder, ["--heights", heights, "--speed", speed, "--ours", url, "--ours", `${url}?rows=1000000000`]);
      const { ours, "ours-2": billion, floor, ...peers } = table;
      print(`${heights}, ${speed}`, { ...(floor && { floor }), ...peers, ours, "ours, a billion": billion });
      const best = (figure: string) => Math.min(...Object.values(peers).map((peer) => peer[figure]));
      ratios[`${heights}, ${speed}`] = {
        "frame / best peer": ours.frame_ms / best("frame_ms"),
        ...(floor && { "frame / floor": ours.frame_ms / floor.frame_ms }),
        "mount / best peer": ours.mount_ms / best("mount_ms"),
        "billion's frame / ours": billion.frame_ms / ours.frame_ms,
        "billion's memory / ours": billion.memory_mb / ours.memory_mb,
      };
    }
  }
  print("List ratios", ratios);
}

export async function grid(folder: string, url: string): Promise<void> {
  for (const speed of ["wheel", "fling"]) {
    const { ours, ...peers } = await measure(folder, ["--kind", "grid", "--speed", speed, "--ours", url]);
    const withRatio = ([name, peer]: [string, Figures]) => [name, { ...peer, "our frame / its": ours.frame_ms / peer.frame_ms }];
    print(`grid, ${speed}`, { ...Object.fromEntries(Object.entries(peers).map(withRatio)), ours });
  }
}

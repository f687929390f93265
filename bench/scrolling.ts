// Our list and our grid, as ratios to their peers.
import { type Figures, print } from "./figures.ts";
import { scrollAll } from "./yardstick/scroll.ts";

const SPEEDS = ["wheel", "fling"] as const;

export async function list(url: string): Promise<void> {
  const ratios: Record<string, Figures> = {};
  for (const heights of ["fixed", "varied"] as const) {
    for (const speed of SPEEDS) {
      const table = await scrollAll({ kind: "list", heights, speed }, { ours: url, "ours, a billion": `${url}?rows=1000000000` });
      print(`${heights}, ${speed}`, table);
      const { ours, "ours, a billion": billion, floor, bare, ...peers } = table;
      const best = (figure: string): number => Math.min(...Object.values(peers).map((peer) => peer[figure]));
      ratios[`${heights}, ${speed}`] = {
        "frame / best peer": ours.frame_ms / best("frame_ms"),
        ...(floor && { "frame / floor": ours.frame_ms / floor.frame_ms }),
        ...(bare && { "bare page / best peer": bare.frame_ms / best("frame_ms") }),
        "mount / best peer": ours.mount_ms / best("mount_ms"),
        "billion's frame / ours": billion.frame_ms / ours.frame_ms,
        "billion's memory / ours": billion.memory_mb / ours.memory_mb,
      };
    }
  }
  print("List ratios", ratios);
}

export async function grid(url: string): Promise<void> {
  for (const speed of SPEEDS) {
    const { ours, ...peers } = await scrollAll({ kind: "grid", heights: "fixed", speed }, { ours: url });
    for (const peer of Object.values(peers)) peer["our frame / its"] = ours.frame_ms / peer.frame_ms;
    print(`grid, ${speed}`, { ...peers, ours });
  }
}

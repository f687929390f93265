// What the yardstick's scripts put in a page.

interface Audit {
  /** Elements made for each frame. */
  made: number;
  /** Frames with a hole, or with another row's text. */
  bad: number;
}

interface Window {
  /** A grid that draws on a canvas gives its scroller so. */
  canvasScroller?: () => HTMLElement;
  yardstick: {
    isReady(): boolean;
    wasmBytes(): number;
    scroll(frames: number, step: number): Promise<void>;
    audit(frames: number, step: number): Promise<Audit>;
    lastRow(): Promise<number>;
  };
  peers: Record<"udsv" | "duckdb", (file: File, word: string) => Promise<Record<string, number>>>;
}

declare module "*.css";

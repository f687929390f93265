// Runs in each contestant's page, before its own scripts. It scrolls, and checks what is painted.

const ROWS = "[data-row], .ag-row[row-index]";
const ROW_HEIGHT = 32;

const memories: WebAssembly.Memory[] = [];
for (const name of ["instantiate", "instantiateStreaming"] as const) {
  const real = WebAssembly[name] as (...given: unknown[]) => Promise<WebAssembly.Instance | WebAssembly.WebAssemblyInstantiatedSource>;
  const watched = async (...given: unknown[]): ReturnType<typeof real> => {
    const made = await real(...given);
    const { exports } = "instance" in made ? made.instance : made;
    memories.push(...Object.values(exports).filter((it) => it instanceof WebAssembly.Memory));
    return made;
  };
  Object.assign(WebAssembly, { [name]: watched });
}

const indexOf = (row: Element): number => Number(row.getAttribute("data-row") ?? row.getAttribute("row-index"));
const painted = (): Promise<void> => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
const isVisible = (element: Element): boolean => element.checkVisibility({ visibilityProperty: true });

let found: HTMLElement | undefined;

function scroller(): HTMLElement {
  if (window.canvasScroller) return window.canvasScroller();
  if (found) return found;
  const scrolls = (node: HTMLElement): boolean => node.scrollHeight > 2 * node.clientHeight && /auto|scroll/.test(getComputedStyle(node).overflowY);
  found = document.querySelector<HTMLElement>(ROWS)!;
  while (!scrolls(found)) found = found.parentElement!;
  return found;
}

/** By geometry, and not by hit testing: some lists turn pointer events off while they scroll. */
function rowAt(view: HTMLElement, share: number): Element | undefined {
  const box = view.getBoundingClientRect();
  const y = box.top + box.height * share;
  return [...view.querySelectorAll(ROWS)].find((row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return top <= y && y <= bottom && isVisible(row);
  });
}

/** A grid may paint a fling as lines of text with no row elements. The line there must then name the right row. */
function hasRightLine(view: HTMLElement, share: number): boolean {
  const box = view.getBoundingClientRect();
  const y = box.top + box.height * share;
  const row = (view.scrollTop + y - box.top) / ROW_HEIGHT - 1;
  const texts = document.createTreeWalker(view, NodeFilter.SHOW_TEXT);
  const range = new Range();
  while (texts.nextNode()) {
    const text = texts.currentNode as Text;
    if (!isVisible(text.parentElement!)) continue;
    for (const { 0: cell, 1: shown, index } of text.data.matchAll(/(\d+):\d+/g)) {
      range.setStart(text, index);
      range.setEnd(text, index + cell.length);
      const { top, bottom } = range.getBoundingClientRect();
      if (Math.abs((top + bottom) / 2 - y) <= ROW_HEIGHT / 2) return Math.abs(Number(shown) - row) < 1.5;
    }
  }
  return false;
}

function isRight(view: HTMLElement, share: number): boolean {
  const row = rowAt(view, share);
  return row ? row.textContent.includes(String(indexOf(row))) : hasRightLine(view, share);
}

window.yardstick = {
  isReady: () => document.querySelectorAll(ROWS).length > 5 || Boolean(window.canvasScroller?.()),

  wasmBytes: () => memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0),

  async scroll(frames, step) {
    const view = scroller();
    for (let frame = 0; frame < frames; frame++) {
      view.scrollTop += step;
      await painted();
    }
  },

  async audit(frames, step) {
    if (window.canvasScroller) return { made: NaN, bad: NaN };
    const view = scroller();
    const known = new WeakSet(view.querySelectorAll("*"));
    let made = 0;
    let bad = 0;
    for (let frame = 0; frame < frames; frame++) {
      view.scrollTop += step;
      await painted();
      if (![0.15, 0.5, 0.95].every((share) => isRight(view, share))) bad++;
      for (const node of view.querySelectorAll("*")) {
        if (!known.has(node)) made++;
        known.add(node);
      }
    }
    return { made: made / frames, bad };
  },

  async lastRow() {
    if (window.canvasScroller) return NaN;
    const view = scroller();
    for (let frame = 0; frame < 20; frame++) {
      view.scrollTop = view.scrollHeight;
      await painted();
    }
    await new Promise((rested) => setTimeout(rested, 300));
    const row = rowAt(view, 0.96);
    return row ? indexOf(row) : -1;
  },
};

export {};

// The floor: a ring of reused rows with no framework, for fixed heights only.
// What it costs is nearly all the browser's own style, layout and paint.
import { ROW, cells, checked, count } from "./rows.ts";

const MARGIN = 3;

interface Slot {
  node: HTMLElement;
  box: HTMLInputElement;
  texts: Text[];
  index: number;
}

const app = document.getElementById("app")!;
app.innerHTML = `<div class="scroller"><div style="position:relative;height:${count * ROW}px"></div></div>`;
const scroller = app.firstElementChild!;

function addSlot(): Slot {
  const node = document.createElement("div");
  node.className = "row";
  node.style.cssText = `position:absolute;height:${ROW}px;contain:strict`;
  node.innerHTML = `<input type="checkbox">${"<span> </span>".repeat(5)}`;
  scroller.firstElementChild!.append(node);
  const [box, ...spans] = node.children;
  return { node, box: box as HTMLInputElement, texts: spans.map((span) => span.firstChild as Text), index: -1 };
}

const ring = Array.from({ length: Math.ceil(600 / ROW) + 1 + 2 * MARGIN }, addSlot);

function draw(): void {
  const first = Math.max(0, Math.floor(scroller.scrollTop / ROW) - MARGIN);
  for (let index = first; index < Math.min(count, first + ring.length); index++) {
    const slot = ring[index % ring.length];
    if (slot.index === index) continue;
    slot.index = index;
    slot.node.dataset.row = String(index);
    slot.node.style.top = `${index * ROW}px`;
    slot.box.checked = checked(index);
    cells(index).forEach((text, column) => (slot.texts[column].data = text));
  }
}
scroller.addEventListener("scroll", draw, { passive: true });
draw();

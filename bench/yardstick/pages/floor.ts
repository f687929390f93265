// The floor: a ring of reused rows with no framework, for fixed heights only.
// What it costs is nearly all the browser's own style, layout and paint.
import { type PlainRow, addRow, showIn } from "./plain-row.ts";
import { ROW, count } from "./rows.ts";

const MARGIN = 3;

const app = document.getElementById("app")!;
app.innerHTML = `<div class="scroller"><div style="position:relative;height:${count * ROW}px"></div></div>`;
const scroller = app.firstElementChild!;

function addSlot(): PlainRow {
  const row = addRow(scroller.firstElementChild!);
  row.node.style.cssText = `position:absolute;height:${ROW}px;contain:strict`;
  return row;
}

const ring = Array.from({ length: Math.ceil(600 / ROW) + 1 + 2 * MARGIN }, addSlot);

function draw(): void {
  const first = Math.max(0, Math.floor(scroller.scrollTop / ROW) - MARGIN);
  for (let index = first; index < Math.min(count, first + ring.length); index++) {
    const slot = ring[index % ring.length];
    if (slot.index === index) continue;
    slot.node.style.top = `${index * ROW}px`;
    showIn(slot, index);
  }
}
scroller.addEventListener("scroll", draw, { passive: true });
draw();

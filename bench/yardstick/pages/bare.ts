// The least that a fling can cost: only the rows in view, in one container that moves, with no framework and no ARIA.
// It is for fixed heights, and replaces every row on any scroll.
import { type PlainRow, addRow, showIn } from "./plain-row.ts";
import { ROW, count } from "./rows.ts";

const app = document.getElementById("app")!;
app.innerHTML = `<div class="scroller" style="overflow-anchor:none;will-change:scroll-position">
  <div style="contain:strict;height:${count * ROW}px"><div id="rows"></div></div>
</div>`;
const scroller = app.firstElementChild!;
const container = document.getElementById("rows")!;
const rows: PlainRow[] = Array.from({ length: Math.ceil(600 / ROW) + 1 }, () => addRow(container));

function draw(): void {
  const first = Math.floor(scroller.scrollTop / ROW);
  container.style.transform = `translateY(${first * ROW}px)`;
  for (const [place, row] of rows.entries()) showIn(row, first + place);
}
scroller.addEventListener("scroll", draw, { passive: true });
draw();

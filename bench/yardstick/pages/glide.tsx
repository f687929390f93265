// It draws on a canvas, so it has no rows to audit.
import { DataEditor, type GridCell, GridCellKind, type Item } from "@glideapps/glide-data-grid";
import "@glideapps/glide-data-grid/dist/index.css";
import { createRoot } from "react-dom/client";
import { COLUMNS, ROW, count, gridCell } from "./rows.ts";

const columns = Array.from({ length: COLUMNS }, (_, column) => ({ title: `Column ${column}`, width: 120 }));
function content([column, row]: Item): GridCell {
  window.canvasScroller ??= () => document.querySelector<HTMLElement>(".dvn-scroller")!;
  const text = gridCell(row, column);
  return { kind: GridCellKind.Text, data: text, displayData: text, allowOverlay: true };
}

createRoot(document.getElementById("app")!).render(
  <DataEditor width={1000} height={600} columns={columns} rows={count} rowHeight={ROW} getCellContent={content} smoothScrollY />,
);

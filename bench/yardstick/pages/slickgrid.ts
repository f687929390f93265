import { type CustomDataView, SlickGrid } from "slickgrid";
import "slickgrid/dist/styles/css/slick-alpine-theme.css";
import { COLUMNS, ROW, count, gridCell } from "./rows.ts";

const app = document.getElementById("app")!;
app.className = "slick-container";
app.style.cssText = "width:1000px;height:600px";
const columns = Array.from({ length: COLUMNS }, (_, column) => ({
  id: `${column}`, field: "index" as const, name: `Column ${column}`, width: 120, formatter: (row: number) => gridCell(row, column),
}));
new SlickGrid(app, { getLength: () => count, getItem: (index: number) => ({ index }) } as CustomDataView<{ index: number }>, columns, {
  rowHeight: ROW,
  enableColumnReorder: false,
  forceSyncScrolling: true, // fill every cell in the frame that shows it, as the others do
  scrollRenderThrottling: 0,
});

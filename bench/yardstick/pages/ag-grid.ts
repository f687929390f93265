import { ClientSideRowModelModule, ModuleRegistry, createGrid } from "ag-grid-community";
import { COLUMNS, ROW, count, gridCell } from "./rows.ts";

ModuleRegistry.registerModules([ClientSideRowModelModule]);
const app = document.getElementById("app")!;
app.style.cssText = "width:1000px;height:600px";
createGrid<{ index: number }>(app, {
  rowHeight: ROW,
  animateRows: false,
  rowBuffer: 3,
  suppressAnimationFrame: true, // fill every cell in the frame that shows it, as the others do
  rowData: Array.from({ length: count }, (_, index) => ({ index })),
  columnDefs: Array.from({ length: COLUMNS }, (_, column) => ({
    headerName: `Column ${column}`,
    width: 120,
    valueGetter: ({ data }) => gridCell(data!.index, column),
  })),
});

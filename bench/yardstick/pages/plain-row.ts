// A list's row, for the pages that have no framework.
import { cells, checked } from "./rows.ts";

export interface PlainRow {
  node: HTMLElement;
  box: HTMLInputElement;
  texts: Text[];
  index: number;
}

export function addRow(parent: Element): PlainRow {
  const node = document.createElement("div");
  node.className = "row";
  node.innerHTML = `<input type="checkbox">${"<span> </span>".repeat(5)}`;
  parent.append(node);
  const [box, ...spans] = node.children;
  return { node, box: box as HTMLInputElement, texts: spans.map((span) => span.firstChild as Text), index: -1 };
}

export function showIn(row: PlainRow, index: number): void {
  row.index = index;
  row.node.dataset.row = String(index);
  row.box.checked = checked(index);
  cells(index).forEach((text, column) => (row.texts[column].data = text));
}

import { memo } from "react";
import { cells, checked } from "./rows.ts";

export const Row = memo(({ index }: { index: number }) => (
  <div className="row" data-row={index}>
    <input type="checkbox" checked={checked(index)} readOnly />
    {cells(index).map((text, column) => <span key={column}>{text}</span>)}
  </div>
));

import type { ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { List, type RowComponentProps, useDynamicRowHeight } from "react-window";
import { Row } from "./react-row.tsx";
import { ROW, count, varied } from "./rows.ts";

const Item = ({ index, style }: RowComponentProps): ReactElement => <div style={style}><Row index={index} /></div>;
const NO_PROPS = {};

function Rows(): ReactElement {
  const measured = useDynamicRowHeight({ defaultRowHeight: 62 });
  return <List className="scroller" style={{ height: 600 }} rowComponent={Item} rowProps={NO_PROPS} rowCount={count} rowHeight={varied ? measured : ROW} />;
}

createRoot(document.getElementById("app")!).render(<Rows />);

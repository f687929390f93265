import { createRoot } from "react-dom/client";
import { Virtuoso } from "react-virtuoso";
import { Row } from "./react-row.tsx";
import { ROW, count, varied } from "./rows.ts";

createRoot(document.getElementById("app")!).render(
  <Virtuoso
    className="scroller"
    style={{ height: 600 }}
    totalCount={count}
    increaseViewportBy={100}
    {...(varied ? { defaultItemHeight: 62 } : { fixedItemHeight: ROW })}
    itemContent={(index) => <Row index={index} />}
  />,
);

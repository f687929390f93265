import { createRoot } from "react-dom/client";
import { VList } from "virtua";
import { Row } from "./react-row.tsx";
import { ROW, count, varied } from "./rows.ts";

createRoot(document.getElementById("app")!).render(
  <VList className="scroller" style={{ width: 1000, height: 600 }} data={{ length: count }} itemSize={varied ? 62 : ROW}>
    {(_, index) => <Row index={index} />}
  </VList>,
);

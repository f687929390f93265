// TanStack Virtual in its fastest documented mode (direct DOM updates).
import { useVirtualizer } from "@tanstack/react-virtual";
import { type CSSProperties, type ReactElement, useRef } from "react";
import { createRoot } from "react-dom/client";
import { Row } from "./react-row.tsx";
import { ROW, count, varied } from "./rows.ts";

const placed: CSSProperties = { position: "absolute", top: 0, left: 0, width: "100%" };

function List(): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => (varied ? 62 : ROW),
    overscan: varied ? 3 : 6,
    directDomUpdates: true,
    directDomUpdatesMode: "position",
  });
  return (
    <div className="scroller" ref={scroller}>
      <div ref={list.containerRef} style={{ position: "relative" }}>
        {list.getVirtualItems().map((item) => (
          <div key={item.key} data-index={item.index} ref={list.measureElement} style={placed}>
            <Row index={item.index} />
          </div>
        ))}
      </div>
    </div>
  );
}
createRoot(document.getElementById("app")!).render(<List />);

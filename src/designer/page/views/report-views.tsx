import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { connectViews } from "../../../export/report/page/connect.js";
import { all } from "../../../export/report/page/elements.js";
import type { PageData } from "../../../export/report/page-data.js";

interface ReportProps {
  /** From the report's own templates, which escape the user's text. */
  readonly markup: string;
  readonly data: PageData;
}

/** The sections of a report, live. The layers that are shown and the place of the cut outlast a change of design. */
export function ReportViews({ markup, data }: ReportProps): VNode {
  const root = useRef<HTMLDivElement>(null);
  const chosen = useRef({ layers: new Map<string, boolean>(), cut: "" });
  useLayoutEffect(() => {
    const element = root.current;
    if (!element) return undefined;
    element.innerHTML = markup;
    const [slider] = all<HTMLInputElement>(".slider input", element);
    const switches = all<HTMLInputElement>(".layers input", element);
    if (slider && chosen.current.cut !== "") slider.value = chosen.current.cut;
    const free = connectViews(element, data);
    for (const box of switches) if (chosen.current.layers.get(box.value) === !box.checked) box.click();
    return () => {
      for (const box of switches) chosen.current.layers.set(box.value, box.checked);
      chosen.current.cut = slider?.value ?? "";
      free();
    };
  }, [markup, data]);
  return <div class="report" ref={root} />;
}

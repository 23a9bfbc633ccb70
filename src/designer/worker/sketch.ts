import { frameOf, layoutDrawing } from "../../export/report/layout-view.js";
import type { Artwork } from "../../layout/layout.js";

/** A part's copper, as the report draws it. It is known well before the rest of the report, and is cheap to show. */
export interface Sketch {
  readonly viewBox: string;
  /** The content of an SVG element. */
  readonly markup: string;
}

export function sketchOf(artwork: Artwork): Sketch {
  const { drawing, bounds } = layoutDrawing(artwork);
  return { viewBox: frameOf(bounds).viewBox, markup: drawing.markup };
}

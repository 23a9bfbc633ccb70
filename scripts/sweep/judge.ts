import { DesignError } from "../../src/base/problem.js";
import type { Design } from "../../src/design/design.js";
import { offset } from "../../src/geometry/boolean.js";
import { boundsOf, type Polygon, spansAt } from "../../src/geometry/polygon.js";
import { type Build, buildDesign } from "../../src/part/part.js";
import { runsOf } from "../../src/transition/compose.js";

export type Outcome = { readonly refusal: string } | { readonly build: Build; readonly faults: readonly string[] };

const WORST_SLICE = 0.006;
/** A strip must hold together when this share of its narrowest cut is taken off it. */
const ERODED_SHARE = 0.9;
const CUTS = 400;

/** Builds a design, and looks for what must never be in a part. */
export function outcomeOf(design: Design): Outcome {
  let build: Build;
  try {
    build = buildDesign(design);
  } catch (error) {
    if (error instanceof DesignError) return { refusal: error.message };
    throw error;
  }
  const slices = runsOf(build.transition).flatMap((run) => (run.kind === "taper" ? run.slices : []));
  const worst = Math.max(...slices.map(({ impedance, target }) => Math.abs(impedance / target - 1)));
  const isShort = build.returnLossDb < design.taper.returnLossDb - 0.1;
  const faults = [
    worst > WORST_SLICE && `a slice is ${(100 * worst).toFixed(2)} % off its profile`,
    build.layout.copper.some(({ polygon }) => hasNeck(polygon)) && "a strip has a neck",
    isShort && !build.warnings.join().includes("short of") && "it misses its return loss and does not say so",
  ];
  return { build, faults: faults.filter((fault) => fault !== false) };
}

/** By erosion, which the build's own check does not use: a strip with a neck falls into pieces. */
export function hasNeck(polygon: Polygon): boolean {
  const { minX, maxX } = boundsOf([polygon]);
  const cuts = Array.from({ length: CUTS }, (_, i) => spansAt([polygon], minX + ((i + 0.5) * (maxX - minX)) / CUTS));
  const narrowest = Math.min(...cuts.flat().map(([low, high]) => high - low));
  return offset([polygon], (-ERODED_SHARE * narrowest) / 2, "round").length > 1;
}

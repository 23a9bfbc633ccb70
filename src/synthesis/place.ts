import { snap } from "../geometry/polygon.js";
import type { Shape } from "../section/shape.js";
import type { Drawing } from "./dimensions.js";
import type { EndLine } from "./ports.js";
import { parametersOf, type Site, sliceOf } from "./site.js";
import type { SolvedStage, SolvedStep } from "./solve-route.js";
import type { Station } from "./stage.js";
import type { Run, Segment } from "./transition.js";
import { viaJunction, viaJunctionLength } from "./via-junction.js";

/** A port's line as it is drawn. */
export interface Lead extends EndLine {
  readonly drawing: Drawing;
}

/** At this slope of the signal's edge, a gap beside it is 3 % narrower across than along the cut. */
const STEEPEST_EDGE = 0.25;
const LEAST_LEAD_MM = 1;
/** A track's round end reaches half its width into the lead, and must stay clear of the net tie beyond. */
const LEAD_MARGIN_MM = 0.6;
const LEAST_RAMP_MM = 0.02;

/**
 * Gives the solved steps their places along x, with a lead at each end. `electricalLength` is in mm of free space;
 * each slice takes its share of it at its own phase velocity.
 */
export function placeSteps(
  steps: readonly SolvedStep[],
  [first, last]: readonly [Lead, Lead],
  electricalLength: number,
  site: Site,
): Segment[] {
  const segments: Segment[] = [];
  let x = 0;
  const addRun = (kind: Run["kind"], slices: readonly { offset: number; shape: Shape; target: number }[]): void => {
    segments.push({
      kind,
      slices: slices.map((slice) => sliceOf(slice.shape, snap(x + slice.offset), slice.target, site)),
    });
    x = snap(x + slices[slices.length - 1].offset);
  };
  const addLead = ({ drawing, dimensions, ohms }: Lead): void => {
    const slice = { shape: drawing(dimensions, site), target: ohms };
    const length = Math.max(LEAST_LEAD_MM, Math.ceil((dimensions.width / 2 + LEAD_MARGIN_MM) * 10) / 10);
    addRun(
      "lead",
      [0, length].map((offset) => ({ ...slice, offset })),
    );
  };
  // A taper's end step is spread over a short ramp: a square step would bring the corners of a gap too close.
  const addRamp = (from: Pick<Station, "shape" | "target">, to: Pick<Station, "shape" | "target">): void => {
    const length = edgeTravel(from.shape, to.shape) / STEEPEST_EDGE;
    if (length < LEAST_RAMP_MM) return;
    addRun("ramp", [
      { ...from, offset: 0 },
      { ...to, offset: length },
    ]);
  };

  addLead(first);
  steps.forEach((step, i) => {
    if (step.kind === "via") {
      const [before, after] = [endOf(steps[i - 1], -1), endOf(steps[i + 1], 0)];
      const junction = viaJunction(before.shape, after.shape, Math.sqrt(before.target * after.target), x, site);
      x = snap(junction.endX);
      segments.push({ ...junction, endX: x });
      return;
    }
    if (i === 0) addRamp({ shape: step.drawing(step.start, site), target: first.ohms }, endOf(step, 0));
    const offsets = offsetsOf(step, site);
    addRun(
      "taper",
      step.stations.map((station, k) => ({ ...station, offset: offsets[k] * electricalLength })),
    );
    if (i === steps.length - 1) addRamp(endOf(step, -1), { shape: step.drawing(step.end, site), target: last.ohms });
  });
  addLead(last);
  return segments;
}

/** The least electrical length at which every stage has the room that it asks for, and no edge is steep. */
export function gentleElectricalLength(steps: readonly SolvedStep[], site: Site): number {
  const needs = stagesOf(steps).flatMap((stage) => {
    const offsets = offsetsOf(stage, site);
    const slopes = stage.stations.slice(1).map(({ shape }, k) => {
      const travel = Math.abs(shape.widths.signal - stage.stations[k].shape.widths.signal) / 2;
      return travel / (offsets[k + 1] - offsets[k]);
    });
    return [stage.leastLength / offsets[offsets.length - 1], Math.max(...slopes) / STEEPEST_EDGE];
  });
  return Math.max(...needs);
}

/** The length between the leads, in mm, is `fixed` + `perElectrical` × the electrical length. */
export function taperLengthOf(steps: readonly SolvedStep[], site: Site): { fixed: number; perElectrical: number } {
  const stages = stagesOf(steps);
  return {
    fixed: (steps.length - stages.length) * viaJunctionLength(site),
    perElectrical: stages.reduce((sum, stage) => sum + offsetsOf(stage, site)[stage.stations.length - 1], 0),
  };
}

type PlacedStage = SolvedStage & { readonly share: number };

function stagesOf(steps: readonly SolvedStep[]): PlacedStage[] {
  return steps.filter((step) => step.kind === "stage");
}

function endOf(step: SolvedStep, index: 0 | -1): Station {
  const station = step.kind === "stage" ? step.stations.at(index) : undefined;
  if (!station) throw new Error("a via needs a stage on each side");
  return station;
}

/** Each station's distance from the stage's start, for a taper whose electrical length is 1. */
function offsetsOf({ stations, share }: PlacedStage, site: Site): number[] {
  const speeds = stations.map(({ shape }) => 1 / Math.sqrt(parametersOf(shape, site).effectivePermittivity));
  const offsets = [0];
  for (let k = 1; k < stations.length; k++) {
    offsets.push(offsets[k - 1] + (share * (stations[k].at - stations[k - 1].at) * (speeds[k] + speeds[k - 1])) / 2);
  }
  return offsets;
}

/** The furthest that the signal's edge, or the edge across a narrow gap from it, moves between two shapes. */
function edgeTravel({ widths: from }: Shape, { widths: to }: Shape): number {
  const signal = (to.signal - from.signal) / 2;
  const gap = from.gap < from.signal ? to.gap - from.gap : 0;
  return Math.max(Math.abs(signal), Math.abs(signal + gap));
}

import type { LineType } from "../design/line-type.js";
import type { Dimensions } from "../lines/dimensions.js";
import type { DrawingContext } from "../lines/drawing-context.js";
import { upsideDown } from "../lines/drawings.js";
import { LINES } from "../lines/lines.js";
import { type Morph, reversed, type Step } from "./morphs/morph.js";
import { MORPHS } from "./morphs/morphs.js";
import { resize } from "./morphs/resize.js";
import { INVERSION } from "./morphs/through-via.js";

/** A morph as a route uses it, perhaps from its `to` line to its `from` line. */
export interface Leg extends Morph {
  /** Whether the signal is on the reference layer where the leg ends. */
  readonly endsUpsideDown: boolean;
}

export type Route = readonly Leg[];

/** Every way from one line to another, the best first. `from` must not come after `to` in `LINE_TYPES`, but an inverting route ends in psl. */
export function routesBetween(from: LineType, to: LineType, invert: boolean): Route[] {
  if (!invert) {
    // A morph that holds its impedance takes a taper first.
    const taper =
      from === to || MORPHS.some((morph) => morph.holdsImpedance && morph.from === from && morph.to === to)
        ? [asLeg(resize(from))]
        : [];
    return pathsBetween(from, to, []).map((path) => [...taper, ...path]);
  }
  const [onward] = pathsBetween(INVERSION.to, to, []);
  const inverted = [{ ...INVERSION, endsUpsideDown: true }, ...onward.map(turnedOver)];
  return pathsBetween(from, INVERSION.from, []).map((path) => [...path, ...inverted]);
}

/** The lines in order, each named once for as long as it lasts. */
export function linesOf(route: Route): LineType[] {
  const passed = route.slice(0, -1).map((leg) => leg.to);
  const lines = [route[0].from, ...passed].filter((line, i, all) => line !== all[i - 1]);
  return [...lines, route[route.length - 1].to];
}

function pathsBetween(from: LineType, to: LineType, visited: readonly LineType[]): Route[] {
  if (from === to) return [[]];
  const paths = [...MORPHS, ...MORPHS.map(backwards)]
    .filter((morph) => morph.from === from && !visited.includes(morph.to) && (morph.to === to || LINES[morph.to].hub))
    .flatMap((morph) => pathsBetween(morph.to, to, [...visited, from]).map((rest) => [asLeg(morph), ...rest]));
  const costOf = (route: Route): number => route.reduce((sum, leg) => sum + leg.cost, 0);
  return paths.sort((a, b) => costOf(a) - costOf(b));
}

function asLeg(morph: Morph): Leg {
  return { ...morph, endsUpsideDown: false };
}

function backwards(morph: Morph): Morph {
  const steps = (from: Dimensions, to: Dimensions, context: DrawingContext): Step[] =>
    morph.steps(to, from, context).map(reversed).reverse();
  return { ...morph, from: morph.to, to: morph.from, steps };
}

function turnedOver(leg: Leg): Leg {
  const steps = (from: Dimensions, to: Dimensions, context: DrawingContext): Step[] =>
    leg
      .steps(from, to, context)
      .map((step) => (step.kind === "via" ? step : { ...step, drawing: upsideDown(step.drawing) }));
  return { ...leg, steps, endsUpsideDown: true };
}

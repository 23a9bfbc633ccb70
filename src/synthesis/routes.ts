import type { LineType } from "../section/lines.js";
import type { Dimensions } from "./dimensions.js";
import { upsideDown } from "./drawings.js";
import { INVERSION, MORPHS, type Morph, resize, reversed, type Step } from "./morphs.js";
import type { Site } from "./site.js";

/** A morph as a route uses it, perhaps from its `to` line to its `from` line. */
export interface Leg extends Morph {
  /** Whether the signal is on the reference layer where the leg ends. */
  readonly endsUpsideDown: boolean;
}

export type Route = readonly Leg[];

/** The lines that a route may pass through. Both have a solid plane, which ties every ground to every other. */
const HUBS: readonly LineType[] = ["msl", "cbcpw"];

/** Every way from one line to another, the best first. `from` must not come after `to` in `LINE_TYPES`, but an inverting route ends in psl. */
export function routesBetween(from: LineType, to: LineType, invert: boolean): Route[] {
  if (!invert) {
    // The way into stripline holds its impedance, so from cbcpw it takes a taper first.
    const taper = from === to || (from === "cbcpw" && to === "sl") ? [asLeg(resize(from))] : [];
    return pathsBetween(from, to, []).map((path) => [...taper, ...path]);
  }
  const [onward] = pathsBetween("cbcpw", to, []);
  const inverted = [{ ...INVERSION, endsUpsideDown: true }, ...onward.map(turnedOver)];
  return pathsBetween(from, "cbcpw", []).map((path) => [...path, ...inverted]);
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
    .filter((morph) => morph.from === from && !visited.includes(morph.to) && [to, ...HUBS].includes(morph.to))
    .flatMap((morph) => pathsBetween(morph.to, to, [...visited, from]).map((rest) => [asLeg(morph), ...rest]));
  const costOf = (route: Route): number => route.reduce((sum, leg) => sum + leg.cost, 0);
  return paths.sort((a, b) => costOf(a) - costOf(b));
}

function asLeg(morph: Morph): Leg {
  return { ...morph, endsUpsideDown: false };
}

function backwards(morph: Morph): Morph {
  const steps = (from: Dimensions, to: Dimensions, site: Site): Step[] =>
    morph.steps(to, from, site).map(reversed).reverse();
  return { ...morph, from: morph.to, to: morph.from, steps };
}

function turnedOver(leg: Leg): Leg {
  const steps = (from: Dimensions, to: Dimensions, site: Site): Step[] =>
    leg
      .steps(from, to, site)
      .map((step) => (step.kind === "via" ? step : { ...step, drawing: upsideDown(step.drawing) }));
  return { ...leg, steps, endsUpsideDown: true };
}

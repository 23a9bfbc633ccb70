import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import type { LineType } from "../design/line-type.js";
import type { EndLine } from "../lines/definition.js";
import { type DrawingContext, parametersOf } from "../lines/drawing-context.js";
import { gapFor, lineOfImpedance } from "../lines/end-lines.js";
import { LINES } from "../lines/lines.js";
import { roughWidth } from "../lines/proportions.js";
import { Unreachable } from "../lines/trim.js";
import { gentleElectricalLength, needsOf, taperLengthOf } from "./place.js";
import { type SizedProfile, sizeProfile } from "./profile-sizing.js";
import { type Route, routesBetween, withEndTapers } from "./routes.js";
import { Obstacle, type RouteOptions, type SolvedStep, solveRoute } from "./solve-route.js";

export type Ends = readonly [EndLine, EndLine];

/** A way from one end to the other, with every station solved. */
export interface Plan {
  readonly route: Route;
  readonly steps: readonly SolvedStep[];
  /** The electrical length that the band asks for, in mm of free space. 0 where the ends already match. */
  readonly forBand: number;
  /** The line that a detour passes through, at an impedance that the plain profile would not have there. */
  readonly waypoint?: EndLine;
}

/** What a plan is to reach. */
export interface Aim {
  /** The largest reflection in the band. */
  readonly ripple: number;
  /** A length that is set from outside, in mm of free space. */
  readonly electricalLength?: number;
}

/** Tried in this order on each route. Only the first keeps Klopfenstein's steps square. */
const WAYS = [
  { endTapers: false, mayHold: false },
  { endTapers: false, mayHold: true },
  { endTapers: true, mayHold: false },
  { endTapers: true, mayHold: true },
] as const;
/** A way that makes the taper no more than this much longer than its stages and the band need ends the search. */
const TOLERABLE_SQUEEZE = 1.3;
/** A later way has to be this much shorter than an earlier one to be taken instead. */
const WORTHWHILE_GAIN = 1.1;
/** How much wider than either port, or than a microstrip of their impedances, the signal may grow on its way. */
const MOST_BULGE = 1.4;
/** Dearer routes pass the same lines as these, and meet the same obstacles. */
const MOST_ROUTES = 2;
/** The impedances that a detour tries, as shares of the highest that a strip over a plane can have. */
const WAYPOINT_SHARES = [0.93, 0.8, 0.65, 0.5];
const HUBS: readonly LineType[] = ["cbcpw", "msl"];

/**
 * Finds a way between two ends: under one profile if any route can follow it, and otherwise by a detour. Returns the
 * first obstacle where there is none.
 */
export function planBetween(ends: Ends, aim: Aim, context: DrawingContext): Plan | Obstacle {
  const slim = { ...context, widestSignal: widestSignalBetween(ends, context) };
  const direct = underOneProfile(ends, context.design.invert, WAYS, aim, slim);
  if (!(direct instanceof Obstacle)) return direct;
  // From DC there is no lowest frequency for a detour to be long enough at.
  for (const waypoint of context.design.band.low === 0 ? [] : waypointsBetween(ends, context)) {
    const detour = detourThrough(waypoint, ends, aim, context);
    if (detour) return detour;
  }
  return underOneProfile(ends, context.design.invert, WAYS, aim, context);
}

/** A uniplanar strip can double its width for a few per cent of impedance. Past this, another way is better. */
function widestSignalBetween(ends: Ends, context: DrawingContext): number {
  const widths = ends.flatMap(({ ohms, dimensions }) => [dimensions.width, 1.3 * roughWidth(ohms, context)]);
  return MOST_BULGE * Math.max(...widths, 2 * context.sheet.thickness, 2 * context.fenceInset);
}

/** In mm, between the leads, with no limit on its size. */
export function naturalLengthOf(plan: Plan, context: DrawingContext): number {
  const { fixed, perElectrical } = taperLengthOf(plan.steps, context);
  return fixed + perElectrical * naturalElectricalLengthOf(plan, context);
}

export function naturalElectricalLengthOf({ steps, forBand }: Plan, context: DrawingContext): number {
  return Math.max(forBand, gentleElectricalLength(steps, context));
}

export function lengthForBand({ radians }: SizedProfile, { design: { band } }: DrawingContext): number {
  return band.low ? (radians * LIGHT_SPEED_MM_PER_S) / (2 * Math.PI * band.low) : 0;
}

function underOneProfile(
  ends: Ends,
  invert: boolean,
  ways: readonly (typeof WAYS)[number][],
  aim: Aim,
  context: DrawingContext,
): Plan | Obstacle {
  const [from, to] = ends;
  const profiles = new Map<string, SizedProfile>();
  const obstacles: Obstacle[] = [];
  let best: { plan: Plan; length: number } | undefined;
  for (const plain of routesBetween(from.line, to.line, invert).slice(0, MOST_ROUTES)) {
    for (const way of ways) {
      const steps = way === WAYS[0] ? "square" : "spread";
      const sized =
        profiles.get(steps) ?? sizeProfile(context.design.taper.shape, from.ohms, to.ohms, aim.ripple, steps);
      profiles.set(steps, sized);
      const route = way.endTapers ? withEndTapers(plain) : plain;
      const options = { electricalLength: aim.electricalLength ?? lengthForBand(sized, context), mayHold: way.mayHold };
      try {
        const { plan, squeeze } = shortestAlong(route, ends, sized, options, context);
        const length = naturalLengthOf(plan, context);
        if (!best || WORTHWHILE_GAIN * length < best.length) best = { plan, length };
        if (squeeze <= TOLERABLE_SQUEEZE) return best.plan;
      } catch (error) {
        if (!(error instanceof Obstacle)) throw error;
        obstacles.push(error);
      }
    }
    if (best) return best.plan;
  }
  return obstacles[0];
}

/** Where one stage's steep edges would stretch all the others, the profile is shared out again by what each needs. */
function shortestAlong(
  route: Route,
  ends: Ends,
  sized: SizedProfile,
  options: RouteOptions,
  context: DrawingContext,
): { plan: Plan; squeeze: number } {
  const solve = (needs?: readonly number[]): { plan: Plan; squeeze: number } => {
    const { steps, squeeze } = solveRoute(route, ends, sized.profile, { ...options, needs }, context);
    return { plan: { route, steps, forBand: lengthForBand(sized, context) }, squeeze };
  };
  const first = solve();
  const needs = needsOf(first.plan.steps, context);
  const length = naturalLengthOf(first.plan, context);
  const isBandLimited = first.plan.forBand * WORTHWHILE_GAIN > gentleElectricalLength(first.plan.steps, context);
  if (isBandLimited || length < WORTHWHILE_GAIN * needs.reduce((sum, need) => sum + need, 0)) return first;
  try {
    const second = solve(needs);
    return naturalLengthOf(second.plan, context) < length ? second : first;
  } catch (error) {
    if (error instanceof Obstacle) return first;
    throw error;
  }
}

/** Lines over a solid plane that can be made, those that bend the profile least coming first. */
function* waypointsBetween([from, to]: Ends, context: DrawingContext): Generator<EndLine> {
  const { drawing, ofWidth } = LINES.msl;
  const highest = parametersOf(drawing(ofWidth(context.leastTrack, context), context), context).impedance;
  const excursion = (ohms: number): number => Math.abs(Math.log(ohms / from.ohms)) + Math.abs(Math.log(ohms / to.ohms));
  const choices = WAYPOINT_SHARES.map((share) => share * highest).sort((a, b) => excursion(a) - excursion(b));
  const costVia = (hub: LineType): number =>
    [routesBetween(from.line, hub, false)[0], routesBetween(hub, to.line, context.design.invert)[0]]
      .flat()
      .reduce((sum, leg) => sum + leg.cost, 0);
  const line = HUBS.reduce((best, hub) => (costVia(hub) < costVia(best) ? hub : best));
  for (const ohms of choices) {
    try {
      yield { line, ohms, dimensions: lineOfImpedance(line, ohms, context, gapFor(line, ohms, context)) };
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
    }
  }
}

/** Two tapers that meet at the waypoint with no step. Their reflections can add, so each gets half of the ripple. */
function detourThrough(waypoint: EndLine, [from, to]: Ends, aim: Aim, context: DrawingContext): Plan | undefined {
  const half = { ripple: aim.ripple / 2, electricalLength: aim.electricalLength && aim.electricalLength / 2 };
  const slim = {
    ...context,
    widestSignal: Math.max(...[from, to].map((end) => widestSignalBetween([end, waypoint], context))),
  };
  const there = underOneProfile([from, waypoint], false, WAYS.slice(1), half, slim);
  if (there instanceof Obstacle) return undefined;
  const back = underOneProfile([waypoint, to], context.design.invert, WAYS.slice(1), half, slim);
  if (back instanceof Obstacle) return undefined;

  const parts = [there, back].map((plan) => ({ plan, length: naturalElectricalLengthOf(plan, context) }));
  const whole = parts[0].length + parts[1].length;
  return {
    route: [...there.route, ...back.route],
    steps: parts.flatMap(({ plan, length }) =>
      plan.steps.map((step) => ({ ...step, share: (step.share * length) / whole })),
    ),
    forBand: whole,
    waypoint,
  };
}

import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import { LIMITS } from "../base/limits.js";
import { DesignError } from "../base/problem.js";
import { mm, ohmsText } from "../base/quantities.js";
import type { Design } from "../design/design.js";
import { LINE_TYPES } from "../design/line-type.js";
import type { EndLine } from "../lines/definition.js";
import type { DrawingContext } from "../lines/drawing-context.js";
import { upsideDown } from "../lines/drawings.js";
import { hasGap, LINES } from "../lines/lines.js";
import { worstInBand } from "../network/two-port.js";
import { responseAt } from "../response/response.js";
import { mirrored, runsOf } from "../transition/compose.js";
import type { SolvedTransition } from "../transition/solved-transition.js";
import { portOf } from "./line.js";
import { gentleElectricalLength, type Lead, placeSteps, taperLengthOf } from "./place.js";
import { sizePorts } from "./ports.js";
import type { Profile } from "./profile.js";
import { sizeProfile } from "./profile-sizing.js";
import { linesOf, type Route, routesBetween } from "./routes.js";
import { Obstacle, type SolvedStep, solveRoute } from "./solve-route.js";

type Ends = readonly [EndLine, EndLine];

/** Leaves room for the ripple that the slices' own tolerance adds. */
const FIRST_RIPPLE_SHARE = 0.975;
const STRETCHES = [1, 1.005, 1.01, 1.02, 1.04, 1.07, 1.1, 1.15];
const MOST_TIGHTENINGS = 3;

/** Solves a design, one way. Throws `DesignError` where it cannot be made. */
export function synthesize(design: Design, leastHalfWidth = 0): SolvedTransition {
  const { context, ends } = sizePorts(design, leastHalfWidth);
  const [from, to] = ends;
  // Always solving in one direction makes a design with its ports swapped the exact mirror image.
  const order = LINE_TYPES.indexOf(from.line) - LINE_TYPES.indexOf(to.line) || from.ohms - to.ohms;
  const backwards = design.invert ? !LINES[to.line].invertible : order > 0;
  return backwards ? mirrored(synthesizeBetween([to, from], context)) : synthesizeBetween(ends, context);
}

/** Lengthens the taper a little, or else tightens its ripple, until the cascade of its slices meets the return loss. */
function synthesizeBetween(ends: Ends, context: DrawingContext): SolvedTransition {
  const { taper, band, engine } = context.design;
  const wanted = 10 ** (-taper.returnLossDb / 20);
  let ripple = FIRST_RIPPLE_SHARE * wanted;
  let best: { transition: SolvedTransition; reflection: number } | undefined;
  for (let tightening = 0; ; tightening++) {
    const { profile, radians } = sizeProfile(taper.shape, ends[0].ohms, ends[1].ohms, ripple);
    if (band.low === 0 && radians > 0) throw noTaperAtDc(ends, context.design);
    const forBand = !band.low ? 0 : (radians * LIGHT_SPEED_MM_PER_S) / (2 * Math.PI * band.low);
    const estimate = taper.length === undefined ? forBand : taper.length * Math.sqrt(context.sheet.er);
    refuseTooLong(estimate / Math.sqrt(context.sheet.er), context.design);
    const { route, steps } = firstRouteThatWorks(ends, profile, estimate, context);
    if (taper.length !== undefined) return atFixedLength(route, steps, ends, taper.length, context);

    const shortest = Math.max(forBand, gentleElectricalLength(steps, context));
    const before = best?.reflection ?? Infinity;
    for (const stretch of STRETCHES) {
      const transition = assemble(route, steps, ends, stretch * shortest, context);
      refuseTooLong(transition.length, context.design);
      // The cascade holds the field solver's impedances, so it cannot judge what the paper's formulas drew.
      const reflection = engine === "conformal" ? 0 : worstReflection(transition, context.design);
      if (reflection <= wanted) return transition;
      if (!best || reflection < 0.98 * best.reflection) best = { transition, reflection };
    }
    if (best && (tightening === MOST_TIGHTENINGS || radians === 0 || best.reflection === before))
      return best.transition;
    ripple *= Math.max(0.6, (0.98 * wanted) / (best?.reflection ?? wanted));
  }
}

function firstRouteThatWorks(
  ends: Ends,
  profile: Profile,
  electricalLength: number,
  context: DrawingContext,
): { route: Route; steps: SolvedStep[] } {
  const obstacles: Obstacle[] = [];
  const routes = routesBetween(ends[0].line, ends[1].line, context.design.invert);
  for (const route of routes) {
    try {
      return { route, steps: solveRoute(route, ends, profile, electricalLength, context) };
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      obstacles.push(error);
    }
  }
  throw noRoute(routes[0], obstacles[0], ends, context);
}

function atFixedLength(
  route: Route,
  steps: readonly SolvedStep[],
  ends: Ends,
  length: number,
  context: DrawingContext,
): SolvedTransition {
  const { fixed, perElectrical } = taperLengthOf(steps, context);
  const gentle = fixed + perElectrical * gentleElectricalLength(steps, context);
  if (length <= fixed) {
    const message = `the signal via alone takes ${mm(fixed)}; make the taper longer, and best ${mm(gentle)}`;
    throw new DesignError({ field: "taper.length", message });
  }
  const transition = assemble(route, steps, ends, (length - fixed) / perElectrical, context);
  if (length >= 0.9 * gentle) return transition;
  const warning =
    `taper.length: at ${mm(length)} the edges turn faster than slices can describe, so the real return loss ` +
    `may be worse than predicted. Use ${mm(gentle)} or more, or check it with simulate`;
  return { ...transition, warnings: [warning] };
}

function assemble(
  route: Route,
  steps: readonly SolvedStep[],
  ends: Ends,
  electricalLength: number,
  context: DrawingContext,
): SolvedTransition {
  const leadOf = (end: EndLine, turned: boolean): Lead => ({
    ...end,
    drawing: turned ? upsideDown(LINES[end.line].drawing) : LINES[end.line].drawing,
  });
  const leads = [leadOf(ends[0], false), leadOf(ends[1], route[route.length - 1].endsUpsideDown)] as const;
  const segments = placeSteps(steps, leads, electricalLength, context);
  const [first, last] = ends.map((end) => portOf(end, context, hasGap(end.line) || LINES[end.line].buried));
  const length = runsOf({ segments }).at(-1)?.slices.at(-1)?.x ?? 0;
  return { route: linesOf(route), ports: [first, last], segments, length, halfWidth: context.halfWidth, warnings: [] };
}

/** Over the band, with and without loss and dispersion: neither may be what makes the taper pass. */
function worstReflection(transition: SolvedTransition, design: Design): number {
  const { low = design.band.high, high } = design.band;
  const radians =
    (2 * Math.PI * (high - low) * transition.length * Math.sqrt(design.substrate.er)) / LIGHT_SPEED_MM_PER_S;
  const intervals = Math.min(2000, Math.max(32, Math.ceil(radians / 0.08)));
  const frequencies = Array.from({ length: intervals + 1 }, (_, i) => low + ((high - low) * i) / intervals);
  const returnLosses = (["quasi-static", "full"] as const).map(
    (physics) => worstInBand(responseAt(transition, design, frequencies, physics), { low, high }).returnLossDb,
  );
  return 10 ** (-Math.min(...returnLosses) / 20);
}

/** At DC every taper is a piece of wire, and the two ports see each other's impedance. */
function noTaperAtDc([from, to]: Ends, { taper }: Design): DesignError {
  const reached = -20 * Math.log10(Math.abs(from.ohms - to.ohms) / (from.ohms + to.ohms));
  return new DesignError({
    field: "band.low",
    message:
      `no taper can match ${ohmsText(from.ohms)} to ${ohmsText(to.ohms)} from DC, where the return loss is ` +
      `${reached.toFixed(1)} dB at any length, short of the ${taper.returnLossDb} dB asked for. ` +
      "Give the lowest frequency that matters, or the same impedance at both ports",
  });
}

function refuseTooLong(length: number, { taper }: Design): void {
  if (length <= LIMITS.lengthMm) return;
  const cure = taper.shape === "klopfenstein" ? "" : ", or use the klopfenstein shape";
  throw new DesignError({
    field: taper.length === undefined ? "band.low" : "taper.length",
    message:
      `the taper would be at least ${mm(Math.round(length))} long, past the length limit of ${mm(LIMITS.lengthMm)}. ` +
      `Raise band.low, ask for less return loss${cure}`,
  });
}

function noRoute(
  route: Route,
  { leg, wantedOhms, reachedOhms }: Obstacle,
  [from, to]: Ends,
  context: DrawingContext,
): DesignError {
  const way = `no route from ${from.line} to ${to.line} can be made. On the shortest (${linesOf(route).join(", ")})`;
  if (reachedOhms === undefined) {
    const message = `${way}, the ${leg.from} to ${leg.to} part does not fit a cavity of ${mm(context.cavity)}. Widen it`;
    return new DesignError({ field: "housing.width", message });
  }
  const tooHigh = wantedOhms > reachedOhms;
  const limit = tooHigh ? `tracks of at least ${mm(context.leastTrack)}` : `gaps of at least ${mm(context.leastGap)}`;
  const cure = tooHigh
    ? "Lower an impedance, or use a thicker substrate, a lower permittivity or a finer fab"
    : `Raise an impedance, or use a finer fab${context.design.housing ? " or a wider cavity" : ""}`;
  return new DesignError({
    field: "to.impedance",
    message:
      `${way}, the ${leg.from} to ${leg.to} part reaches ${tooHigh ? "at most" : "no less than"} ` +
      `${ohmsText(reachedOhms)} with ${limit}, where the profile needs ${ohmsText(wantedOhms)}. ${cure}`,
  });
}

import { mix } from "../base/interpolate.js";
import type { EndLine } from "../lines/definition.js";
import type { Dimensions } from "../lines/dimensions.js";
import type { DrawingContext } from "../lines/drawing-context.js";
import { gapFor, lineOfImpedance } from "../lines/end-lines.js";
import { LINES } from "../lines/lines.js";
import { Unreachable } from "../lines/trim.js";
import { viaJunctionLength } from "../via/junction.js";
import type { Step } from "./morphs/morph.js";
import { type Profile, positionOf } from "./profile.js";
import type { Route } from "./routes.js";
import { type Stage, type Station, solveEnds, solveStage, type Target } from "./stage.js";

/** A step with its share of the taper's electrical length. It holds for a taper of any length. */
export type SolvedStep = SolvedStage | (Step & { readonly kind: "via"; readonly share: number });

export type SolvedStage = Step & Stage & { readonly share: number; readonly stations: readonly Station[] };

/** Why a route cannot follow the profile, wherever its joints are put. */
export class Obstacle extends Unreachable {
  constructor(
    cause: Unreachable,
    readonly leg: Route[number],
    /** Where on the profile. */
    readonly at: number,
  ) {
    super(cause.wantedOhms, cause.reachedOhms);
  }
}

const INTERVALS = 48;
const MOST_MOVES = 8;
/** A joint is moved until its line has this much impedance in hand. */
const MOVE_MARGIN = 1.03;
/** Squeezed into less of the profile than this, a step would make the whole taper absurdly long. */
const LEAST_POSITION = 0.03;

/**
 * Solves every step of the route under one profile. Steps share the length by their needs; where a line on the way
 * cannot reach the impedance at its place, the joints move along the profile to where it can.
 * `electricalLength` is a first estimate of the whole, in mm of free space. Throws `Obstacle`.
 */
export function solveRoute(
  route: Route,
  ends: readonly [EndLine, EndLine],
  profile: Profile,
  electricalLength: number,
  context: DrawingContext,
): SolvedStep[] {
  const outline = stepsOf(route, ends, context, (leg) => LINES[leg.to].ofWidth(context.sheet.thickness, context));
  let joints = firstJoints(outline.flat(), electricalLength, context);
  const stepCounts = outline.map((steps) => steps.length);
  for (let move = 0; ; move++) {
    try {
      return solveAt(joints, stepCounts, route, ends, profile, context);
    } catch (error) {
      const moved = error instanceof Obstacle && move < MOST_MOVES ? movedClear(joints, error, profile) : undefined;
      if (!moved) throw error;
      joints = moved;
    }
  }
}

function stepsOf(
  route: Route,
  [from, to]: readonly [EndLine, EndLine],
  context: DrawingContext,
  lineAfter: (leg: Route[number], index: number) => Dimensions,
): Step[][] {
  const lines = [from.dimensions, ...route.slice(0, -1).map(lineAfter), to.dimensions];
  return route.map((leg, i) => leg.steps(lines[i], lines[i + 1], context));
}

/** The position on the profile where each step starts, and 1. */
function firstJoints(steps: readonly Step[], electricalLength: number, context: DrawingContext): number[] {
  const index = Math.sqrt(context.sheet.er);
  const lengthsAt = (stretch: number): number[] =>
    steps.map((step) => {
      if (step.held) return 0;
      return index * (step.kind === "via" ? viaJunctionLength(context) : stretch * step.leastLength);
    });
  const total = (lengths: readonly number[]): number => lengths.reduce((sum, length) => sum + length, 0);
  const vias = total(lengthsAt(0));
  const lengths = lengthsAt(Math.max(1, (electricalLength - vias) / (total(lengthsAt(1)) - vias)));
  return [0, ...lengths.map((_, i) => total(lengths.slice(0, i + 1)) / total(lengths))];
}

function solveAt(
  joints: readonly number[],
  stepCounts: readonly number[],
  route: Route,
  ends: readonly [EndLine, EndLine],
  profile: Profile,
  context: DrawingContext,
): SolvedStep[] {
  const legs = route.flatMap((leg, i) => Array.from({ length: stepCounts[i] }, () => leg));
  const jointOhms = (position: number): number => {
    if (position <= 0) return profile.startOhms;
    return position >= 1 ? profile.endOhms : profile.at(position);
  };
  const attempt = <Result>(index: number, solve: (target: Target) => Result): Result => {
    let position = joints[index];
    const target = (at: number): number => {
      position = mix(joints[index], joints[index + 1], at);
      return joints[index] === joints[index + 1] ? jointOhms(position) : profile.at(position);
    };
    return blaming(
      legs[index],
      () => position,
      () => solve(target),
    );
  };

  const steps = stepsOf(route, ends, context, (leg, i) =>
    blaming(
      leg,
      () => joints[legs.lastIndexOf(leg) + 1],
      (): Dimensions => {
        const ohms = jointOhms(joints[legs.lastIndexOf(leg) + 1]);
        // Next to a coplanar port, cbcpw takes that port's gap, so that the gap need not close and open again.
        const neighbours = [...(i === 0 ? [ends[0]] : []), ...(i === route.length - 2 ? [ends[1]] : [])];
        const preferred = neighbours.find(({ line }) => LINES[line].uniplanar)?.dimensions.gap;
        const gap = gapFor(leg.to, ohms, context, preferred);
        return lineOfImpedance(leg.to, ohms, context, gap);
      },
    ),
  ).flat();
  // The ends are cheap and are where a route fails, so all of them come before any middle.
  steps.forEach((step, i) => {
    if (step.kind === "stage") attempt(i, (target) => solveEnds(step, target, context));
  });
  return steps.map((step, i) => {
    const share = joints[i + 1] - joints[i];
    if (step.kind === "via") return { ...step, share };
    const stations = attempt(i, (target) =>
      solveStage(step, target, Math.max(1, Math.ceil(INTERVALS * share)), context),
    );
    return { ...step, share, stations };
  });
}

/** Says where on the route an impedance could not be reached. */
function blaming<Result>(leg: Route[number], position: () => number, solve: () => Result): Result {
  try {
    return solve();
  } catch (error) {
    throw error instanceof Unreachable ? new Obstacle(error, leg, position()) : error;
  }
}

/** Slides the obstacle to a place on the profile that its line can reach, and the other joints along with it. */
function movedClear(joints: readonly number[], obstacle: Obstacle, profile: Profile): number[] | undefined {
  const { at, wantedOhms, reachedOhms } = obstacle;
  if (reachedOhms === undefined || at <= 0 || at >= 1 || profile.startOhms === profile.endOhms) return undefined;
  const clear = positionOf(profile, reachedOhms * (wantedOhms > reachedOhms ? 1 / MOVE_MARGIN : MOVE_MARGIN));
  if (clear < LEAST_POSITION || clear > 1 - LEAST_POSITION) return undefined;
  return joints.map((joint) => (joint <= at ? (joint / at) * clear : mix(clear, 1, (joint - at) / (1 - at))));
}

import { findRoot } from "../base/root.js";
import type { Shape } from "../section/shape.js";
import type { Dimensions, Drawing } from "./dimensions.js";
import { type DrawingContext, parametersOf, SLANT_ALLOWANCE } from "./drawing-context.js";

/**
 * Which dimensions give way to meet an impedance: the signal's width; width and gap together, for coplanar lines,
 * where neither is strong alone; or the gap first, and the width only once the gap is at the fab's limit.
 */
export type Trim = "width" | "both" | "gap";

export interface Trimmed {
  readonly dimensions: Dimensions;
  readonly shape: Shape;
  /** The logarithm of the scale applied. More means more capacitance, and a lower impedance. */
  readonly amount: number;
  /** Of ln Z against `amount`, to start the next search with. */
  readonly slope: number;
}

/** No shape within the limits has the wanted impedance. `reachedOhms` is the nearest that one has, if any fits. */
export class Unreachable extends Error {
  constructor(
    readonly wantedOhms: number,
    readonly reachedOhms: number | undefined,
  ) {
    super(`no cross-section within the limits has ${wantedOhms} Ω`);
  }
}

/** In ln Z: a twentieth of the 1 % that the finished copper is held to. */
const TOLERANCE = 5e-4;
const MOST_AMOUNT = 4;
const TYPICAL_SLOPE = -0.5;
const ROUNDING_MM = 1e-9;

export interface TrimHint {
  readonly amount?: number;
  readonly slope?: number;
  readonly tolerance?: number;
}

/** Scales the dimensions until the drawn shape has the impedance. Throws `Unreachable` rather than settle for less. */
export function trimTo(
  ohms: number,
  drawing: Drawing,
  dimensions: Dimensions,
  trim: Trim,
  context: DrawingContext,
  hint: TrimHint = {},
): Trimmed {
  const shapeAt = (amount: number): Shape => drawing(trimmedBy(amount, dimensions, trim, context), context);
  const allowed = (amount: number): boolean => Math.abs(amount) <= MOST_AMOUNT && fits(shapeAt(amount), context);
  const start = [hint.amount ?? 0, 0, -0.1, 0.1, -0.3, 0.3, -1, 1, -2].find(allowed);
  if (start === undefined) throw new Unreachable(ohms, undefined);

  const root = findRoot((amount) => Math.log(parametersOf(shapeAt(amount), context).impedance / ohms), {
    start,
    slope: hint.slope ?? TYPICAL_SLOPE,
    tolerance: hint.tolerance ?? TOLERANCE,
    limit: (from, to) => furthestAllowed(allowed, from, to),
  });
  if (root.blocked && Math.abs(root.residual) > TOLERANCE) throw new Unreachable(ohms, ohms * Math.exp(root.residual));
  const trimmed = trimmedBy(root.at, dimensions, trim, context);
  return { dimensions: trimmed, shape: drawing(trimmed, context), amount: root.at, slope: root.slope };
}

export function trimmedBy(amount: number, dimensions: Dimensions, trim: Trim, context: DrawingContext): Dimensions {
  const { width, gap, rail } = dimensions;
  if (amount === 0) return dimensions;
  if (trim === "width" || gap === undefined) return { ...dimensions, width: width * Math.exp(amount) };

  const leastGap = Math.min(gap, SLANT_ALLOWANCE * context.leastGap);
  const slack = gap - leastGap;
  let newGap = Math.max(leastGap, gap * Math.exp(-amount));
  // Closing by the slack alone approaches the limit without a corner.
  if (trim === "both" && amount > 0 && slack > 0) newGap = leastGap + slack * Math.exp((-amount * gap) / slack);
  const scale = trim === "both" ? Math.exp(amount) : (Math.exp(amount) * newGap) / gap;
  return {
    ...dimensions,
    width: width * scale,
    gap: newGap,
    // Part way along, a wider rail would carry its bottom ground away from the signal, and undo the trim.
    ...(rail !== undefined && trim === "gap" && { rail: rail * Math.max(1, scale) }),
  };
}

/** Whether the fab can make the shape, and it stays inside the part and its housing. */
export function fits({ strips, fences, housing, widths }: Shape, context: DrawingContext): boolean {
  const inside = context.halfWidth + ROUNDING_MM;
  const stripsFit = strips.every(
    ({ left, right }) => right - left >= context.leastTrack - ROUNDING_MM && left >= -inside && right <= inside,
  );
  const gapsFit = strips.every((a, i) =>
    strips
      .slice(i + 1)
      .every(
        (b) => a.layer !== b.layer || Math.max(b.left - a.right, a.left - b.right) >= context.leastGap - ROUNDING_MM,
      ),
  );
  const fencesFit = fences.every((y) => Math.abs(y) + context.fenceInset <= inside);
  const housingFits = !housing || widths.signal + 2 * widths.gap <= housing.cavity + ROUNDING_MM;
  return stripsFit && gapsFit && fencesFit && housingFits;
}

function furthestAllowed(allowed: (amount: number) => boolean, from: number, to: number): number {
  if (allowed(to)) return to;
  let [good, bad] = [from, to];
  while (Math.abs(bad - good) > 1e-7) {
    const middle = (good + bad) / 2;
    if (allowed(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

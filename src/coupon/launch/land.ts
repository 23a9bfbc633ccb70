import { DesignError } from "../../base/problem.js";
import { mm, ohmsText } from "../../base/quantities.js";
import { between, findRoot } from "../../base/root.js";
import type { Connector } from "../../design/presets/connectors.js";
import type { Dimensions } from "../../lines/dimensions.js";
import { type DrawingContext, fieldOf, SLANT_ALLOWANCE } from "../../lines/drawing-context.js";
import { backedCoplanar } from "../../lines/drawings.js";
import { LINES } from "../../lines/lines.js";
import { openGap, roughWidth } from "../../lines/proportions.js";
import { trimTo, Unreachable } from "../../lines/trim.js";
import type { Shape, Strip } from "../../section/shape.js";

/** Of the connectors, and so of the analyser and the launch. */
export const SYSTEM_OHMS = 50;
/** The line under a connector's pin. */
export const LAND_LINE = "cbcpw";

/** In ln Z. Finer than a stage's own, so that the taper starts from the land as it stands. */
const TOLERANCE = 1e-4;
/** A strip much wider than a pressed pin comes close to the connector's outer conductor. */
export const WIDEST_STRIP_PINS = 4;
/** Beside a relieved pad the gap is at least this share of its width, which keeps solder from bridging it. */
const RELIEVED_GAP_SHARE = 1 / 3;
/** A fully open relief must overshoot by this much, so that the solved one lies where it has a firm effect. */
const RELIEF_IN_HAND = 0.06;
const WIDEST_RELIEF = 2;

/**
 * Grounded coplanar line with ground on the back face too, for the connector, where that is not the reference layer.
 * That ground stays outside the fences: between them it would close a cavity under the reference layer.
 */
export function landDrawing(dimensions: Dimensions, context: DrawingContext): Shape {
  const shape = backedCoplanar(dimensions, context);
  const { stack, referenceLayer } = context.design.substrate;
  const layer = stack.copper.length - 1;
  if (layer === referenceLayer) return shape;
  const edge = shape.fences[1] - context.fenceInset;
  const back: Strip[] = [
    { layer, net: "ground", left: -context.halfWidth, right: -edge },
    { layer, net: "ground", left: edge, right: context.halfWidth },
  ];
  return { ...shape, strips: [...shape.strips, ...back], model: undefined };
}

/**
 * The 50 Ω cross-section under the connector's pin. The gap sets the impedance where it can. A pad too wide for that
 * gets a relief in the ground beneath it, and one too narrow is widened. `lineGap` is tried first under a pressed pin.
 */
export function solveLand(connector: Connector, context: DrawingContext, lineGap?: number): Dimensions {
  const mismatch = (land: Dimensions): number =>
    Math.log(fieldOf(landDrawing(land, context), context).impedance / SYSTEM_OHMS);
  const byWidth = (land: Dimensions): Dimensions =>
    trimTo(SYSTEM_OHMS, landDrawing, land, "width", context, { tolerance: TOLERANCE }).dimensions;
  const { signal, ground } = connector;
  // A fence rounds the corner between gap and relief by up to a quarter of its inset.
  const groundEdge = ground.y - ground.width / 2 - context.fenceInset / 4;
  const usual = LINES[LAND_LINE].ofWidth(
    Math.max(context.leastTrack, roughWidth(SYSTEM_OHMS, context)),
    context,
    lineGap,
  );

  let width = "width" in signal ? signal.width : signal.pin;
  if ("pin" in signal && mismatch({ ...usual, width }) > 0) {
    const natural = byWidth(usual);
    width = Math.min(natural.width, WIDEST_STRIP_PINS * signal.pin);
    if (width === natural.width && width / 2 + (natural.gap ?? 0) <= groundEdge) return natural;
  }
  width = Math.max(width, SLANT_ALLOWANCE * context.leastTrack);

  const tightest = SLANT_ALLOWANCE * context.leastGap;
  const widest = groundEdge - width / 2;
  if (widest < tightest)
    throw unmatched(connector, `leaves ${mm(widest)} beside the signal, under the fab's least gap`);
  if (mismatch({ width, gap: tightest }) > 0) {
    const widened = byWidth({ width, gap: tightest });
    if (widened.width / 2 + tightest <= groundEdge) return widened;
    throw unmatched(connector, `has no room for the ${mm(widened.width)} strip that 50 Ω takes on this substrate`);
  }

  const loosest = Math.min(widest, openGap({}, context));
  if (mismatch({ width, gap: loosest }) > 0) {
    const limit = between(Math.log(tightest), Math.log(loosest));
    const search = { start: Math.log(tightest), slope: 0.15, tolerance: TOLERANCE, limit };
    return { width, gap: Math.exp(findRoot((logGap) => mismatch({ width, gap: Math.exp(logGap) }), search).at) };
  }

  for (
    let gap = Math.min(widest, Math.max(tightest, RELIEVED_GAP_SHARE * width));
    ;
    gap = Math.min(widest, 1.2 * gap)
  ) {
    // The relief stops short of the ground lands on the back.
    const [closed, open] = [0, 1].map((aperture) => landDrawing({ width, gap, aperture }, context).widths.aperture);
    const most = Math.min(gap < widest ? 1 : WIDEST_RELIEF, (2 * groundEdge - closed) / (open - closed));
    const inHand = mismatch({ width, gap, aperture: most });
    if (inHand < RELIEF_IN_HAND && gap < widest) continue;
    if (inHand < 0) {
      const reached = ohmsText(SYSTEM_OHMS * Math.exp(inHand));
      throw unmatched(connector, `reaches only ${reached} on this substrate, with all the ground under it cut away`);
    }
    const search = { start: most / 2, slope: 0.5, tolerance: TOLERANCE, limit: between(0, most) };
    return byWidth({ width, gap, aperture: findRoot((aperture) => mismatch({ width, gap, aperture }), search).at });
  }
}

/** Puts the solver's refusal in the user's terms. */
export function launchError(error: unknown, connector: Connector, context: DrawingContext): unknown {
  if (!(error instanceof Unreachable)) return error;
  const limits = `tracks of ${mm(context.leastTrack)} and gaps of ${mm(context.leastGap)}`;
  return unmatched(connector, `cannot be held at 50 Ω on this substrate with ${limits}`);
}

function unmatched({ name }: Connector, reason: string): DesignError {
  const message = `the land of ${name} ${reason}. Choose another connector, substrate or fab`;
  return new DesignError({ field: "connector", message });
}

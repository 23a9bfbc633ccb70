import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import { mix } from "../base/interpolate.js";
import { type DrawingContext, fieldOf, shortestWavelength, viaPad } from "../lines/drawing-context.js";
import { cascadeLossless } from "../network/cascade.js";
import { magnitude } from "../network/complex.js";
import type { Shape } from "../section/shape.js";
import { sheetBetween } from "../section/stack.js";
import type { ViaJunction } from "../transition/solved-transition.js";
import { BACK_DRILL_OVERSIZE_MM, BACK_DRILLED_STUB_MM } from "./back-drill.js";
import { type Barrel, barrelOf, impedanceOf, ladderOf, type Rung } from "./model.js";
import { RING_INSETS, type ViaPlan } from "./shape.js";

/** A via as it would be drawn, and the most that it reflects in the band. */
interface Candidate {
  readonly barrel: Barrel;
  readonly plan: ViaPlan;
  readonly ladder: readonly Rung[];
  readonly reflection: number;
}

/** A stub shorter than this many wavelengths is only a capacitance, which the antipad may make up for. */
const LONGEST_STUB_WAVELENGTHS = 1 / 12;
/** Back-drilling costs money, so it must take at least this much off a reflection that is over the one asked for. */
const LEAST_GAIN_FROM_BACK_DRILL = 0.01;
/** The ladder is no more exact than this, so the search stops here. */
const GOOD_REFLECTION = 0.015;
/** As shares of each radius's range. */
const SEARCH_STEPS = [1 / 4, 1 / 8, 1 / 16, 1 / 32];
const FREQUENCIES = 6;

/** Long enough for three ground vias a side. */
export function viaJunctionLength(context: DrawingContext): number {
  const { drill, holeToHole } = context.design.fab;
  const pitch = 1.02 * (drill + holeToHole);
  return Math.max(
    2 * pitch + Math.max(pitch, 2 * context.fenceInset),
    2 * (widestAntipad(context) + 2 * context.leastTrack),
  );
}

/**
 * Sizes the pads and the clearance of a signal via for the least reflection in the band. The ladder holds while the via
 * is under about a tenth of a wavelength long. What it still reflects is part of the predicted response.
 */
export function viaJunction(
  before: Shape,
  after: Shape,
  ohms: number,
  startX: number,
  context: DrawingContext,
): ViaJunction {
  const { barrel, plan, ladder } = bestVia([before, after], ohms, context);
  const line = fieldOf(before, context);
  return {
    ...plan,
    kind: "via",
    startX,
    endX: startX + plan.endX,
    before,
    after,
    stub: barrel.stub,
    backDrilled: barrel.backDrilled,
    // Each rung is given the loss of a length of the line that has the same delay.
    ladder: ladder.map((rung) => {
      const impedance = impedanceOf(rung);
      const resistanceFactorPerMm = (line.resistanceFactorPerMm * impedance) / line.impedance;
      const length = Math.sqrt((rung.inductance * rung.capacitance) / line.effectivePermittivity);
      return { ...line, impedance, resistanceFactorPerMm, length };
    }),
  };
}

/** Past about the barrel's own length from the pad, more clearance takes away no more capacitance. */
function widestAntipad(context: DrawingContext): number {
  const { stack, stripline, referenceLayer } = context.design.substrate;
  const deepest = Math.max(stripline?.strip ?? 0, context.design.invert ? referenceLayer : 0);
  const padRadius = viaPad(context.design) / 2;
  const clearance = Math.max(1.6 * padRadius, 0.6 * sheetBetween(stack, 0, deepest).thickness);
  return padRadius + Math.max(clearance, context.leastGap + BACK_DRILL_OVERSIZE_MM);
}

function bestVia(sides: Barrel["sides"], ohms: number, context: DrawingContext): Candidate {
  const whole = barrelOf(sides, false, context);
  if (whole.stub <= 2 * BACK_DRILLED_STUB_MM) return leastReflectingVia(whole, ohms, context);
  const drilled = (): Candidate => leastReflectingVia(barrelOf(sides, true, context), ohms, context);
  if (whole.stub > LONGEST_STUB_WAVELENGTHS * shortestWavelength(context.design)) return drilled();
  const plain = leastReflectingVia(whole, ohms, context);
  if (plain.reflection <= 10 ** (-context.design.taper.returnLossDb / 20)) return plain;
  const dearer = drilled();
  return dearer.reflection < plain.reflection - LEAST_GAIN_FROM_BACK_DRILL ? dearer : plain;
}

/**
 * A compass search over the antipad and the two pads, each from 0 (its least) to 1 (its most). The antipad sets the total
 * capacitance, and the pads share it between the two ends. Large pads save a wide strip from necking down, but only once
 * they are near its width, so they are tried as a start of their own.
 */
function leastReflectingVia(barrel: Barrel, ohms: number, context: DrawingContext): Candidate {
  const leastPad = viaPad(context.design) / 2;
  const leastAntipad = leastPad + (barrel.backDrilled ? BACK_DRILL_OVERSIZE_MM / 2 : 0) + context.leastGap;
  const candidateAt = (at: readonly number[]): Candidate & { at: readonly number[] } => {
    const antipadRadius = mix(leastAntipad, widestAntipad(context), at[0]);
    const [frontPadRadius, deepPadRadius] = [at[1], at[2]].map((t) =>
      mix(leastPad, antipadRadius - context.leastGap, t),
    );
    const fences = barrel.sides.flatMap((side) => side.fences);
    const ringRadius = Math.max(...fences, antipadRadius + RING_INSETS * context.fenceInset);
    const plan = {
      startX: 0,
      endX: viaJunctionLength(context),
      frontPadRadius,
      deepPadRadius,
      antipadRadius,
      ringRadius,
    };
    const ladder = ladderOf(barrel, plan, context);
    return { at, barrel, plan, ladder, reflection: worstReflection(ladder, ohms, context) };
  };

  const starts = [
    [0, 0, 0],
    [0.5, 0, 0],
    [0.5, 1, 1],
    [1, 1, 1],
  ];
  let best = starts.map(candidateAt).reduce((a, b) => (b.reflection < a.reflection ? b : a));
  for (const step of SEARCH_STEPS) {
    for (let moved = true; moved && best.reflection > GOOD_REFLECTION; ) {
      moved = false;
      for (const [axis, sign] of [0, 1, 2].flatMap((each) => [1, -1].map((way) => [each, way]))) {
        // A pad's range is the smaller, so it takes longer steps.
        const to = Math.max(0, Math.min(1, best.at[axis] + sign * step * (axis === 0 ? 1 : 2)));
        const next = candidateAt(best.at.with(axis, to));
        if (next.reflection < 0.98 * best.reflection) [best, moved] = [next, true];
      }
    }
  }
  return best;
}

function worstReflection(ladder: readonly Rung[], ohms: number, { design: { band } }: DrawingContext): number {
  const impedances = [ohms, ...ladder.map(impedanceOf), ohms];
  // Steps and uniform lines, in turn.
  const growths = Float64Array.from(impedances.slice(1).flatMap((next, i) => [Math.log(next / impedances[i]) / 2, 0]));
  const paths = [...ladder.map(({ inductance, capacitance }) => Math.sqrt(inductance * capacitance)), 0];
  const delays = Float64Array.from(paths.flatMap((path) => [0, path / LIGHT_SPEED_MM_PER_S]));
  const frequencies = Array.from({ length: FREQUENCIES }, (_, i) =>
    mix(band.low ?? 0, band.high, i / (FREQUENCIES - 1)),
  );
  const reflections = frequencies.map((frequency) => cascadeLossless(growths, delays, frequency).s11);
  return Math.max(...reflections.map(magnitude));
}

import { LIGHT_SPEED_MM_PER_S } from "../section/constants.js";
import type { Shape } from "../section/shape.js";
import { sheetBetween } from "../section/stack.js";
import { cascadeLossless } from "./cascade.js";
import { mix } from "./interpolate.js";
import { fieldOf, type Site, shortestWavelength, viaPad } from "./site.js";
import type { ViaJunction } from "./transition.js";
import { BACK_DRILLED_STUB_MM, type Barrel, barrelOf, impedanceOf, ladderOf, type Rung } from "./via-model.js";
import { RING_INSETS, type ViaPlan } from "./via-shape.js";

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
/** The back drill is this much wider than the pads that it takes out. */
export const BACK_DRILL_OVERSIZE_MM = 0.1;
/** The ladder is no more exact than this, so the search stops here. */
const GOOD_REFLECTION = 0.015;
/** As shares of each radius's range. */
const SEARCH_STEPS = [1 / 4, 1 / 8, 1 / 16, 1 / 32];
const FREQUENCIES = 6;

/** Long enough for three ground vias a side. */
export function viaJunctionLength(site: Site): number {
  const { drill, holeToHole } = site.design.fab;
  const pitch = 1.02 * (drill + holeToHole);
  return Math.max(2 * pitch + Math.max(pitch, 2 * site.fenceInset), 2 * (widestAntipad(site) + 2 * site.leastTrack));
}

/**
 * Sizes the pads and the clearance of a signal via for the least reflection in the band. The ladder holds while the via
 * is under about a tenth of a wavelength long. What it still reflects is part of the predicted response.
 */
export function viaJunction(before: Shape, after: Shape, ohms: number, startX: number, site: Site): ViaJunction {
  const { barrel, plan, ladder } = bestVia([before, after], ohms, site);
  const line = fieldOf(before, site);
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
function widestAntipad(site: Site): number {
  const { stack, stripline, referenceLayer } = site.design.substrate;
  const deepest = Math.max(stripline?.strip ?? 0, site.design.invert ? referenceLayer : 0);
  const padRadius = viaPad(site.design) / 2;
  const clearance = Math.max(1.6 * padRadius, 0.6 * sheetBetween(stack, 0, deepest).thickness);
  return padRadius + Math.max(clearance, site.leastGap + BACK_DRILL_OVERSIZE_MM);
}

function bestVia(sides: Barrel["sides"], ohms: number, site: Site): Candidate {
  const whole = barrelOf(sides, false, site);
  if (whole.stub <= 2 * BACK_DRILLED_STUB_MM) return matched(whole, ohms, site);
  const drilled = (): Candidate => matched(barrelOf(sides, true, site), ohms, site);
  if (whole.stub > LONGEST_STUB_WAVELENGTHS * shortestWavelength(site.design)) return drilled();
  const plain = matched(whole, ohms, site);
  if (plain.reflection <= 10 ** (-site.design.taper.returnLossDb / 20)) return plain;
  const dearer = drilled();
  return dearer.reflection < plain.reflection - LEAST_GAIN_FROM_BACK_DRILL ? dearer : plain;
}

/**
 * A compass search over the antipad and the two pads, each from 0 (its least) to 1 (its most). The antipad sets the total
 * capacitance, and the pads share it between the two ends. Large pads save a wide strip from necking down, but only once
 * they are near its width, so they are tried as a start of their own.
 */
function matched(barrel: Barrel, ohms: number, site: Site): Candidate {
  const leastPad = viaPad(site.design) / 2;
  const leastAntipad = leastPad + (barrel.backDrilled ? BACK_DRILL_OVERSIZE_MM / 2 : 0) + site.leastGap;
  const candidateAt = (at: readonly number[]): Candidate & { at: readonly number[] } => {
    const antipadRadius = mix(leastAntipad, widestAntipad(site), at[0]);
    const [frontPadRadius, deepPadRadius] = [at[1], at[2]].map((t) => mix(leastPad, antipadRadius - site.leastGap, t));
    const fences = barrel.sides.flatMap((side) => side.fences);
    const ringRadius = Math.max(...fences, antipadRadius + RING_INSETS * site.fenceInset);
    const plan = { startX: 0, endX: viaJunctionLength(site), frontPadRadius, deepPadRadius, antipadRadius, ringRadius };
    const ladder = ladderOf(barrel, plan, site);
    return { at, barrel, plan, ladder, reflection: worstReflection(ladder, ohms, site) };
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

function worstReflection(ladder: readonly Rung[], ohms: number, { design: { band } }: Site): number {
  const impedances = [ohms, ...ladder.map(impedanceOf), ohms];
  // Steps and uniform lines, in turn.
  const growths = Float64Array.from(impedances.slice(1).flatMap((next, i) => [Math.log(next / impedances[i]) / 2, 0]));
  const paths = [...ladder.map(({ inductance, capacitance }) => Math.sqrt(inductance * capacitance)), 0];
  const delays = Float64Array.from(paths.flatMap((path) => [0, path / LIGHT_SPEED_MM_PER_S]));
  const frequencies = Array.from({ length: FREQUENCIES }, (_, i) =>
    mix(band.low ?? 0, band.high, i / (FREQUENCIES - 1)),
  );
  const reflections = frequencies.map((frequency) => cascadeLossless(growths, delays, frequency).s11);
  return Math.max(...reflections.map(({ re, im }) => Math.hypot(re, im)));
}

import { FREE_SPACE_OHMS, LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import type { Substrate } from "../design/design.js";
import type { Propagation } from "../network/cascade.js";
import type { FieldSolution, Net } from "../section/cross-section.js";
import type { Shape } from "../section/shape.js";
import type { Stack } from "../section/stack.js";
import { dispersionOf, microstripShare, planeFacingSignal, widthOf } from "./dispersion.js";

/** Annealed copper. Plating, nickel above all, conducts less well. */
export const COPPER_SIEMENS_PER_M = 5.8e7;
const COPPER_SIEMENS_PER_MM = COPPER_SIEMENS_PER_M / 1000;

/** A solved cross-section. A rung of a via's ladder has no shape, so it gets no dispersion and no DC resistance. */
export interface SolvedLine extends FieldSolution {
  readonly shape?: Shape;
}

/** The impedance keeps its quasi-static value: how it moves with frequency depends on how one chooses to define it. */
export function propagationOf(line: SolvedLine, { stack, roughness }: Substrate): (frequency: number) => Propagation {
  const { shape, effectivePermittivity: quasiStatic } = line;
  const permittivityAt = shape ? dispersionOf(shape, stack, quasiStatic) : (): number => quasiStatic;
  const directOhms = shape ? directResistance(shape, stack, "signal") + directResistance(shape, stack, "ground") : 0;
  const resistanceFactor = resistanceFactorOf(line, stack);
  return (frequency) => {
    const permittivity = permittivityAt(frequency);
    const phase = (2 * Math.PI * frequency * Math.sqrt(permittivity)) / LIGHT_SPEED_MM_PER_S;
    const skinOhms = resistanceFactor * surfaceResistance(frequency, roughness);
    // Dispersion draws the field into the laminate, whose share of the energy goes as 1 - 1 / permittivity.
    const drawnIn = quasiStatic > 1.001 ? (1 - 1 / permittivity) / (1 - 1 / quasiStatic) : 1;
    return {
      phase,
      series: Math.sqrt(directOhms ** 2 + skinOhms ** 2) / line.impedance,
      shunt: phase * line.effectiveLossTangent * drawnIn,
    };
  };
}

/**
 * The field solver's factor, raised on microstrip to Hammerstad and Jensen's closed form. That lies 10 to 60 % above
 * the solved value for smooth rectangular copper, but it is what line calculators use, and a prediction should not
 * promise less loss than they do.
 */
function resistanceFactorOf({ shape, impedance, resistanceFactorPerMm: solved }: SolvedLine, stack: Stack): number {
  const backing = shape && planeFacingSignal(shape, stack);
  if (!backing) return solved;
  const [signal] = shape.strips;
  const buried = signal.layer > 0 && signal.layer < stack.copper.length - 1;
  if (buried || solved === 0) return solved;
  const closedForm = (2 * Math.exp(-1.2 * (impedance / FREE_SPACE_OHMS) ** 0.7)) / widthOf(signal);
  return solved + microstripShare(shape, backing) * Math.max(0, closedForm - solved);
}

/** Ohms per square, with Hammerstad's factor for an RMS roughness in mm. That factor never passes 2. */
function surfaceResistance(frequency: number, roughness: number): number {
  const perSkinDepth = Math.sqrt(
    (Math.PI * frequency * FREE_SPACE_OHMS * COPPER_SIEMENS_PER_MM) / LIGHT_SPEED_MM_PER_S,
  );
  const roughening = 1 + (2 / Math.PI) * Math.atan(1.4 * (roughness * perSkinDepth) ** 2);
  return (roughening * perSkinDepth) / COPPER_SIEMENS_PER_MM;
}

/** Ohms per mm at DC. An ideal sheet has none. */
function directResistance({ strips }: Shape, stack: Stack, net: Net): number {
  const area = strips
    .filter((strip) => strip.net === net)
    .reduce((total, strip) => total + widthOf(strip) * stack.copper[strip.layer].thickness, 0);
  return area > 0 ? 1 / (COPPER_SIEMENS_PER_MM * area) : 0;
}

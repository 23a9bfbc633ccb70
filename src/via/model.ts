/**
 * A signal via with the strips that lead to it, as a ladder of short lines.
 *
 * The strips are solved as cross-sections. What is not uniform along x, the pads and the barrel, is in closed form, and
 * each term near the via is weighted by a least-squares fit to 65 openEMS runs on 30 boards: two to six layers, er 2.2 to
 * 10.2, vias 0.1 to 1.5 mm long, drills of 0.2 to 0.4 mm, and lines of 35 to 80 Ω. docs/method.md gives its accuracy.
 */
import { FREE_SPACE_OHMS } from "../base/constants.js";
import { type DrawingContext, fieldOf, viaPad } from "../lines/drawing-context.js";
import type { Shape } from "../section/shape.js";
import { levelsOf, sheetBetween } from "../section/stack.js";
import { BACK_DRILLED_STUB_MM } from "./back-drill.js";
import { padRadiusOn, shapeNearVia, type ViaPlan } from "./shape.js";

/** One short line. Its totals are over μ0 and ε0, so both are in mm. */
export interface Rung {
  readonly inductance: number;
  readonly capacitance: number;
}

/** The plated hole, between the two lines that it joins. */
export interface Barrel {
  readonly sides: readonly [Shape, Shape];
  /** Between the two signal layers. */
  readonly length: number;
  readonly stub: number;
  readonly backDrilled: boolean;
  /** The lower of the two signal layers, and the last layer that keeps its pad. */
  readonly deepLayer: number;
  readonly lastLayer: number;
}

const INDUCTANCE_WEIGHTS = { overAntipad: 1.05, overPad: 0.89, barrel: 0.44 } as const;
const CAPACITANCE_WEIGHTS = { overAntipad: 0.51, signalPad: 0.84, otherPad: 0.76, barrel: 0.43, stub: 0.72 } as const;

export function barrelOf(sides: Barrel["sides"], backDrilled: boolean, { design }: DrawingContext): Barrel {
  const { copper } = levelsOf(design.substrate.stack);
  const last = copper.length - 1;
  const deepLayer = Math.max(...sides.map(({ strips }) => strips[0].layer));
  return {
    sides,
    length: copper[0].bottom - copper[deepLayer].bottom,
    stub: backDrilled ? BACK_DRILLED_STUB_MM : copper[deepLayer].bottom - copper[last].bottom,
    backDrilled,
    deepLayer,
    lastLayer: backDrilled ? deepLayer : last,
  };
}

/** From the first side to the second. */
export function ladderOf(barrel: Barrel, plan: ViaPlan, context: DrawingContext): Rung[] {
  const { stack } = context.design.substrate;
  const { deepLayer, lastLayer, length } = barrel;
  const radius = context.design.fab.drill / 2;
  const coaxialPerMm = (2 * Math.PI * sheetBetween(stack, 0, deepLayer).er) / Math.log(plan.antipadRadius / radius);
  const shaft = {
    inductance: (INDUCTANCE_WEIGHTS.barrel * length * Math.asinh(length / radius)) / (2 * Math.PI),
    capacitance:
      CAPACITANCE_WEIGHTS.barrel * length * coaxialPerMm + otherPads(1, deepLayer - 1, barrel, plan, context),
  };
  const stub =
    CAPACITANCE_WEIGHTS.stub * barrel.stub * coaxialPerMm + otherPads(deepLayer + 1, lastLayer, barrel, plan, context);
  const [first, second] = barrel.sides.map((side) =>
    towardsVia(side, side.strips[0].layer === deepLayer ? stub : 0, plan, context),
  );
  return [...first, shaft, ...second.reverse()];
}

export function impedanceOf({ inductance, capacitance }: Rung): number {
  return FREE_SPACE_OHMS * Math.sqrt(inductance / capacitance);
}

/** One side's strip, from its line to its pad, on which the capacitance `load` hangs. */
function towardsVia(side: Shape, load: number, plan: ViaPlan, context: DrawingContext): Rung[] {
  const [{ layer }] = side.strips;
  const [end, antipad, pad] = [(plan.endX - plan.startX) / 2, plan.antipadRadius, padRadiusOn(plan, layer)];
  const stretch = (from: number, to: number): Rung => {
    const line = fieldOf(shapeNearVia(plan, side, (from + to) / 2, context.fenceInset), context);
    const path = (from - to) * Math.sqrt(line.effectivePermittivity);
    return {
      inductance: (path * line.impedance) / FREE_SPACE_OHMS,
      capacitance: (path * FREE_SPACE_OHMS) / line.impedance,
    };
  };
  const halves = (from: number, to: number): Rung[] => [stretch(from, (from + to) / 2), stretch((from + to) / 2, to)];
  return [
    ...halves(end, antipad),
    ...halves(antipad, pad).map(({ inductance, capacitance }) => ({
      inductance: INDUCTANCE_WEIGHTS.overAntipad * inductance,
      capacitance: CAPACITANCE_WEIGHTS.overAntipad * capacitance,
    })),
    {
      inductance: INDUCTANCE_WEIGHTS.overPad * stretch(pad, 0).inductance,
      capacitance: CAPACITANCE_WEIGHTS.signalPad * discInHole(pad, antipad, layer, context) + load,
    },
  ];
}

/** The via's own pads on layers that no strip uses. Each counts by half for each side that has a plane there. */
function otherPads(first: number, last: number, { sides }: Barrel, plan: ViaPlan, context: DrawingContext): number {
  let total = 0;
  for (let layer = first; layer <= last; layer++) {
    const planes = sides.filter(({ strips }) => strips.some((strip) => strip.layer === layer)).length / 2;
    total += planes * discInHole(viaPad(context.design) / 2, plan.antipadRadius, layer, context);
  }
  return CAPACITANCE_WEIGHTS.otherPad * total;
}

/** The capacitance of a thin disc in a hole of the same plane, for a clearance up to about its radius. */
function discInHole(radius: number, hole: number, layer: number, { design: { substrate } }: DrawingContext): number {
  const erBelow = (upper: number): number =>
    upper < 0 || upper >= substrate.stack.copper.length - 1 ? 1 : sheetBetween(substrate.stack, upper, upper + 1).er;
  const mean = (radius + hole) / 2;
  return 2 * (erBelow(layer - 1) + erBelow(layer)) * mean * (Math.log((16 * mean) / (hole - radius)) - 2);
}

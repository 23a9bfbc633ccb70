/**
 * The total inductance and capacitance of a signal via with the strips that lead to it.
 *
 * The strips are solved as cross-sections. What is not uniform along x, the pads and the barrel, is in closed form, and
 * each term near the via is weighted by a least-squares fit to 48 openEMS runs on 24 boards: two to six layers, er 2.2 to
 * 10.2, vias 0.2 to 1.5 mm long, drills of 0.2 to 0.4 mm, and lines of 35 to 80 Ω. docs/method.md gives its accuracy.
 */
import { FREE_SPACE_OHMS } from "../section/constants.js";
import type { Shape } from "../section/shape.js";
import { levelsOf, sheetBetween } from "../section/stack.js";
import { fieldOf, type Site, viaPad } from "./site.js";
import { shapeNearVia, type ViaPlan } from "./via-shape.js";

/** Over μ0 and ε0, so both are in mm. */
export interface Lumps {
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
  /** The last layer that keeps its pad. */
  readonly lastLayer: number;
}

/** What depth-controlled drilling usually leaves, in mm. */
export const BACK_DRILLED_STUB_MM = 0.15;

const INDUCTANCE_WEIGHTS = { overAntipad: 1, overPad: 0.83, barrel: 0.43 } as const;
const CAPACITANCE_WEIGHTS = { overAntipad: 0.79, signalPads: 0.72, otherPads: 0.7, barrel: 0.46, stub: 0.65 } as const;

export function barrelOf(sides: Barrel["sides"], backDrilled: boolean, { design }: Site): Barrel {
  const { copper } = levelsOf(design.substrate.stack);
  const last = copper.length - 1;
  const deepest = Math.max(...sides.map(signalLayerOf));
  return {
    sides,
    length: copper[0].bottom - copper[deepest].bottom,
    stub: backDrilled ? BACK_DRILLED_STUB_MM : copper[deepest].bottom - copper[last].bottom,
    backDrilled,
    lastLayer: backDrilled ? deepest : last,
  };
}

export function lumpsOf(barrel: Barrel, plan: ViaPlan, site: Site): Lumps {
  const { stack } = site.design.substrate;
  const { padRadius, antipadRadius } = plan;
  const outside = stripsBetween(antipadRadius, (plan.endX - plan.startX) / 2, 2, barrel, plan, site);
  const overAntipad = stripsBetween(padRadius, antipadRadius, 2, barrel, plan, site);
  const overPad = stripsBetween(0, padRadius, 1, barrel, plan, site);

  const radius = site.design.fab.drill / 2;
  const wire = (barrel.length * Math.asinh(barrel.length / radius)) / (2 * Math.PI);
  const { er } = sheetBetween(stack, 0, Math.max(...barrel.sides.map(signalLayerOf)));
  const coaxialPerMm = (2 * Math.PI * er) / Math.log(antipadRadius / radius);
  const [l, c] = [INDUCTANCE_WEIGHTS, CAPACITANCE_WEIGHTS];
  return {
    inductance:
      outside.inductance + l.overAntipad * overAntipad.inductance + l.overPad * overPad.inductance + l.barrel * wire,
    capacitance:
      outside.capacitance +
      c.overAntipad * overAntipad.capacitance +
      padsCapacitance(barrel, plan, site) +
      coaxialPerMm * (c.barrel * barrel.length + c.stub * barrel.stub),
  };
}

export function impedanceOf({ inductance, capacitance }: Lumps): number {
  return FREE_SPACE_OHMS * Math.sqrt(inductance / capacitance);
}

/** Both strips, between two distances from the via, by the midpoint rule. */
function stripsBetween(from: number, to: number, cuts: number, { sides }: Barrel, plan: ViaPlan, site: Site): Lumps {
  const step = (to - from) / cuts;
  let [inductance, capacitance] = [0, 0];
  for (const side of sides) {
    for (let cut = 0; cut < cuts; cut++) {
      const line = fieldOf(shapeNearVia(plan, side, from + (cut + 0.5) * step, site.fenceInset), site);
      const path = step * Math.sqrt(line.effectivePermittivity);
      inductance += (path * line.impedance) / FREE_SPACE_OHMS;
      capacitance += (path * FREE_SPACE_OHMS) / line.impedance;
    }
  }
  return { inductance, capacitance };
}

/** A pad on a layer that no strip uses counts by half for each side of the via that has a plane there. */
function padsCapacitance({ sides, lastLayer }: Barrel, plan: ViaPlan, { design }: Site): number {
  const { stack } = design.substrate;
  const erBelow = (layer: number): number =>
    layer < 0 || layer >= stack.copper.length - 1 ? 1 : sheetBetween(stack, layer, layer + 1).er;
  let total = 0;
  for (let layer = 0; layer <= lastLayer; layer++) {
    const planes = sides.filter(({ strips }) => strips.some((strip) => strip.layer === layer)).length / 2;
    const inAir = sides.map(signalLayerOf).includes(layer)
      ? CAPACITANCE_WEIGHTS.signalPads * discInHole(plan.padRadius, plan.antipadRadius)
      : CAPACITANCE_WEIGHTS.otherPads * planes * discInHole(viaPad(design) / 2, plan.antipadRadius);
    total += (inAir * (erBelow(layer - 1) + erBelow(layer))) / 2;
  }
  return total;
}

/** A thin disc in a hole of the same plane, for a clearance under its radius or so. */
function discInHole(radius: number, hole: number): number {
  const mean = (radius + hole) / 2;
  return 4 * mean * (Math.log((16 * mean) / (hole - radius)) - 2);
}

function signalLayerOf({ strips }: Shape): number {
  return strips[0].layer;
}

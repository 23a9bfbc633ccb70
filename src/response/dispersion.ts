import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import type { Shape, Strip } from "../section/shape.js";
import { type Sheet, type Stack, sheetBetween } from "../section/stack.js";

/** A line's effective permittivity at a frequency in Hz. */
export type Dispersion = (frequency: number) => number;

/**
 * How a slice's effective permittivity rises from its quasi-static value towards the laminate's. The published laws for
 * microstrip and for coplanar lines are blended by the geometry, so that the result changes smoothly along a morph.
 * Both scale with the distance left to the laminate's permittivity, which a homogeneous stripline does not have.
 */
export function dispersionOf(shape: Shape, stack: Stack, quasiStatic: number): Dispersion {
  const [signal] = shape.strips;
  const width = widthOf(signal);
  const board = sheetBetween(stack, 0, stack.copper.length - 1);
  const gaps = neighboursOf(shape).map(({ gap }) => gap);
  const coplanar = coplanarLaw(quasiStatic, board, width, Math.min(...gaps));
  const backing = planeFacingSignal(shape, stack);
  if (!backing) return coplanar;

  // Over a strip of its own width a line is two microstrips of half the height, mirrored in the plane between them.
  const { thickness, er } = backing.sheet;
  const height = thickness * (1 - Math.exp(-Math.abs(backing.width - width) / (2 * thickness)) / 2);
  const microstrip = microstripLaw(quasiStatic, er, height, width);
  const share = microstripShare(shape, backing);
  return (frequency) => share * microstrip(frequency) + (1 - share) * coplanar(frequency);
}

/** The ground that the signal faces across the dielectric. */
export interface FacingPlane {
  readonly sheet: Sheet;
  /** The part of the signal's width that has this ground opposite, above 0 and up to 1. */
  readonly coverage: number;
  /** Of all the ground on that layer. */
  readonly width: number;
}

export function planeFacingSignal({ strips }: Shape, stack: Stack): FacingPlane | undefined {
  const [signal] = strips;
  const facing = stack.copper.flatMap((_, layer): FacingPlane[] => {
    const grounds = strips.filter((strip) => strip.net === "ground" && strip.layer === layer);
    const coverage = sum(grounds.map((ground) => Math.max(0, overlapOf(signal, ground)))) / widthOf(signal);
    if (layer === signal.layer || coverage <= 0) return [];
    const sheet = sheetBetween(stack, Math.min(layer, signal.layer), Math.max(layer, signal.layer));
    return [{ sheet, coverage, width: sum(grounds.map(widthOf)) }];
  });
  return facing.sort((a, b) => b.coverage / b.sheet.thickness - a.coverage / a.sheet.thickness)[0];
}

/** From 1, where the field ends on the backing alone, down to 0. A coplanar ground's pull fades within a height or so. */
export function microstripShare(shape: Shape, { sheet, coverage }: FacingPlane): number {
  const pulls = neighboursOf(shape).map(
    ({ gap, width }) => (1 - Math.tanh((Math.PI * gap) / (2 * sheet.thickness))) * Math.tanh(width / sheet.thickness),
  );
  return coverage * Math.max(0, 1 - sum(pulls) / 2);
}

function neighboursOf({ strips }: Shape): { gap: number; width: number }[] {
  const [signal] = strips;
  return strips
    .filter((strip) => strip.net === "ground" && strip.layer === signal.layer)
    .map((ground) => ({ gap: -overlapOf(signal, ground), width: widthOf(ground) }));
}

/** Kirschning and Jansen's fit (1982), as scikit-rf has it, for 0.1 ≤ w/h ≤ 100, er ≤ 20 and heights up to 0.13 free-space wavelengths. */
function microstripLaw(quasiStatic: number, er: number, height: number, width: number): Dispersion {
  const u = width / height;
  const narrow = 0.27488 - 0.065683 * Math.exp(-8.7513 * u);
  const p2 = 0.33622 * (1 - Math.exp(-0.03442 * er));
  const p4 = 1 + 2.751 * (1 - Math.exp(-((er / 15.916) ** 8)));
  const p3Limit = 0.0363 * Math.exp(-4.6 * u);
  const reach = Math.max(0, er - quasiStatic);
  return (frequency) => {
    const gigahertzMm = frequency * 1e-9 * height;
    const p1 = narrow + (0.6315 + 0.525 / (1 + 0.0157 * gigahertzMm) ** 20) * u;
    const p3 = p3Limit * (1 - Math.exp(-((gigahertzMm / 38.7) ** 4.97)));
    const p = p1 * p2 * ((0.1844 + p3 * p4) * gigahertzMm) ** 1.5763;
    return quasiStatic + (reach * p) / (1 + p);
  };
}

/** Frankel's fit for coplanar lines (1991), as Qucs has it. Its two ratios are held within 0.1 to 5: it diverges outside. */
function coplanarLaw(quasiStatic: number, { er, thickness }: Sheet, width: number, gap: number): Dispersion {
  const fitted = (ratio: number): number => Math.log(Math.min(5, Math.max(0.1, ratio)));
  const q = fitted(width / thickness);
  const a = Math.exp((0.54 - 0.64 * q + 0.015 * q * q) * fitted(width / gap) + 0.43 - 0.86 * q + 0.54 * q * q);
  const onset = surfaceWaveOnsetHz({ er, thickness });
  const index = Math.sqrt(quasiStatic);
  const reach = Math.max(0, Math.sqrt(er) - index);
  return (frequency) => {
    const rise = (frequency / onset) ** 1.8;
    return (index + (reach * rise) / (a + rise)) ** 2;
  };
}

/** Where the first TE surface wave of a grounded slab starts. */
export function surfaceWaveOnsetHz({ er, thickness }: Pick<Sheet, "er" | "thickness">): number {
  return LIGHT_SPEED_MM_PER_S / (4 * thickness * Math.sqrt(er - 1));
}

export function widthOf({ left, right }: Strip): number {
  return right - left;
}

/** Negative for strips that are apart. */
function overlapOf(a: Strip, b: Strip): number {
  return Math.min(a.right, b.right) - Math.max(a.left, b.left);
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

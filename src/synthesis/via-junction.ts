import { FREE_SPACE_OHMS, LIGHT_SPEED_MM_PER_S } from "../section/constants.js";
import type { Shape } from "../section/shape.js";
import { levelsOf, sheetBetween } from "../section/stack.js";
import { between, findRoot } from "./root.js";
import { fieldOf, type Site, shortestWavelength, viaPad } from "./site.js";
import type { ViaJunction } from "./transition.js";

/** A stub shorter than this many wavelengths is only a capacitance, which the antipad makes up for. */
const LONGEST_STUB_WAVELENGTHS = 1 / 12;
/** What a stub may reflect at the top of the band before back-drilling is worth its price: 26 dB. */
const STUB_REFLECTION = 0.05;
/** What depth-controlled drilling usually leaves. */
const BACK_DRILLED_STUB_MM = 0.15;
/** The back drill is this much wider than the pads that it takes out. */
export const BACK_DRILL_OVERSIZE_MM = 0.1;
/** The share of a lone pad's capacitance that is left when it has neighbours above and below, and a strip on one side. */
const PAD_SCREENING = 0.75;

/** Long enough for three ground vias a side. */
export function viaJunctionLength(site: Site): number {
  const { drill, holeToHole } = site.design.fab;
  const pitch = 1.02 * (drill + holeToHole);
  return Math.max(2 * pitch + Math.max(pitch, 2 * site.fenceInset), 2 * (widestAntipad(site) + 2 * site.leastTrack));
}

/** Past about the barrel's own length from the pad, more clearance takes away no more capacitance. */
function widestAntipad(site: Site): number {
  const { stack, stripline, referenceLayer } = site.design.substrate;
  const deepest = Math.max(stripline?.strip ?? 0, site.design.invert ? referenceLayer : 0);
  const padRadius = viaPad(site.design) / 2;
  const clearance = Math.max(1.3 * padRadius, 0.6 * sheetBetween(stack, 0, deepest).thickness);
  return padRadius + Math.max(clearance, site.leastGap + BACK_DRILL_OVERSIZE_MM);
}

/**
 * Sizes the clearance round a signal via so that its inductance and capacitance stand in the ratio of the line's.
 * The model is lumped and quasi-static, so it holds while the via is under about a tenth of a wavelength long.
 */
export function viaJunction(before: Shape, after: Shape, ohms: number, startX: number, site: Site): ViaJunction {
  const length = viaJunctionLength(site);
  const fenceRadius = Math.max(...before.fences, ...after.fences);
  const ringFor = (antipad: number): number => Math.max(fenceRadius, antipad + 1.1 * site.fenceInset);
  const loosest = widestAntipad(site);
  const viaPadRadius = viaPad(site.design) / 2;
  // The stub is left in only where it is short, and the antipad can make up for it or it hardly reflects.
  const whole = barrelOf(before, after, false, site);
  const { inductance, capacitance } = lumpsOf(whole, viaPadRadius, loosest, ringFor(loosest), site);
  const excess = (capacitance * ohms) / FREE_SPACE_OHMS - (inductance * FREE_SPACE_OHMS) / ohms;
  const stubReflection = (Math.PI * site.design.band.high * excess) / LIGHT_SPEED_MM_PER_S;
  const stubMatters =
    whole.stub > LONGEST_STUB_WAVELENGTHS * shortestWavelength(site.design) || stubReflection > STUB_REFLECTION;
  const barrel = whole.stub > 2 * BACK_DRILLED_STUB_MM && stubMatters ? barrelOf(before, after, true, site) : whole;
  const tightest = viaPadRadius + (barrel.backDrilled ? BACK_DRILL_OVERSIZE_MM / 2 : 0) + site.leastGap;

  // One knob: above 0 it opens the antipad; below, pad and antipad grow together, for a long via that needs capacitance.
  const radiiAt = (knob: number): [number, number] => [viaPadRadius + Math.max(0, -knob), tightest + Math.abs(knob)];
  const lumps = (knob: number): Lumps => lumpsOf(barrel, ...radiiAt(knob), ringFor(radiiAt(knob)[1]), site);
  const limit = between(tightest - loosest, loosest - tightest);
  const search = { start: 0, slope: 1, tolerance: 1e-4, limit };
  const knob = findRoot((at) => Math.log(impedanceOf(lumps(at)) / ohms), search).at;
  const [padRadius, antipadRadius] = radiiAt(knob);

  // Outside the antipad the strips carry on as the lines that they come from.
  const line = fieldOf(before, site);
  const permittivity = (line.effectivePermittivity + fieldOf(after, site).effectivePermittivity) / 2;
  const stripsDelay = (length - 2 * antipadRadius) * Math.sqrt(permittivity);
  const via = lumps(knob);
  const total = {
    inductance: via.inductance + (stripsDelay * ohms) / FREE_SPACE_OHMS,
    capacitance: via.capacitance + (stripsDelay * FREE_SPACE_OHMS) / ohms,
  };
  return {
    kind: "via",
    startX,
    endX: startX + length,
    before,
    after,
    ringRadius: ringFor(antipadRadius),
    padRadius,
    antipadRadius,
    stub: barrel.stub,
    backDrilled: barrel.backDrilled,
    equivalent: { ...line, impedance: impedanceOf(total), effectivePermittivity: permittivity },
    equivalentLength: Math.sqrt((total.inductance * total.capacitance) / permittivity),
  };
}

interface Barrel {
  /** Between the two signal layers. */
  readonly length: number;
  readonly stub: number;
  readonly backDrilled: boolean;
  readonly er: number;
  /** The mean permittivity on the two sides of each pad that the via keeps. */
  readonly padPermittivities: readonly number[];
}

/** Over μ0 and ε0, so both are in mm. */
interface Lumps {
  readonly inductance: number;
  readonly capacitance: number;
}

function barrelOf(before: Shape, after: Shape, backDrilled: boolean, { design }: Site): Barrel {
  const { stack } = design.substrate;
  const last = stack.copper.length - 1;
  const deepest = Math.max(before.strips[0].layer, after.strips[0].layer);
  const { copper } = levelsOf(stack);
  const fullStub = copper[deepest].bottom - copper[last].bottom;
  const erBelow = (layer: number): number =>
    layer < 0 || layer >= last ? 1 : sheetBetween(stack, layer, layer + 1).er;
  return {
    length: copper[0].bottom - copper[deepest].bottom,
    stub: backDrilled ? BACK_DRILLED_STUB_MM : fullStub,
    backDrilled,
    er: sheetBetween(stack, 0, deepest).er,
    padPermittivities: stack.copper
      .slice(0, (backDrilled ? deepest : last) + 1)
      .map((_, layer) => (erBelow(layer - 1) + erBelow(layer)) / 2),
  };
}

function lumpsOf(barrel: Barrel, padRadius: number, antipad: number, ringRadius: number, { design }: Site): Lumps {
  const radius = design.fab.drill / 2;
  const coaxial = Math.log(ringRadius / radius) / (2 * Math.PI);
  const [clearance, meanRadius] = [antipad - padRadius, (antipad + padRadius) / 2];
  // Kirchhoff's capacitance of a disc in a hole of the same plane.
  const padToPlane = 4 * meanRadius * (Math.log((16 * meanRadius) / clearance) - 2);
  const pads = PAD_SCREENING * padToPlane * barrel.padPermittivities.reduce((sum, er) => sum + er, 0);
  // Each strip crosses the antipad with its return current round the rim.
  const crossing = (antipad * Math.log((4 * antipad) / padRadius)) / (2 * Math.PI);
  return {
    inductance: barrel.length * coaxial + 2 * crossing * (clearance / antipad),
    capacitance: pads + (barrel.er * (barrel.length / 2 + barrel.stub)) / coaxial,
  };
}

function impedanceOf({ inductance, capacitance }: Lumps): number {
  return FREE_SPACE_OHMS * Math.sqrt(inductance / capacitance);
}

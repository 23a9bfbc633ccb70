import { FREE_SPACE_OHMS, LIGHT_SPEED_MM_PER_S } from "../section/constants.js";
import type { Shape } from "../section/shape.js";
import { sheetBetween } from "../section/stack.js";
import { between, findRoot } from "./root.js";
import { fieldOf, type Site, shortestWavelength, viaPad } from "./site.js";
import type { ViaJunction } from "./transition.js";
import { BACK_DRILLED_STUB_MM, type Barrel, barrelOf, impedanceOf, lumpsOf } from "./via-model.js";
import { RING_INSETS, type ViaPlan } from "./via-shape.js";

/** A stub shorter than this many wavelengths is only a capacitance, which the antipad makes up for. */
const LONGEST_STUB_WAVELENGTHS = 1 / 12;
/** What a stub may reflect at the top of the band before back-drilling is worth its price: 26 dB. */
const STUB_REFLECTION = 0.05;
/** The back drill is this much wider than the pads that it takes out. */
export const BACK_DRILL_OVERSIZE_MM = 0.1;
const PAD_SIZES_TRIED = 4;

/** Long enough for three ground vias a side. */
export function viaJunctionLength(site: Site): number {
  const { drill, holeToHole } = site.design.fab;
  const pitch = 1.02 * (drill + holeToHole);
  return Math.max(2 * pitch + Math.max(pitch, 2 * site.fenceInset), 2 * (widestAntipad(site) + 2 * site.leastTrack));
}

/**
 * Sizes the clearance round a signal via so that its inductance and capacitance stand in the ratio of the line's. That
 * holds while the via is under about a tenth of a wavelength long. What is left over shows in the predicted response.
 */
export function viaJunction(before: Shape, after: Shape, ohms: number, startX: number, site: Site): ViaJunction {
  const length = viaJunctionLength(site);
  const planOf = (padRadius: number, antipadRadius: number): ViaPlan => ({
    startX: 0,
    endX: length,
    padRadius,
    antipadRadius,
    ringRadius: Math.max(...before.fences, ...after.fences, antipadRadius + RING_INSETS * site.fenceInset),
  });
  const loosest = planOf(viaPad(site.design) / 2, widestAntipad(site));
  const barrel = barrelOf(
    [before, after],
    stubMatters(barrelOf([before, after], false, site), loosest, ohms, site),
    site,
  );
  const plan = matchedPlan(barrel, planOf, ohms, site);

  const lumps = lumpsOf(barrel, plan, site);
  const line = fieldOf(before, site);
  const permittivity = (line.effectivePermittivity + fieldOf(after, site).effectivePermittivity) / 2;
  return {
    ...plan,
    kind: "via",
    startX,
    endX: startX + length,
    before,
    after,
    stub: barrel.stub,
    backDrilled: barrel.backDrilled,
    equivalent: { ...line, impedance: impedanceOf(lumps), effectivePermittivity: permittivity },
    equivalentLength: Math.sqrt((lumps.inductance * lumps.capacitance) / permittivity),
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

/** The stub is left in only where it is short, and the antipad can make up for it or it hardly reflects. */
function stubMatters(whole: Barrel, loosest: ViaPlan, ohms: number, site: Site): boolean {
  if (whole.stub <= 2 * BACK_DRILLED_STUB_MM) return false;
  if (whole.stub > LONGEST_STUB_WAVELENGTHS * shortestWavelength(site.design)) return true;
  const { inductance, capacitance } = lumpsOf(whole, loosest, site);
  const excess = (capacitance * ohms) / FREE_SPACE_OHMS - (inductance * FREE_SPACE_OHMS) / ohms;
  return (Math.PI * site.design.band.high * excess) / LIGHT_SPEED_MM_PER_S > STUB_REFLECTION;
}

/**
 * Opens the antipad round the via's own pad until the line's impedance is met. A via that is inductive even at the
 * least clearance gets a larger pad, if that helps: it does where it saves a wide strip from necking down.
 */
function matchedPlan(
  barrel: Barrel,
  planOf: (padRadius: number, antipadRadius: number) => ViaPlan,
  ohms: number,
  site: Site,
): ViaPlan {
  const mismatch = (plan: ViaPlan): number => Math.log(impedanceOf(lumpsOf(barrel, plan, site)) / ohms);
  const [leastPad, loosest] = [viaPad(site.design) / 2, widestAntipad(site)];
  const leastAntipad = leastPad + (barrel.backDrilled ? BACK_DRILL_OVERSIZE_MM / 2 : 0) + site.leastGap;
  const tightAntipad = (pad: number): number => Math.max(leastAntipad, pad + site.leastGap);
  const opened = (pad: number): ViaPlan => {
    const search = { start: tightAntipad(pad), slope: 1, tolerance: 1e-3, limit: between(tightAntipad(pad), loosest) };
    return planOf(pad, findRoot((antipad) => mismatch(planOf(pad, antipad)), search).at);
  };

  let best = planOf(leastPad, leastAntipad);
  for (let step = 1; step <= PAD_SIZES_TRIED && mismatch(best) > 0; step++) {
    const pad = leastPad + (loosest - site.leastGap - leastPad) * (step / PAD_SIZES_TRIED) ** 2;
    const larger = planOf(pad, tightAntipad(pad));
    if (mismatch(larger) < mismatch(best)) best = larger;
  }
  return mismatch(best) < 0 ? opened(best.padRadius) : best;
}

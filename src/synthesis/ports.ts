import type { Design, PortSpec } from "../design/design.js";
import { DesignError } from "../design/problem.js";
import { hasGap, type LineType } from "../section/lines.js";
import type { Dimensions } from "./dimensions.js";
import {
  LINE_DRAWINGS,
  lineOfImpedance,
  lineOfWidth,
  openGap,
  roughWidth,
  tightestGap,
  widestGap,
} from "./end-lines.js";
import { mm, ohmsText } from "./quantities.js";
import { parametersOf, type Site, siteOf } from "./site.js";
import { fits, Unreachable } from "./trim.js";
import { cavityCutoffHz } from "./validity.js";

/** A port's line with its dimensions settled. */
export interface EndLine {
  readonly line: LineType;
  readonly ohms: number;
  readonly dimensions: Dimensions;
}

export type PortField = "from" | "to";

/** A plane that reaches this many heights past a microstrip is within 0.3 % of an endless one. */
const PLANE_MARGIN_HEIGHTS = 7;
/** Bare copper on each side of the cavity for the housing to clamp. */
const CLAMP_MM = 2;
/** A stated range must hold, though the planes' final width moves its ends a little. */
const RANGE_MARGIN = 1.01;
const CAVITY_STEP_MM = 0.1;
const CAVITY_MODE_MARGIN = 1.15;

/** Sizes both ports, and the part round them. The planes' reach and the widths depend on each other, but weakly. */
export function sizePorts(design: Design): { site: Site; ends: [EndLine, EndLine] } {
  const fields = ["from", "to"] as const;
  const open = { ...siteOf(design), cavity: roomyCavity(design) };
  const rough = fields.map((field) => sizePort(design[field], field, open));
  const cavity = design.housing?.width ?? cavityFor(rough, open);
  const site = { ...open, cavity, halfWidth: halfWidthFor(rough, { ...open, cavity }) };
  const [from, to] = fields.map((field, i) => sizePort(design[field], field, site, rough[i].dimensions.gap));
  return { site, ends: [from, to] };
}

/** `chosenGap` is one that an earlier pass picked; the user's own comes first. */
export function sizePort(spec: PortSpec, field: PortField, site: Site, chosenGap?: number): EndLine {
  const { line, width, impedance = 0 } = spec;
  refuseBelow(site.leastGap, spec.gap, `${field}.gap`, "gap");
  refuseBelow(site.leastTrack, width, `${field}.width`, "track");
  const gap = spec.gap ?? chosenGap;
  if (width !== undefined) {
    const dimensions = lineOfWidth(line, width, site, gap);
    const shape = LINE_DRAWINGS[line](dimensions, site);
    if (fits(shape, site)) return { line, dimensions, ohms: parametersOf(shape, site).impedance };
    const message = `a strip of ${mm(width)} does not fit a cavity of ${mm(site.cavity)}; widen the cavity`;
    throw new DesignError({ field: "housing.width", message });
  }
  try {
    const dimensions = lineOfImpedance(line, impedance, site, gap);
    if (dimensions.width <= widestStrip(line, site)) return { line, dimensions, ohms: impedance };
  } catch (error) {
    if (!(error instanceof Unreachable)) throw error;
  }
  throw outOfRange(spec, field, site);
}

/** A cavity whose walls hardly count, unless the design sets the width. */
export function roomyCavity({ housing, substrate }: Design): number {
  return housing ? (housing.width ?? 40 * (housing.above + housing.below + substrate.height)) : Infinity;
}

function refuseBelow(limit: number, value: number | undefined, field: string, rule: string): void {
  if (value === undefined || value >= limit - 1e-9) return;
  const message = `${mm(value)} is under the fab's least ${rule} of ${mm(limit)}; use at least that, or a finer fab`;
  throw new DesignError({ field, message });
}

/** A coplanar line's impedance falls only with the logarithm of its width, so it is cut off sooner. */
function widestStrip(line: LineType, site: Site): number {
  const height = site.sheet.thickness;
  if (line === "ssl") return site.cavity - 2 * site.leastGap;
  return line === "cpw" || line === "cps" ? Math.max(16 * height, 60 * site.leastGap) : Math.max(80 * height, 10);
}

function outOfRange({ line, gap, impedance = 0 }: PortSpec, field: PortField, site: Site): DesignError {
  const widest = widestStrip(line, site);
  if (widest < site.leastTrack) {
    const least = site.leastTrack + 2 * site.leastGap;
    return new DesignError({ field: "housing.width", message: `the cavity must be at least ${mm(least)} wide` });
  }
  const ohmsOf = (width: number, chosenGap: number): number => {
    const dimensions = lineOfWidth(line, width, site, hasGap(line) ? (gap ?? chosenGap) : undefined);
    return parametersOf(LINE_DRAWINGS[line](dimensions, site), site).impedance;
  };
  const lowest = RANGE_MARGIN * ohmsOf(widest, tightestGap(line, site));
  const highest = ohmsOf(site.leastTrack, widestGap(line, site)) / RANGE_MARGIN;
  const tracks = `tracks of at least ${mm(site.leastTrack)} and at most ${mm(widest)}`;
  const gaps = gap === undefined ? `gaps of at least ${mm(site.leastGap)}` : `a gap of ${mm(gap)}`;
  const cure = impedance > Math.sqrt(lowest * highest) ? cureForHigh(line, gap) : cureForLow(line, gap);
  return new DesignError({
    field: `${field}.impedance`,
    message:
      `${ohmsText(impedance)} is out of reach: ${line} reaches ${(Math.ceil(lowest * 10) / 10).toFixed(1)} to ` +
      `${(Math.floor(highest * 10) / 10).toFixed(1)} Ω with ${hasGap(line) ? `${gaps} and ${tracks}` : tracks}. ` +
      `Choose an impedance in that range, or ${cure}`,
  });
}

function cureForHigh(line: LineType, gap: number | undefined): string {
  if (gap !== undefined) return "a wider gap";
  if (line === "ssl") return "wider air gaps";
  return `${line === "cpw" || line === "cps" ? "" : "a thicker substrate, "}a lower permittivity or a finer fab`;
}

function cureForLow(line: LineType, gap: number | undefined): string {
  if (line === "cpw" || line === "cps")
    return `${gap === undefined ? "a finer fab" : "a narrower gap"} or a higher permittivity`;
  return line === "ssl" ? "narrower air gaps or a wider cavity" : "a thinner substrate or a higher permittivity";
}

/** Walls an air gap away from the strip, moved in if that keeps the cavity's first mode above the band. */
export function cavityFor(ends: readonly EndLine[], site: Site): number {
  const { housing, substrate, band } = site.design;
  if (!housing) return Infinity;
  const spans = ends.map(({ line, ohms, dimensions: { width, gap = 0 } }) => {
    if (line === "ssl") return width;
    return line === "cbcpw" || line === "cpw" ? width + 2 * gap : roughWidth(ohms, site) + 2 * site.leastGap;
  });
  const tightest = 1.2 * Math.max(...spans) + 2 * Math.max(site.sheet.thickness, 2 * site.leastGap);
  const roomy = Math.max(tightest, Math.max(...spans) + 2.5 * Math.max(housing.above, housing.below));
  const cutoff = (cavity: number): number =>
    cavityCutoffHz({ ...housing, cavity, slot: 0, lidThickness: 0 }, substrate.stack);
  let steps = Math.ceil(roomy / CAVITY_STEP_MM);
  while ((steps - 1) * CAVITY_STEP_MM >= tightest && cutoff(steps * CAVITY_STEP_MM) < CAVITY_MODE_MARGIN * band.high)
    steps--;
  return Number((steps * CAVITY_STEP_MM).toFixed(1));
}

/** Wide enough that a board's pour, joining the planes or passing a balanced line there, changes next to nothing. */
function halfWidthFor(ends: readonly EndLine[], site: Site): number {
  const height = site.sheet.thickness;
  const fence = 2 * site.fenceInset + 0.4;
  const needs = ends.map(({ line, ohms, dimensions: { width, gap = 0 } }) => {
    const edge = width / 2 + gap;
    const onTheWay = Math.max(roughWidth(ohms, site), line === "msl" || line === "cbcpw" ? width : 0) / 2;
    const overPlane = onTheWay + Math.max(PLANE_MARGIN_HEIGHTS * height, 1.2 * openGap({ gap }, site) + fence);
    if (line === "cpw") return Math.max(overPlane, 6 * edge + height, 2.5 * edge + height + fence);
    if (line === "cps") return Math.max(overPlane, edge + 4 * Math.max(width + gap, fence));
    if (line === "ssl") return Math.max(overPlane, site.cavity / 2 + Math.max(CLAMP_MM, fence));
    return Math.max(overPlane, 1.3 * edge + Math.max(PLANE_MARGIN_HEIGHTS * height, fence));
  });
  return Math.ceil(Math.max(...needs) * 10) / 10;
}

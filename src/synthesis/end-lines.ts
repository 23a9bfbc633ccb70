import { FREE_SPACE_OHMS } from "../section/constants.js";
import { hasGap, type LineType } from "../section/lines.js";
import { sheetBetween } from "../section/stack.js";
import type { Dimensions, Drawing } from "./dimensions.js";
import { backedCoplanar, broadside, buried, coplanar, housed, sideBySide } from "./drawings.js";
import { between, findRoot } from "./root.js";
import { parametersOf, type Site, SLANT_ALLOWANCE, shortestWavelength } from "./site.js";
import { type Trim, trimTo } from "./trim.js";

export const LINE_DRAWINGS: Readonly<Record<LineType, Drawing>> = {
  msl: broadside,
  cbcpw: backedCoplanar,
  cpw: coplanar,
  cps: sideBySide,
  psl: broadside,
  sl: buried,
  ssl: housed,
};

export const LINE_TRIMS: Readonly<Record<LineType, Trim>> = {
  msl: "width",
  cbcpw: "width",
  cpw: "both",
  cps: "both",
  psl: "width",
  sl: "width",
  ssl: "width",
};

/** A top ground this many heights from a microstrip changes its impedance by about 0.2 %. */
const OPEN_GAP_HEIGHTS = 3.5;
/** Gaps that we choose are round numbers, since the user has to type them into a net class. */
const GAP_STEP_MM = 0.005;
/** Strips that we choose leave the taper room to go narrower. */
const TRACK_ALLOWANCE = 1.3;
const PORT_TOLERANCE = 5e-5;

/** A line of the given width. Without a `gap`, one that has a gap gets the usual one. */
export function lineOfWidth(line: LineType, width: number, site: Site, gap?: number): Dimensions {
  if (hasGap(line)) return { width, gap: gap ?? usualGap(site) };
  if (line === "sl") return { width, gap: gap ?? striplineGap(width, site) };
  if (line === "ssl") return { width, gap: site.leastGap, aperture: 1, opening: 1 };
  return { width, plane: line === "msl" ? 1 : 0 };
}

/** A line of the given impedance. Without a `gap`, one that has a gap gets one that suits. Throws `Unreachable`. */
export function lineOfImpedance(line: LineType, ohms: number, site: Site, gap?: number): Dimensions {
  // A stripline is about half as wide as a microstrip, and its gap is chosen from this guess.
  const width = Math.max(site.leastTrack, roughWidth(ohms, site) * (line === "sl" ? 0.4 : 1));
  const chosenGap = gap ?? (hasGap(line) ? gapFor(line, ohms, site) : undefined);
  const rough = lineOfWidth(line, width, site, chosenGap);
  return trimTo(ohms, LINE_DRAWINGS[line], rough, "width", site, { tolerance: PORT_TOLERANCE }).dimensions;
}

/** A microstrip's width to within a third or so: a parallel-plate line less its fringes. */
export function roughWidth(ohms: number, { sheet }: Site): number {
  return sheet.thickness * Math.max(0.3, FREE_SPACE_OHMS / (ohms * Math.sqrt(sheet.er)) - 1.7);
}

/** How far from the signal a top ground can start or stop unnoticed. */
export function openGap(line: Partial<Dimensions>, site: Site): number {
  return Math.max(OPEN_GAP_HEIGHTS * site.sheet.thickness, 2 * site.leastGap, line.gap ?? 0);
}

export function tightestGap(line: LineType, site: Site): number {
  return line === "cbcpw" ? usualGap(site) : roundedUp(SLANT_ALLOWANCE * site.leastGap);
}

/** The widest gap that we would choose: any more and the fields are no longer held to the line. */
export function widestGap(line: LineType, site: Site): number {
  return roundedUp(line === "cbcpw" ? openGap({}, site) : Math.max(5 * site.sheet.thickness, 10 * site.leastGap));
}

/**
 * Keeps the strip near a comfortable width and sets the impedance with the gap. Outside the range of comfortable
 * gaps the strip gives way, and once it is as narrow as we like, the gap opens further.
 */
export function gapFor(line: LineType, ohms: number, site: Site, preferred?: number): number {
  const height = site.sheet.thickness;
  const tightest = preferred ?? tightestGap(line, site);
  const loosest = line === "cbcpw" ? tightest : Math.max(height, 2 * tightest);
  const narrow = TRACK_ALLOWANCE * site.leastTrack;
  // A second strip as wide as its vias needs no narrowing after them.
  const comfortable = Math.max(narrow, line === "cps" ? Math.max(2 * site.fenceInset, 1.25 * height) : 1.5 * height);

  const solveGap = (width: number, least: number, most: number): number => {
    const mismatch = (logGap: number): number =>
      Math.log(parametersOf(LINE_DRAWINGS[line]({ width, gap: Math.exp(logGap) }, site), site).impedance / ohms);
    const limit = between(Math.log(least), Math.log(Math.max(least, most)));
    return Math.exp(findRoot(mismatch, { start: Math.log(least), slope: 0.25, tolerance: 1e-3, limit }).at);
  };
  const gap = solveGap(comfortable, tightest, loosest);
  return roundedUp(gap < loosest - 1e-9 ? gap : solveGap(narrow, loosest, widestGap(line, site)));
}

function usualGap(site: Site): number {
  return roundedUp(Math.max(0.4 * site.sheet.thickness, 1.15 * site.leastGap));
}

/** Far enough for the side grounds to matter little, near enough for the fenced guide to cut off at 1.5 times the band. */
function striplineGap(width: number, site: Site): number {
  const { stack, stripline } = site.design.substrate;
  if (!stripline) throw new Error("stripline needs a substrate with its layers chosen");
  const nearerPlane = Math.min(
    sheetBetween(stack, stripline.upperGround, stripline.strip).thickness,
    sheetBetween(stack, stripline.strip, stripline.lowerGround).thickness,
  );
  const belowCutoff = shortestWavelength(site.design) / 6 - width / 2 - site.fenceInset;
  return roundedUp(Math.max(usualGap(site), nearerPlane, Math.min(2 * nearerPlane, belowCutoff)));
}

function roundedUp(gap: number): number {
  return Number((Math.ceil(gap / GAP_STEP_MM - 1e-6) * GAP_STEP_MM).toFixed(3));
}

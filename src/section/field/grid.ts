import { DesignError } from "../../base/problem.js";
import type { CrossSection, Net, Rect } from "../cross-section.js";

export interface Medium {
  readonly er: number;
  readonly lossTangent: number;
}

export const AIR: Medium = { er: 1, lossTangent: 0 };

/**
 * A cross-section cut along every edge of every rectangle, which resolves all touching and overlapping. Lengths are
 * from the middle of the signal, in units that make the whole less than 1 across: the logarithmic kernel is positive
 * definite only then.
 *
 * Places are addressed in half steps. Grid line `i` is column `2i + 1`, the cells beside it are columns `2i` and
 * `2i + 2`, and likewise for rows. So a place is a cell, an edge or a node, and the outermost cells are open air.
 */
export interface Grid {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly mmPerUnit: number;
  /** Whether nothing is unbounded above or below. */
  readonly isShallow: boolean;
  /** The conductors, bounded and in the grid's units. */
  readonly metal: Readonly<Record<Net, readonly Rect[]>>;
  netAt(column: number, row: number): Net | undefined;
  /** Of a cell. */
  mediumAt(column: number, row: number): Medium;
}

// These figures are our own choice, to keep the energy that is cut off well under the error of the mesh.
/** Unbounded parts end this many spans away. The slowest field, beside a half plane, has 1/REACH of its energy left. */
const REACH = 2000;
/** Where only slabs are unbounded, the energy left in them falls as the cube of the distance. */
const SLAB_REACH = 20;
/** Edges closer than this share of the span are one edge: they differ by rounding. */
const SAME_EDGE = 1e-9;
const NETS = [undefined, "signal", "ground"] as const;

export function gridOf(section: CrossSection): Grid {
  checkParts(section);
  const { conductors, dielectrics } = section;
  const rects = [...conductors, ...dielectrics];
  const span = Math.max(extentOf(xEdgesOf(rects)).size, extentOf(yEdgesOf(rects)).size);
  const isShallow = yEdgesOf(rects).every(Number.isFinite);
  const reach = isShallow && xEdgesOf(conductors).every(Number.isFinite) ? SLAB_REACH : REACH;
  const signal = conductors.filter(({ net }) => net === "signal");
  const x = axisOf(xEdgesOf(rects), extentOf(xEdgesOf(signal)).middle, span, reach);
  const y = axisOf(yEdgesOf(rects), extentOf(yEdgesOf(signal)).middle, span, reach);
  const rows = 2 * y.lines.length + 1;
  const places = (2 * x.lines.length + 1) * rows;
  const linesOf = ({ left, right, bottom, top }: Rect): Rect => ({
    left: x.lineAt(left),
    right: x.lineAt(right),
    bottom: y.lineAt(bottom),
    top: y.lineAt(top),
  });

  const nets = new Uint16Array(places);
  const metal: Record<Net, Rect[]> = { signal: [], ground: [] };
  for (const conductor of conductors) {
    const lines = linesOf(conductor);
    const { left, right, bottom, top } = lines;
    if (left === right && bottom === top) continue;
    metal[conductor.net].push({
      left: x.lines[left],
      right: x.lines[right],
      bottom: y.lines[bottom],
      top: y.lines[top],
    });
    if (paint(nets, rows, lines, NETS.indexOf(conductor.net)))
      refuse("has its signal touching its ground; leave a gap");
  }
  if (metal.signal.length === 0 || metal.ground.length === 0) refuse("needs both a signal and a ground of some size");

  const media = [AIR];
  const fills = new Uint16Array(places);
  for (const dielectric of dielectrics) {
    const { er, lossTangent = 0 } = dielectric;
    const known = media.findIndex((medium) => medium.er === er && medium.lossTangent === lossTangent);
    paint(fills, rows, linesOf(dielectric), known >= 0 ? known : media.push({ er, lossTangent }) - 1);
  }

  return {
    xs: x.lines,
    ys: y.lines,
    mmPerUnit: unitOf(span),
    isShallow,
    metal,
    netAt: (column, row) => NETS[nets[column * rows + row]],
    mediumAt: (column, row) => media[fills[column * rows + row]],
  };
}

function checkParts({ conductors, dielectrics }: CrossSection): void {
  for (const { left, right, bottom, top } of [...conductors, ...dielectrics]) {
    if (!(left <= right && bottom <= top)) refuse("has a part of negative or undefined size");
  }
  for (const { net, left, right, bottom, top } of conductors) {
    const isBounded = right - left + top - bottom < Infinity;
    if (net === "signal" && !isBounded)
      refuse("has an unbounded signal; only grounds and dielectrics may be unbounded");
  }
  for (const { er } of dielectrics) {
    if (!(er > 0 && er < Infinity)) refuse(`has a permittivity of ${er}; it must be a positive number`);
  }
}

/** Marks the places on and between four grid lines, and says whether any of them had another mark. */
function paint(places: Uint16Array, rows: number, lines: Rect, mark: number): boolean {
  let clashed = false;
  for (let column = 2 * lines.left + 1; column <= 2 * lines.right + 1; column++) {
    for (let place = column * rows + 2 * lines.bottom + 1; place <= column * rows + 2 * lines.top + 1; place++) {
      clashed ||= places[place] !== 0 && places[place] !== mark;
      places[place] = mark;
    }
  }
  return clashed;
}

function xEdgesOf(rects: readonly Rect[]): number[] {
  return rects.flatMap(({ left, right }) => [left, right]);
}

function yEdgesOf(rects: readonly Rect[]): number[] {
  return rects.flatMap(({ bottom, top }) => [bottom, top]);
}

interface Axis {
  readonly lines: readonly number[];
  lineAt(edgeMm: number): number;
}

/** The middle always has a line, at exactly 0. */
function axisOf(edgesMm: readonly number[], middle: number, span: number, reach: number): Axis {
  const lines: number[] = [];
  const firstEdges: number[] = [];
  let previous = Number.NaN;
  for (const edge of Float64Array.of(middle, ...edgesMm).sort()) {
    if (edge !== previous && !(edge - previous <= SAME_EDGE * span)) {
      firstEdges.push(edge);
      lines.push(Math.max(-reach * span, Math.min(reach * span, edge - middle)) / unitOf(span));
    }
    if (edge === middle) lines[lines.length - 1] = 0;
    previous = edge;
  }
  return { lines, lineAt: (edge) => firstEdges.findLastIndex((first) => first <= edge) };
}

function unitOf(span: number): number {
  return 4 * REACH * span;
}

function extentOf(edges: readonly number[]): { middle: number; size: number } {
  const finite = edges.filter(Number.isFinite);
  if (finite.length === 0) return { middle: 0, size: 0 };
  const low = Math.min(...finite);
  const high = Math.max(...finite);
  return { middle: (low + high) / 2, size: high - low };
}

function refuse(fault: string): never {
  throw new DesignError([{ field: "section", message: `The cross-section ${fault}.` }]);
}

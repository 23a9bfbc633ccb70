import { DesignError } from "../design/problem.js";
import type { CrossSection, Net, Rect } from "../section/cross-section.js";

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
  mediumAt(column: number, row: number): Medium;
}

/** Unbounded parts end this many spans away. The slowest field, beside a half plane, has 1/REACH of its energy left. */
const REACH = 2000;
/** Where only slabs are unbounded, the energy left in them falls as the cube of the distance. */
const SLAB_REACH = 20;
/** Edges closer than this share of the span are one edge: they differ by rounding. */
const SAME_EDGE = 1e-9;
const NETS = [undefined, "signal", "ground"] as const;

export function gridOf({ conductors, dielectrics }: CrossSection): Grid {
  const rects = [...conductors, ...dielectrics];
  const xEdges: number[] = [];
  const yEdges: number[] = [];
  for (const rect of rects) {
    if (!(rect.left <= rect.right && rect.bottom <= rect.top)) refuse("has a part of negative or undefined size");
    xEdges.push(rect.left, rect.right);
    yEdges.push(rect.bottom, rect.top);
  }
  const span = Math.max(extentOf(xEdges).size, extentOf(yEdges).size);
  const isShallow = yEdges.every(Number.isFinite);
  const onlySlabs = isShallow && conductors.every(({ left, right }) => right - left < Infinity);
  const reach = onlySlabs ? SLAB_REACH : REACH;
  const signal = conductors.filter(({ net }) => net === "signal");
  if (!signal.every(({ left, right, bottom, top }) => right - left + top - bottom < Infinity)) {
    refuse("has an unbounded signal; only grounds and dielectrics may be unbounded");
  }
  const x = axisOf(xEdges, extentOf(signal.flatMap(({ left, right }) => [left, right])).middle, span, reach);
  const y = axisOf(yEdges, extentOf(signal.flatMap(({ bottom, top }) => [bottom, top])).middle, span, reach);
  const rows = 2 * y.lines.length + 1;
  const places = (2 * x.lines.length + 1) * rows;

  const nets = new Uint8Array(places);
  const metal: Record<Net, Rect[]> = { signal: [], ground: [] };
  for (const { left, right, bottom, top, net } of conductors) {
    const i0 = x.lineAt(left);
    const i1 = x.lineAt(right);
    const j0 = y.lineAt(bottom);
    const j1 = y.lineAt(top);
    if (i0 === i1 && j0 === j1) continue;
    metal[net].push({ left: x.lines[i0], right: x.lines[i1], bottom: y.lines[j0], top: y.lines[j1] });
    const code = NETS.indexOf(net);
    for (let column = 2 * i0 + 1; column <= 2 * i1 + 1; column++) {
      for (let place = column * rows + 2 * j0 + 1; place <= column * rows + 2 * j1 + 1; place++) {
        if (nets[place] !== 0 && nets[place] !== code) refuse("has its signal touching its ground; leave a gap");
        nets[place] = code;
      }
    }
  }
  if (metal.signal.length === 0 || metal.ground.length === 0) refuse("needs both a signal and a ground of some size");

  const media = [AIR];
  const fills = new Uint16Array(places);
  for (const { left, right, bottom, top, er, lossTangent = 0 } of dielectrics) {
    if (!(er > 0 && er < Infinity)) refuse(`has a permittivity of ${er}; it must be a positive number`);
    let code = media.findIndex((medium) => medium.er === er && medium.lossTangent === lossTangent);
    if (code < 0) code = media.push({ er, lossTangent }) - 1;
    const first = 2 * y.lineAt(bottom) + 2;
    const end = 2 * y.lineAt(top) + 1;
    const lastColumn = 2 * x.lineAt(right);
    for (let column = 2 * x.lineAt(left) + 2; column <= lastColumn; column += 2) {
      fills.fill(code, column * rows + first, column * rows + end);
    }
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

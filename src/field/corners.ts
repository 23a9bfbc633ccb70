import type { Net, Rect } from "../section/cross-section.js";
import type { Grid } from "./grid.js";

export const T = { tau: 0.003, thick: 1, res: 0.5, diel: 0.02, step: 1.2, perp: 0.4, far: 10, fall: 2, imp: 1 };

/** A point where the field is singular, and towards which the mesh is graded. */
export interface Corner {
  readonly x: number;
  readonly y: number;
  /** The distance within which the singularity holds too little energy to be worth resolving. */
  readonly core: number;
  readonly onMetal: boolean;
}

/** The size of the region that holds most of the field: the signal, and the way from it to the nearest ground. */
export function fieldSizeOf({ metal }: Grid): number {
  let size = 0;
  for (const rect of metal.signal) size = Math.max(size, longSide(rect) + distanceTo(metal.ground, rect));
  return size;
}

/** The convex corners and free ends of the metal, and the corners of the dielectrics. */
export function cornersOf(grid: Grid, fieldSize: number): Corner[] {
  const corners: Corner[] = [];
  for (let i = 0; i < grid.xs.length; i++) {
    for (let j = 0; j < grid.ys.length; j++) {
      const column = 2 * i + 1;
      const row = 2 * j + 1;
      const net = grid.netAt(column, row);
      if (net === undefined ? !isDielectricCorner(grid, column, row) : !isMetalCorner(grid, column, row)) continue;
      const x = grid.xs[i];
      const y = grid.ys[j];
      corners.push({ x, y, core: coreAt(grid, x, y, net, fieldSize), onMetal: net !== undefined });
    }
  }
  return corners;
}

/** Metal that runs straight through a node leaves no angle over 180° open, and so no singularity. */
function isMetalCorner({ netAt }: Grid, column: number, row: number): boolean {
  return !(netAt(column - 1, row) && netAt(column + 1, row)) && !(netAt(column, row - 1) && netAt(column, row + 1));
}

function isDielectricCorner({ mediumAt }: Grid, column: number, row: number): boolean {
  const lowerLeft = mediumAt(column - 1, row - 1);
  const lowerRight = mediumAt(column + 1, row - 1);
  const upperLeft = mediumAt(column - 1, row + 1);
  const upperRight = mediumAt(column + 1, row + 1);
  return (
    !(lowerLeft === lowerRight && upperLeft === upperRight) && !(lowerLeft === upperLeft && lowerRight === upperRight)
  );
}

function coreAt({ metal }: Grid, x: number, y: number, net: Net | undefined, fieldSize: number): number {
  const point = { left: x, right: x, bottom: y, top: y };
  const toSignal = distanceTo(metal.signal, point);
  const across = toSignal + distanceTo(metal.ground, point);
  const weakness = (1 + (T.imp * toSignal) / fieldSize) ** T.fall;
  if (net === undefined) return T.diel * across * weakness;
  let width = 0;
  let thickness = 0;
  for (const rect of metal[net]) {
    if (distance(rect, point) > 0) continue;
    width = Math.max(width, longSide(rect));
    thickness = Math.max(thickness, Math.min(rect.right - rect.left, rect.top - rect.bottom));
  }
  const sharp = T.tau * Math.min(across, width * weakness) * weakness;
  if (thickness === 0) return sharp;
  return Math.min(
    sharp * (1 + (T.thick * Math.min(thickness, across)) / sharp) ** 0.25,
    T.res * thickness * weakness ** 2,
  );
}

function longSide(rect: Rect): number {
  return Math.max(rect.right - rect.left, rect.top - rect.bottom);
}

function distanceTo(rects: readonly Rect[], from: Rect): number {
  let least = Infinity;
  for (const rect of rects) least = Math.min(least, distance(rect, from));
  return least;
}

function distance(a: Rect, b: Rect): number {
  const dx = Math.max(0, a.left - b.right, b.left - a.right);
  const dy = Math.max(0, a.bottom - b.top, b.bottom - a.top);
  return Math.sqrt(dx * dx + dy * dy);
}

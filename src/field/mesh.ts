import { type Corner, cornersOf, fieldSizeOf, T } from "./corners.js";
import { type Face, facesOf, rightHalfOf } from "./faces.js";
import type { Grid } from "./grid.js";

/** A piece of a face. Its charge density is linear: (q0 + q1 s) / length, with s from -1 to 1 towards higher x or y. */
export interface Panel {
  readonly face: Face;
  readonly x: number;
  readonly y: number;
  readonly halfLength: number;
  /** How many of its ends are corners of the metal. */
  readonly sharpEnds: number;
}

export interface Mesh {
  /** The metal's panels come first. */
  readonly panels: readonly Panel[];
  readonly metalCount: number;
  /** Whether each panel stands also for its mirror image in x = 0. */
  readonly mirrored: boolean;
}

export function meshOf(grid: Grid): Mesh {
  const whole = facesOf(grid);
  const half = rightHalfOf(whole);
  const fieldSize = fieldSizeOf(grid);
  const corners = cornersOf(grid, fieldSize);
  const onMetal: Panel[] = [];
  const onInterfaces: Panel[] = [];
  for (const face of half ?? whole) divide(face, corners, T.far * fieldSize, face.net ? onMetal : onInterfaces);
  return { panels: onMetal.concat(onInterfaces), metalCount: onMetal.length, mirrored: half !== undefined };
}

function divide(face: Face, corners: readonly Corner[], farField: number, panels: Panel[]): void {
  const knots = knotsAlong(face, corners);
  const depths = knots.map(({ scale }) => depthOf(scale, farField));
  let total = 0;
  for (let k = 1; k < knots.length; k++) total += Math.abs(depths[k] - depths[k - 1]);
  const count = Math.max(1, Math.ceil(total / T.step));

  let from = face.from;
  let k = 1;
  let passed = 0;
  for (let n = 1; n <= count; n++) {
    let to = face.to;
    if (n < count) {
      const wanted = (total * n) / count;
      while (passed + Math.abs(depths[k] - depths[k - 1]) < wanted) passed += Math.abs(depths[k] - depths[k++ - 1]);
      const depth = depths[k - 1] + Math.sign(depths[k] - depths[k - 1]) * (wanted - passed);
      to = knots[k - 1].at + Math.abs(scaleOf(depth, farField) - knots[k - 1].scale);
    }
    const middle = (from + to) / 2;
    panels.push({
      face,
      x: face.vertical ? face.level : middle,
      y: face.vertical ? middle : face.level,
      halfLength: (to - from) / 2,
      sharpEnds: Number(n === 1 && isSharp(face, from, corners)) + Number(n === count && isSharp(face, to, corners)),
    });
    from = to;
  }
}

interface Knot {
  readonly at: number;
  readonly scale: number;
}

function knotsAlong(face: Face, corners: readonly Corner[]): Knot[] {
  let dips: Knot[] = [];
  for (const corner of corners) {
    const along = face.vertical ? corner.y : corner.x;
    const aside = T.perp * ((face.vertical ? corner.x : corner.y) - face.level);
    const at = Math.max(face.from, Math.min(face.to, along));
    const scale = Math.sqrt(corner.core * corner.core + aside * aside) + Math.abs(along - at);
    if (dips.some((dip) => dip.scale + Math.abs(dip.at - at) <= scale)) continue;
    dips = dips.filter((dip) => scale + Math.abs(dip.at - at) > dip.scale);
    dips.push({ at, scale });
  }
  dips.sort((a, b) => a.at - b.at);
  const knots = [{ at: face.from, scale: dips[0].scale + (dips[0].at - face.from) }, dips[0]];
  for (let k = 1; k < dips.length; k++) {
    const before = dips[k - 1];
    const rise = (dips[k].at - before.at + dips[k].scale - before.scale) / 2;
    knots.push({ at: before.at + rise, scale: before.scale + rise }, dips[k]);
  }
  const last = dips[dips.length - 1];
  knots.push({ at: face.to, scale: last.scale + (face.to - last.at) });
  return knots;
}

function depthOf(scale: number, farField: number): number {
  return 2 * Math.log(1 + Math.sqrt(farField / scale));
}

function scaleOf(depth: number, farField: number): number {
  return farField / Math.expm1(depth / 2) ** 2;
}

function isSharp(face: Face, end: number, corners: readonly Corner[]): boolean {
  const x = face.vertical ? face.level : end;
  const y = face.vertical ? end : face.level;
  return corners.some((corner) => corner.onMetal && corner.x === x && corner.y === y);
}

import type { Net } from "../section/cross-section.js";
import { AIR, type Grid, type Medium } from "./grid.js";

/** A straight piece of boundary that carries charge: the surface of a conductor, or an interface of two dielectrics. */
export interface Face {
  readonly vertical: boolean;
  /** Its x if it is vertical, or else its y. */
  readonly level: number;
  readonly from: number;
  readonly to: number;
  /** Undefined on an interface. */
  readonly net: Net | undefined;
  /** Whether it bounds metal of some thickness. */
  readonly solid: boolean;
  /** The media on the side of lower and of higher `level`. Metal holds no field, so its inside may count as air. */
  readonly behind: Medium;
  readonly ahead: Medium;
}

/** The longest faces that no other face crosses or meets part way. */
export function facesOf(grid: Grid): Face[] {
  const faces: Face[] = [];
  addFaces(grid, false, faces);
  addFaces(grid, true, faces);
  return faces;
}

/** The faces right of x = 0 if those on the left are their mirror image, or else undefined. */
export function rightHalfOf(faces: readonly Face[]): Face[] | undefined {
  if (!faces.every((face) => faces.some((other) => areMirrorImages(face, other)))) return undefined;
  const half: Face[] = [];
  for (const face of faces) {
    if (face.vertical ? face.level < -ROUNDING : face.to <= ROUNDING) continue;
    half.push(face.vertical || face.from > 0 ? face : { ...face, from: 0 });
  }
  return half;
}

/** In the grid's units, in which the section's span is about 1e-4. */
const ROUNDING = 1e-16;

function areMirrorImages(a: Face, b: Face): boolean {
  if (a.vertical !== b.vertical || a.net !== b.net || a.solid !== b.solid) return false;
  if (a.vertical) {
    const placed = Math.abs(a.level + b.level) <= ROUNDING && a.from === b.from && a.to === b.to;
    return placed && a.behind === b.ahead && a.ahead === b.behind;
  }
  const placed = a.level === b.level && Math.abs(a.from + b.to) <= ROUNDING && Math.abs(a.to + b.from) <= ROUNDING;
  return placed && a.behind === b.behind && a.ahead === b.ahead;
}

function addFaces(grid: Grid, vertical: boolean, faces: Face[]): void {
  const levels = vertical ? grid.xs : grid.ys;
  const stops = vertical ? grid.ys : grid.xs;
  const netAt = (across: number, along: number): Net | undefined =>
    vertical ? grid.netAt(across, along) : grid.netAt(along, across);
  const mediumAt = (across: number, along: number): Medium =>
    vertical ? grid.mediumAt(across, along) : grid.mediumAt(along, across);
  const meetsSheet = (across: number, node: number): boolean =>
    netAt(across, node) !== undefined && netAt(across, node - 1) === undefined;

  for (let line = 0; line < levels.length; line++) {
    const across = 2 * line + 1;
    let open: { -readonly [Key in keyof Face]: Face[Key] } | undefined;
    for (let stop = 1; stop < stops.length; stop++) {
      const along = 2 * stop;
      const net = netAt(across, along);
      const metalBehind = netAt(across - 1, along) !== undefined;
      const metalAhead = netAt(across + 1, along) !== undefined;
      const behind = metalBehind ? AIR : mediumAt(across - 1, along);
      const ahead = metalAhead ? AIR : mediumAt(across + 1, along);
      if (net === undefined ? behind === ahead : metalBehind && metalAhead) {
        open = undefined;
        continue;
      }
      const solid = metalBehind || metalAhead;
      if (
        open !== undefined &&
        open.net === net &&
        open.solid === solid &&
        open.behind === behind &&
        open.ahead === ahead &&
        metalBehind === (netAt(across - 1, along - 2) !== undefined) &&
        !meetsSheet(across - 1, along - 1) &&
        !meetsSheet(across + 1, along - 1)
      ) {
        open.to = stops[stop];
      } else {
        open = { vertical, level: levels[line], from: stops[stop - 1], to: stops[stop], net, solid, behind, ahead };
        faces.push(open);
      }
    }
  }
}

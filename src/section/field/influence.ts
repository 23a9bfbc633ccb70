import { IMAGINARY, integratePair, LOG, MOMENT_COUNT, REAL } from "./integrals.js";
import type { Mesh } from "./mesh.js";

/**
 * What each charge does to each panel in free space, in units where a line charge q has the potential -q ln r.
 * Both matrices are `size` square, by rows. Row 2i is the mean over panel i and row 2i + 1 the mean weighted by s;
 * columns 2j and 2j + 1 are the charges q0 and q1 of panel j.
 */
export interface Influence {
  readonly size: number;
  readonly potential: Float64Array;
  /** The field along the panel's normal, towards higher x or y: the mean of its two sides. */
  readonly field: Float64Array;
}

const pair = new Float64Array(6);
const moments = new Float64Array(MOMENT_COUNT);
let storage = new Float64Array(0);

/** The matrices are valid until the next call, which reuses their memory. */
export function influenceOf(mesh: Mesh): Influence {
  const size = 2 * mesh.panels.length;
  const area = size * size;
  if (storage.length < 2 * area) storage = new Float64Array(3 * area);
  else storage.fill(0, 0, 2 * area);
  const influence = { size, potential: storage.subarray(0, area), field: storage.subarray(area, 2 * area) };
  for (let i = 0; i < mesh.panels.length; i++) {
    addPairs(mesh, i, 1, influence);
    if (mesh.mirrored) addPairs(mesh, i, -1, influence);
  }
  return influence;
}

/** Panel `i` with each panel up to itself, in both directions; with their mirror images if `side` is -1. */
function addPairs({ panels }: Mesh, i: number, side: number, { size, potential, field }: Influence): void {
  const first = panels[i];
  const firstVertical = first.face.vertical;
  pair[2] = firstVertical ? 0 : first.halfLength;
  pair[3] = firstVertical ? first.halfLength : 0;
  // The field of a unit charge is the conjugate of 1/z.
  const firstNormal = firstVertical ? REAL : IMAGINARY;
  const firstSign = firstVertical ? 1 : -1;

  for (let j = 0; j <= i; j++) {
    const second = panels[j];
    const secondVertical = second.face.vertical;
    pair[0] = first.x - side * second.x;
    pair[1] = first.y - second.y;
    pair[4] = secondVertical ? 0 : -side * second.halfLength;
    pair[5] = secondVertical ? -second.halfLength : 0;
    integratePair(pair, moments);

    const at = 2 * (i * size + j);
    potential[at] -= moments[LOG];
    potential[at + 1] -= moments[LOG + 1];
    potential[at + size] -= moments[LOG + 2];
    potential[at + size + 1] -= moments[LOG + 3];
    field[at] += firstSign * moments[firstNormal];
    field[at + 1] += firstSign * moments[firstNormal + 1];
    field[at + size] += firstSign * moments[firstNormal + 2];
    field[at + size + 1] += firstSign * moments[firstNormal + 3];
    if (j === i) break;

    const back = 2 * (j * size + i);
    const secondNormal = secondVertical ? REAL : IMAGINARY;
    const secondSign = secondVertical ? -side : 1;
    potential[back] = potential[at];
    potential[back + 1] = potential[at + size];
    potential[back + size] = potential[at + 1];
    potential[back + size + 1] = potential[at + size + 1];
    field[back] += secondSign * moments[secondNormal];
    field[back + 1] += secondSign * moments[secondNormal + 2];
    field[back + size] += secondSign * moments[secondNormal + 1];
    field[back + size + 1] += secondSign * moments[secondNormal + 3];
  }
}

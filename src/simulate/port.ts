import type { Column, Metal, Patch } from "./columns.js";
import { cellSize, placeOf } from "./graded-lines.js";
import { ABSORBER_CELLS, type Mesh } from "./mesh.js";
import { type StaticField, WALL_CELLS } from "./static-field.js";

/** A line (for a voltage) or a rectangle (for the current through it) in one plane of x. In mm. */
export interface Span {
  readonly x: number;
  readonly y: readonly [number, number];
  readonly z: readonly [number, number];
}

/** One term of a voltage or a current. */
export interface Probe extends Span {
  readonly kind: "voltage" | "current";
  readonly weight: number;
}

/** The probes that together give the line's voltage and current, towards +x, in one plane of a feed. */
export interface Plane {
  readonly x: number;
  readonly probes: readonly Probe[];
}

/** A sheet of electric field in the shape of the line's own mode, as formulas in y and z. */
export interface Source extends Span {
  readonly fieldY: string;
  readonly fieldZ: string;
}

/** In rising x: two planes in port 1's feed, then their mirror images in port 2's. */
export type Planes = readonly [Plane, Plane, Plane, Plane];

/** How far apart a feed's two planes are, as a share of its cells outside the absorber: about a sixth of a wave. */
const PLANE_SPACING = 0.22;

export function planesOf(feed: Column, mesh: Mesh, symmetric: boolean, balanced: boolean): Planes {
  const { x, y, z, feedCells } = mesh;
  const signal = around(feed.metal.filter(({ net }) => net === "signal"));
  const grounds = feed.metal.filter(({ net }) => net === "ground");
  const paths = shortestPaths(signal, grounds, mesh);
  // Half the difference between the two strips' currents leaves out the common mode.
  const loops: [Patch, number][] = balanced
    ? [
        [signal, 0.5],
        [around(grounds), -0.5],
      ]
    : [[signal, 1]];
  const between = (lines: readonly number[], low: number, high: number): [number, number] => [
    // Just inside the cells' middles, where the magnetic field is, so that rounding cannot widen the loop.
    placeOf(lines, Math.max(low - 0.49, 0.51)),
    placeOf(lines, high + 0.49),
  ];

  const planeAt = (i: number): Plane => {
    const voltages = paths.map(({ j0, j1, k0, k1 }): Probe => {
      // openEMS integrates from the lower corner whichever way the line is written.
      const weight = Math.sign(j1 - j0 + k1 - k0) / paths.length;
      return { kind: "voltage", weight, x: x[i], y: rising(y[j0], y[j1]), z: rising(z[k0], z[k1]) };
    });
    const currents = [i - 0.5, i + 0.5].flatMap((cell) =>
      loops.map(([{ j0, j1, k0, k1 }, share]): Probe => {
        const weight = symmetric ? share : share / 2;
        return { kind: "current", weight, x: placeOf(x, cell), y: between(y, j0, j1), z: between(z, k0, k1) };
      }),
    );
    return { x: x[i], probes: [...voltages, ...currents] };
  };
  const inner = feedCells - 1;
  const outer = inner - Math.round(PLANE_SPACING * (feedCells - ABSORBER_CELLS));
  const last = x.length - 1;
  return [planeAt(outer), planeAt(inner), planeAt(last - inner), planeAt(last - outer)];
}

/** The static field has no divergence, so adding it leaves no charge behind and launches little but the line's mode. */
export function sourceOf({ potential }: StaticField, { x, y, z }: Mesh, symmetric: boolean): Source {
  const [j0, j1] = [symmetric ? 1 : WALL_CELLS, y.length - 1 - WALL_CELLS];
  const [k0, k1] = [WALL_CELLS, z.length - 1 - WALL_CELLS];
  const volts = (value: number): string => String(Number(value.toFixed(4)));
  // A field along y lies in a cell of y and on a line of z, and the other way round.
  const fieldY = lookUp(
    "y",
    j0,
    j1 - 1,
    (j) => y[j],
    (j) =>
      lookUp(
        "z",
        k0,
        k1,
        (k) => placeOf(z, k - 0.5),
        (k) => volts((potential(j, k) - potential(j + 1, k)) / cellSize(y, j)),
      ),
  );
  const fieldZ = lookUp(
    "y",
    j0,
    j1,
    (j) => placeOf(y, j - 0.5),
    (j) =>
      lookUp(
        "z",
        k0,
        k1 - 1,
        (k) => z[k],
        (k) => volts((potential(j, k) - potential(j, k + 1)) / cellSize(z, k)),
      ),
  );
  return { x: x[ABSORBER_CELLS + 1], y: [y[j0], y[j1]], z: [z[k0], z[k1]], fieldY, fieldZ };
}

/** A table as a formula, which is all that openEMS's XML takes: a binary search over the entries `first` to `last`. */
function lookUp(
  axis: string,
  first: number,
  last: number,
  startOf: (n: number) => number,
  entry: (n: number) => string,
): string {
  if (first === last) return entry(first);
  const middle = (first + last + 1) >> 1;
  const below = lookUp(axis, first, middle - 1, startOf, entry);
  const above = lookUp(axis, middle, last, startOf, entry);
  return below === above ? below : `if(${axis}<${startOf(middle).toFixed(5)},${below},${above})`;
}

/** The straight ways from the signal (j0, k0) to a ground (j1, k1); two where they tie, which leaves out the slot mode. */
function shortestPaths(signal: Patch, grounds: readonly Metal[], { y, z }: Mesh): Patch[] {
  const j = Math.max(1, Math.round((signal.j0 + signal.j1) / 2) * Math.sign(signal.j0));
  const k = signal.k0;
  const paths = grounds.flatMap((ground) => {
    if (ground.j0 <= j && j <= ground.j1) {
      return [ground.k1 < k ? { j0: j, j1: j, k0: k, k1: ground.k1 } : { j0: j, j1: j, k0: signal.k1, k1: ground.k0 }];
    }
    if (ground.k0 > k || k > ground.k1) return [];
    return [
      ground.j1 < j ? { j0: signal.j0, j1: ground.j1, k0: k, k1: k } : { j0: signal.j1, j1: ground.j0, k0: k, k1: k },
    ];
  });
  const lengthOf = ({ j0, j1, k0, k1 }: Patch): number => Math.hypot(y[j1] - y[j0], z[k1] - z[k0]);
  const [shortest, ...others] = paths.sort((a, b) => lengthOf(a) - lengthOf(b));
  const opposite = others.find(
    (path) => (path.j1 - path.j0) * (shortest.j1 - shortest.j0) < 0 && lengthOf(path) < 1.5 * lengthOf(shortest),
  );
  return opposite ? [shortest, opposite] : [shortest];
}

function around(patches: readonly Patch[]): Patch {
  return {
    j0: Math.min(...patches.map(({ j0 }) => j0)),
    j1: Math.max(...patches.map(({ j1 }) => j1)),
    k0: Math.min(...patches.map(({ k0 }) => k0)),
    k1: Math.max(...patches.map(({ k1 }) => k1)),
  };
}

function rising(a: number, b: number): [number, number] {
  return [Math.min(a, b), Math.max(a, b)];
}

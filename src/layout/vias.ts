import { LIMITS } from "../base/limits.js";
import { DesignError } from "../base/problem.js";
import { mm } from "../base/quantities.js";
import type { Design } from "../design/design.js";
import { type Point, snap, spansAt } from "../geometry/polygon.js";
import { drawingContextOf, shortestWavelength, viaPad } from "../lines/drawing-context.js";
import type { SolvedTransition, ViaJunction } from "../transition/solved-transition.js";
import { backDrillTo } from "../via/back-drill.js";
import { ringHalfWidth } from "../via/shape.js";
import { fenceLinesOf, type Spacing, spaceAlong } from "./fence.js";
import type { CopperPiece, Via } from "./layout.js";

/** No stretch of doubled ground is wider than this between rows of vias, however low the band. */
const WIDEST_STITCH_MM = 3;

/** The fences, the vias of each change of layer, and the stitching that keeps wide grounds from resonating. */
export function viasOf(
  transition: SolvedTransition,
  copper: readonly CopperPiece[],
  design: Design,
): { vias: Via[]; warnings: string[] } {
  const spacing = spacingOf(design);
  const lines = fenceLinesOf(transition, viaPad(design), spacing.inset);
  if (lines.length === 0) return { vias: [], warnings: [] };
  refuseTooMany(lines.reduce((sum, line) => sum + line[line.length - 1].x - line[0].x, 0) / spacing.pitch);

  const junctions = transition.segments.filter((segment) => segment.kind === "via");
  const fences = lines.map((line) => spaceAlong(line, spacing));
  const rows = [...fences.map((fence) => fence.points), ...junctions.flatMap((junction) => ringOf(junction, spacing))];
  const grounds = [...rows.flat(), ...stitching(rows, copper, spacing, design)];
  refuseTooMany(grounds.length);

  const size = { drill: design.fab.drill, pad: snap(viaPad(design)) };
  const vias: Via[] = [
    ...grounds.map(({ x, y }): Via => ({ x: snap(x), y: snap(y), net: "ground", ...size })),
    ...junctions.map((junction) => signalVia(junction, size)),
  ];
  const widestPitch = Math.max(...fences.map((fence) => fence.pitch));
  return {
    vias: vias.sort((a, b) => a.x - b.x || a.y - b.y),
    warnings: [...pitchWarnings(widestPitch, spacing, design), ...backDrillWarnings(junctions)],
  };
}

/** At a pitch of π drills the row acts exactly where the solved wall stands, so it is never set wider than that. */
function spacingOf(design: Design): Spacing {
  const { fab, fencePitch } = design;
  const least = fab.drill + fab.holeToHole;
  if (fencePitch !== undefined && fencePitch < least - 1e-9) {
    const message = `holes of ${mm(fab.drill)}, ${mm(fab.holeToHole)} apart, need a pitch of at least ${mm(least)}`;
    throw new DesignError({ field: "fence.pitch", message });
  }
  const usual = Math.min(shortestWavelength(design) / 10, Math.max(Math.PI * fab.drill, 1.3 * least));
  const inset = drawingContextOf(design).fenceInset;
  return { least, pitch: Math.max(least, fencePitch ?? usual), inset, endMargin: Math.max(inset, 0.505 * least) };
}

/** Three vias a side. */
function ringOf(junction: ViaJunction, { inset, endMargin }: Spacing): Point[][] {
  const { startX, endX, before, after } = junction;
  const reach = (endX - startX) / 2 - endMargin;
  const upper = [-reach, 0, reach].map((dx) => ({
    x: (startX + endX) / 2 + dx,
    y: ringHalfWidth(junction, dx < 0 ? before : after, Math.abs(dx), inset),
  }));
  return [upper, upper.map(({ x, y }) => ({ x, y: -y }))];
}

function signalVia(junction: ViaJunction, size: Pick<Via, "drill" | "pad">): Via {
  const { startX, endX, before, after, backDrilled } = junction;
  const keepLayer = Math.max(before.strips[0].layer, after.strips[0].layer);
  const backDrill = backDrillTo(keepLayer, size.pad);
  return { x: snap((startX + endX) / 2), y: 0, net: "signal", ...size, ...(backDrilled && { backDrill }) };
}

/** Outside every second fence via, further vias out to the edge of the doubled ground, a quarter wave apart at most. */
function stitching(
  rows: readonly Point[][],
  copper: readonly CopperPiece[],
  spacing: Spacing,
  design: Design,
): Point[] {
  const { inset, least } = spacing;
  const pitch = Math.max(2 * least, Math.min(WIDEST_STITCH_MM, shortestWavelength(design) / 4));
  const layers = design.substrate.stack.copper.map((_, layer) =>
    copper.filter((piece) => piece.layer === layer && piece.net === "ground").map((piece) => piece.polygon),
  );
  /** How far from the axis, on the side of `y`, two layers of ground run on from it. */
  const doubledReach = (x: number, y: number): number => {
    const reaches = layers.flatMap((polygons) =>
      spansAt(polygons, x)
        .filter(([low, high]) => low < y && y < high)
        .map(([low, high]) => (y > 0 ? high : -low)),
    );
    return reaches.sort((a, b) => b - a)[1] ?? 0;
  };
  // Counted from the nearer end of the row, so that a mirror image gets the mirrored vias.
  const everySecond = (row: readonly Point[]): Point[] =>
    row.filter((_, i) => Math.min(i, row.length - 1 - i) % 2 === (row.length === 3 ? 1 : 0));

  const stitches: Point[] = [];
  for (const { x, y } of rows.flatMap(everySecond)) {
    const reach = Math.min(...[-0.99, 0, 0.99].map((side) => doubledReach(x + side * inset, y)));
    const room = reach - 2 * inset - Math.abs(y);
    const count = room < Math.max(1.5 * least, pitch / 3) ? 0 : Math.ceil(room / pitch);
    for (let k = 1; k <= count; k++) stitches.push({ x, y: y + (Math.sign(y) * room * k) / count });
  }
  return clearOf(stitches, rows.flat(), 1.01 * least);
}

/** The candidates that keep their distance from the fixed points and from each other. */
function clearOf(candidates: readonly Point[], fixed: readonly Point[], distance: number): Point[] {
  const columns = new Map<number, Point[]>();
  const columnOf = (point: Point): number => Math.floor(point.x / distance);
  for (const point of [...fixed, ...candidates]) {
    columns.set(columnOf(point), [...(columns.get(columnOf(point)) ?? []), point]);
  }
  return candidates.filter((point) =>
    [-1, 0, 1]
      .flatMap((step) => columns.get(columnOf(point) + step) ?? [])
      .every((other) => other === point || Math.hypot(other.x - point.x, other.y - point.y) >= distance),
  );
}

function pitchWarnings(pitch: number, { least }: Spacing, design: Design): string[] {
  const wanted = shortestWavelength(design) / 10;
  if (pitch <= wanted + 1e-9) return [];
  const cause =
    design.fencePitch === undefined || design.fencePitch <= wanted
      ? `this drill cannot be set closer than ${mm(least)}; a smaller one would close the fence`
      : "lower fence.pitch, or leave it out";
  return [
    `the via fence has a pitch of up to ${mm(pitch)}, over a tenth of the shortest wavelength (${mm(wanted)}): ${cause}`,
  ];
}

function backDrillWarnings(junctions: readonly ViaJunction[]): string[] {
  if (!junctions.some((junction) => junction.backDrilled)) return [];
  return [
    "the signal via must be back-drilled, or its stub will spoil the match in this band. The fab note and drill " +
      "files say so, but a KiCad footprint cannot: add it to your board's own fab note",
  ];
}

function refuseTooMany(count: number): void {
  if (count <= LIMITS.vias) return;
  const message = `the part would have over ${LIMITS.vias} vias, which is the limit; shorten it or widen fence.pitch`;
  throw new DesignError({ field: "taper.length", message });
}

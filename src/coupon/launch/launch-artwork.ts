import type { Design } from "../../design/design.js";
import type { Connector } from "../../design/presets/connectors.js";
import { difference } from "../../geometry/boolean.js";
import { circle, type Point, rectangle, snap } from "../../geometry/polygon.js";
import { layOut } from "../../layout/lay-out.js";
import type { Artwork, Hole, Via } from "../../layout/layout.js";
import { viasOf } from "../../layout/vias.js";
import { viaPad } from "../../lines/drawing-context.js";
import { leadOf } from "../../transition/compose.js";
import type { SolvedTransition } from "../../transition/solved-transition.js";

/** Copper keeps this far from an unplated hole. */
export const HOLE_CLEARANCE_MM = 0.25;
/** From a via's wall to the routed edge. The nearer the first via is to the connector, the better the launch. */
const VIA_TO_EDGE_MM = 0.3;
const MASK_MARGIN_MM = 0.1;
const LAND_VIA_PITCH_MM = 1.3;

/** The launch with what the connector needs of it: its holes, and ground lands that are bare and stitched. */
export function launchArtwork(
  launch: SolvedTransition,
  design: Design,
  connector: Connector,
  edgeSetback: number,
): { artwork: Artwork; warnings: string[] } {
  const { layout, warnings } = layOut(launch, design);
  const { fab } = design;
  const holes = [-1, 1].flatMap((side) =>
    connector.holes ? [{ ...connector.holes, y: side * connector.holes.y }] : [],
  );
  const clearings = holes.map((hole) => circle(hole, hole.diameter + 2 * HOLE_CLEARANCE_MM + 0.01));
  const copper = layout.copper.flatMap((piece) =>
    difference([piece.polygon], clearings).map((polygon) => ({ ...piece, polygon })),
  );

  const firstX = Math.max(viaPad(design) / 2, VIA_TO_EDGE_MM + fab.drill / 2 - edgeSetback);
  const fences = viasOf(startingAt(launch, firstX - viaPad(design) / 2), layout.copper, design).vias;
  const clearOfHoles = (via: Via): boolean => holes.every((hole) => isClearOf(hole, via, design));
  const kept = fences.filter(clearOfHoles);
  const inLands = landVias(connector, design, firstX + 0.02)
    .filter(clearOfHoles)
    .filter((via) => kept.every((other) => distance(via, other) >= 1.01 * (fab.drill + fab.holeToHole)));

  const { ground } = connector;
  const reach = ground.y + ground.width / 2 + MASK_MARGIN_MM;
  const seat = rectangle({ minX: 0, maxX: ground.length + MASK_MARGIN_MM, minY: -reach, maxY: reach });
  const seats = [0, layout.stack.copper.length - 1].map((layer) => ({ layer, polygon: seat }));
  const { stack, outline, apertures } = layout;
  const maskOpenings = [...layout.maskOpenings, ...seats];
  const vias = [...kept, ...inLands];
  return {
    artwork: { stack, outline, apertures, copper, holes, vias, maskOpenings, silkscreen: [], housings: [] },
    warnings,
  };
}

/** The launch without the first `x` of its land, so that a fence along it starts later. */
function startingAt(launch: SolvedTransition, x: number): SolvedTransition {
  const land = leadOf(launch, 0);
  const [first, ...rest] = land.slices;
  return { ...launch, segments: [{ ...land, slices: [{ ...first, x }, ...rest] }, ...launch.segments.slice(1)] };
}

/** A row along each ground land, which ties the connector's legs on the two faces together and anchors the copper. */
function landVias({ ground }: Connector, design: Design, firstX: number): Via[] {
  const { drill, holeToHole } = design.fab;
  const pad = snap(viaPad(design));
  const pitch = Math.max(LAND_VIA_PITCH_MM, 1.01 * (drill + holeToHole));
  const count = ground.width < pad ? 0 : Math.floor((ground.length - pad / 2 - firstX) / pitch) + 1;
  return [-ground.y, ground.y].flatMap((y) =>
    Array.from({ length: count }, (_, i): Via => ({ x: snap(firstX + i * pitch), y, net: "ground", drill, pad })),
  );
}

function isClearOf(hole: Hole, via: Via, { fab }: Design): boolean {
  const fromWall = distance(hole, via) - hole.diameter / 2;
  return fromWall >= Math.max(via.pad / 2 + HOLE_CLEARANCE_MM, via.drill / 2 + fab.holeToHole) + 0.02;
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

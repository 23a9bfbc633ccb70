import type { Fab } from "../../design/design.js";
import { difference } from "../../geometry/boolean.js";
import {
  type Box,
  circle,
  type Point,
  type Polygon,
  polygonThrough,
  type Ring,
  rectangle,
  snap,
} from "../../geometry/polygon.js";
import type { Artwork, Hole } from "../../layout/layout.js";
import type { Stack } from "../../section/stack.js";
import { blankArtwork } from "./artwork.js";
import { LETTER_HEIGHT_MM, letter, wrap } from "./lettering.js";
import type { Row, Sheet, Size, Spacing } from "./packing.js";

export interface FrameSpec extends Spacing {
  readonly title: string;
  readonly stack: Stack;
  readonly fab: Fab;
  /** From a piece's two ends to where a tab may start. Breaking a tab must not strain a land or its taper. */
  readonly tabKeepOut: number;
}

interface Tab {
  readonly x: number;
  /** The piece that it holds, as high as its row. */
  readonly board: Box;
}

const TAB_WIDTH_MM = 3.2;
/** Thin laminates sag between tabs that are further apart. */
const TAB_SPAN_MM = 50;
const BITE = { diameter: 0.5, web: 0.3 } as const;
const TOOLING_HOLE_MM = 2;
const FIDUCIAL = { copper: 1, opening: 2 } as const;
/** From the panel's sides to the tooling holes and to the fiducials. The right-hand ones are set 3 mm further in. */
const INSET_MM = { hole: 5, fiducial: 11, stagger: 3 } as const;
const FILLET_STEPS = 6;

/** The board round the pieces: what is routed out, the mouse bites, and the marks on the rails. */
export function frameOf(sheet: Sheet<Size>, spec: FrameSpec): Artwork {
  const { width, height } = sheet;
  const rows = sheet.rows.map((row) => {
    const boards = boardsIn(row);
    const tabs = boards.flatMap((board) => tabsOf(board, spec.tabKeepOut));
    return { routed: routedIn(boards, tabs, spec), bites: tabs.flatMap((tab) => bitesOf(tab, spec.fab)) };
  });
  const { outer } = rectangle({ minX: 0, maxX: width, minY: -height, maxY: 0 });
  const holes = rows.flatMap((row) => row.routed).map((opening) => opening.outer.toReversed());

  const fiducials = threeCorners(sheet, INSET_MM.fiducial, spec.rail);
  const onFront = (centre: Point, diameter: number): { layer: number; polygon: Polygon } => ({
    layer: 0,
    polygon: circle(centre, diameter),
  });
  const titleX = INSET_MM.fiducial + FIDUCIAL.opening;
  const [title = ""] = wrap(spec.title, width - 2 * titleX - INSET_MM.stagger, 1);
  return {
    ...blankArtwork(spec.stack, { outer, holes }),
    copper: fiducials.map((centre) => ({ ...onFront(centre, FIDUCIAL.copper), net: "ground" })),
    maskOpenings: fiducials.map((centre) => onFront(centre, FIDUCIAL.opening)),
    holes: [
      ...threeCorners(sheet, INSET_MM.hole, spec.rail).map((centre) => ({ ...centre, diameter: TOOLING_HOLE_MM })),
      ...rows.flatMap((row) => row.bites),
    ],
    silkscreen: letter(title, { x: titleX, y: -(spec.rail + LETTER_HEIGHT_MM) / 2 }),
  };
}

function boardsIn({ top, height, places }: Row<Size>): Box[] {
  return places.map(({ item, left }) => ({ minX: left, maxX: left + item.width, minY: -top - height, maxY: -top }));
}

/** One tab a side on a short piece, in the middle; otherwise one at each end of the stretch allowed, and more between. */
function tabsOf(board: Box, keepOut: number): Tab[] {
  const first = board.minX + keepOut + TAB_WIDTH_MM / 2;
  const span = board.maxX - keepOut - TAB_WIDTH_MM / 2 - first;
  if (span < 4 * TAB_WIDTH_MM) return [{ x: first + span / 2, board }];
  const gaps = Math.ceil(span / TAB_SPAN_MM);
  return Array.from({ length: gaps + 1 }, (_, i) => ({ x: first + (span * i) / gaps, board }));
}

/** A row's band less its pieces and their tabs. Each tab runs from bar to bar, so no opening encloses an island. */
function routedIn(boards: readonly Box[], tabs: readonly Tab[], { room, slot }: Spacing): Polygon[] {
  const across = { minY: boards[0].minY - slot, maxY: boards[0].maxY + slot };
  const band = rectangle({ ...across, minX: boards[0].minX - room, maxX: boards[boards.length - 1].maxX + room });
  const bridges = tabs.map(({ x }) => ({ ...across, minX: x - TAB_WIDTH_MM / 2, maxX: x + TAB_WIDTH_MM / 2 }));
  const openings = difference([band], [...boards, ...bridges].map(rectangle));
  return openings.map(({ outer }) => polygonThrough(filleted(outer, 0.45 * slot)));
}

/** Rounds the corners of a right-angled opening that a round bit cannot reach into. The pieces' corners stay sharp. */
function filleted(ring: Ring, radius: number): Point[] {
  return ring.flatMap((corner, i) => {
    const into = direction(ring[(i + ring.length - 1) % ring.length], corner);
    const out = direction(corner, ring[(i + 1) % ring.length]);
    if (into.x * out.y - into.y * out.x <= 0) return [corner];
    return Array.from({ length: FILLET_STEPS + 1 }, (_, step) => {
      const angle = (step / FILLET_STEPS) * (Math.PI / 2);
      const [back, on] = [radius * (1 - Math.sin(angle)), radius * (1 - Math.cos(angle))];
      return { x: corner.x - back * into.x + on * out.x, y: corner.y - back * into.y + on * out.y };
    });
  });
}

function direction(from: Point, to: Point): Point {
  return { x: Math.sign(to.x - from.x), y: Math.sign(to.y - from.y) };
}

/** A line of holes on each of the piece's long edges. The fillets widen the tab there, so the outer ones stay whole. */
function bitesOf({ x, board }: Tab, fab: Fab): Hole[] {
  const diameter = Math.max(BITE.diameter, fab.drill);
  const pitch = diameter + Math.max(BITE.web, fab.holeToHole + 0.01);
  const count = Math.max(1, Math.floor((TAB_WIDTH_MM - diameter) / pitch) + 1);
  return [board.minY, board.maxY].flatMap((y) =>
    Array.from({ length: count }, (_, i) => ({ x: snap(x + (i - (count - 1) / 2) * pitch), y: snap(y), diameter })),
  );
}

/** Three marks in no symmetry, so that the panel can only be loaded one way round. */
function threeCorners({ width, height }: Size, inset: number, rail: number): Point[] {
  return [
    { x: inset, y: snap(-rail / 2) },
    { x: snap(width - inset - INSET_MM.stagger), y: snap(-rail / 2) },
    { x: inset, y: snap(rail / 2 - height) },
  ];
}

import type { Land } from "../design/land.js";
import type { LineType } from "../design/line-type.js";
import type { Polygon } from "../geometry/polygon.js";
import type { Net } from "../section/cross-section.js";
import type { Stack } from "../section/stack.js";
import type { Hole } from "../via/drilling.js";
import type { Via } from "../via/via.js";

export type { Hole, Via };

/** What a fab makes: one transition, or a whole panel. Lengths are in mm, and a layer is an index into the stack. */
export interface Artwork {
  readonly stack: Stack;
  readonly copper: readonly CopperPiece[];
  readonly vias: readonly Via[];
  /** Unplated holes. */
  readonly holes: readonly Hole[];
  /** On the first and last layer only. Vias outside an opening are tented. */
  readonly maskOpenings: readonly LayerArea[];
  /** Solder paste, on the first and last layer only. */
  readonly paste?: readonly LayerArea[];
  /** Filled areas of ink on the front. */
  readonly silkscreen: readonly Polygon[];
  /** Windows in the reference plane under the strip. They are already cut from `copper`. */
  readonly apertures: readonly LayerArea[];
  readonly housings: readonly Housing[];
  /** The board. Its holes are routed out. */
  readonly outline: Polygon;
}

/** One transition, with the origin at the centre of port 1's signal strip, on the copper's edge. */
export interface Layout extends Artwork {
  /** The copper runs from x = 0 to here. */
  readonly length: number;
  readonly ports: readonly [LayoutPort, LayoutPort];
  /** Where a board's pour must stay out for the solved cross-sections to hold; one or more areas for every layer. */
  readonly keepOuts: readonly LayerArea[];
}

export interface LayerArea {
  readonly layer: number;
  readonly polygon: Polygon;
}

/** One connected piece of copper, without the pads of its vias. */
export interface CopperPiece extends LayerArea {
  readonly net: Net;
}

/** Two metal blocks that clamp the board round a suspended stripline. */
export interface Housing {
  /** The plan of both blocks. */
  readonly body: Polygon;
  /** Milled into both blocks, and open at the body's ends. */
  readonly cavity: Polygon;
  /** Cut through the lid. */
  readonly lidSlots: readonly Polygon[];
  /** From the board's dielectric to the cavity's ceiling and floor. */
  readonly above: number;
  readonly below: number;
  /** The metal over the cavity. */
  readonly lidThickness: number;
}

/** Where a track meets the part. */
export interface Terminal {
  readonly layer: number;
  readonly y: number;
  readonly width: number;
}

export interface LayoutPort {
  readonly line: LineType;
  readonly impedance: number;
  readonly effectivePermittivity: number;
  /** 0 for port 1, the layout's length for port 2. */
  readonly x: number;
  /** How far the uniform line reaches into the part. The second strip has no via there. */
  readonly leadLength: number;
  readonly signal: Terminal;
  /** The other strip of a balanced line. It belongs to the `ground` net. */
  readonly secondStrip?: Terminal;
  /** The coplanar gap of cbcpw, cpw and cps. */
  readonly gap?: number;
  /** What sits on the port, in place of a track. Under a connector the outline's end is the board's edge. */
  readonly land?: Land;
}

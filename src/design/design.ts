import type { Coat } from "../section/shape.js";
import type { Stack } from "../section/stack.js";
import type { Land, LaunchSpec } from "./land.js";
import type { LineType } from "./line-type.js";
import type { FabLimits, FabName } from "./presets/fabs.js";
import type { Finish, Metal } from "./presets/metals.js";

/** A design with every unit converted (mm, Hz, ohms), every preset looked up and every default filled in. */
export interface Design {
  readonly name: string;
  readonly substrate: Substrate;
  readonly from: PortSpec;
  readonly to: PortSpec;
  readonly band: Band;
  readonly taper: TaperSpec;
  readonly size?: SizeLimits;
  readonly fab: Fab;
  readonly engine: Engine;
  /** Swap the two strips of the psl port, which turns the phase by 180°. */
  readonly invert: boolean;
  /** Present whenever a port is ssl. */
  readonly housing?: HousingSpec;
  /** Present when solder mask covers the line; otherwise the mask is open over the signal and its gaps. */
  readonly mask?: Coat;
  /** How much wider than designed every strip is drawn, half on each edge, to make up for the etch. May be negative. */
  readonly etchBias: number;
  /** Between the centres of the fence's vias. Chosen by the layout when left out. */
  readonly fencePitch?: number;
  /** Left out, every via goes through the board, and is back-drilled where that helps. */
  readonly via?: ViaSpec;
  /** Follow the transition with its mirror image. */
  readonly backToBack: boolean;
  /** How far the footprint's keep-outs and mask openings go on beyond ports 1 and 2, along the user's own line. */
  readonly feed?: readonly [number, number];
  /** The footprint must load in KiCad 7 and 8, which have no padstacks for its inner copper. */
  readonly beforeKicad9?: boolean;
}

export type Engine = "field" | "conformal";

export interface Substrate {
  /** The laminate's name, when it has one. */
  readonly material?: string;
  /**
   * What the user gave as `er`, `lossTangent`, `height`, `copper` and `cover`, or what the board has in their place.
   * With an sl port they describe the stripline: `height` lies under its strip and `cover` above.
   */
  readonly er: number;
  readonly lossTangent: number;
  readonly height: number;
  readonly copper: number;
  readonly cover?: number;
  /** RMS roughness of the copper. */
  readonly roughness: number;
  /** Copper when left out. */
  readonly metal?: Metal;
  /** Bare when left out. `plating` replaces its usual thickness. */
  readonly finish?: Finish;
  readonly plating?: number;
  /** Degrees between an etched edge and the laminate. `stack` holds what follows from it. */
  readonly edgeAngle?: number;
  /** Where the figures of `stack` hold, which for a design is the middle of its band. */
  readonly frequency?: number;
  /** The stack as the user gave it, where they said at which frequency. `er` and `lossTangent` are those too. */
  readonly stated?: { readonly frequency: number; readonly stack: Stack };
  /** The whole board. Cross-sections and files are made from this, not from the summary above. */
  readonly stack: Stack;
  /** The layer that serves as ground, or as second strip, for lines on F.Cu. */
  readonly referenceLayer: number;
  /** Present whenever a port is sl. */
  readonly stripline?: StriplineLayers;
  /** The KiCad board that the stack came from, as the user named it. */
  readonly board?: string;
  /** The fab's stack that it came from. */
  readonly stackName?: string;
  /** It came from a list of layers, or was made up for a board with no stackup, so only its layers can describe it. */
  readonly stackIsListed?: boolean;
}

export interface StriplineLayers {
  readonly upperGround: number;
  readonly strip: number;
  readonly lowerGround: number;
}

/** One end of the transition. Without a land it has an `impedance`, a `width`, or both, which are then both held. */
export interface PortSpec {
  readonly line: LineType;
  readonly impedance?: number;
  readonly width?: number;
  /** Only for cbcpw, cpw, cps and diff. Chosen by the synthesis when left out. */
  readonly gap?: number;
  /** Only for diff: from each strip to a fenced coplanar ground. Left out, it has none. */
  readonly groundGap?: number;
  /** What sits on the port. It sets the width, and a pad with no `impedance` takes the other port's. */
  readonly land?: Land;
  readonly launch?: LaunchSpec;
  /** Present on both ports once either names a layer. Otherwise the substrate says where lines lie. */
  readonly placement?: Placement;
}

/** A layer is an index into the stack, so F.Cu is 0. */
export interface Placement {
  /** Of the signal's strip. */
  readonly layer: number;
  /** Its reference layer, or for a strip on an inner layer the one above and the one below. */
  readonly planes: readonly number[];
}

/** A `blind` via is drilled through part of the stack before the rest is pressed on; a `micro` via is cut by laser. */
export type ViaKind = "through" | "blind" | "micro";

/** Sizes are diameters. */
export interface ViaSpec {
  readonly kind: ViaKind;
  readonly backDrill: "auto" | "never";
  /** The signal via's pads on inner layers that no strip of its own uses. */
  readonly unusedPads: "remove" | "keep";
  /** Of the vias of this kind, in place of what the fab's drill and ring give. */
  readonly drill?: number;
  readonly pad?: number;
  /** The most depth over drill that the fab plates in a via of this kind. */
  readonly aspectRatio?: number;
  /** The first and last layer that the ports' grounds lie on. Left out, ground vias go through the board. */
  readonly groundLayers?: readonly [number, number];
  /** The signal via's free dimensions. Each that is left out is chosen for the match. */
  readonly antipad?: number;
  readonly upperPad?: number;
  readonly lowerPad?: number;
  readonly groundRing?: number;
}

export interface Band {
  /** 0 for DC, and `high` for one frequency. Left out only where `taper.length` sets the size. */
  readonly low?: number;
  readonly high: number;
}

export type TaperShape = "klopfenstein" | "hecken" | "exponential" | "linear";

export interface TaperSpec {
  readonly shape: TaperShape;
  readonly returnLossDb: number;
  /** The least estimated balance in the band, which a balun is lengthened to reach. */
  readonly balanceDb?: number;
  /** The taper without its two leads. */
  readonly length?: number;
  /** The uniform line at each port. Chosen to take a track's round end when left out. */
  readonly lead?: number;
}

/** Of all the copper of one transition. Back to back, the pair is twice as long. */
export interface SizeLimits {
  readonly maxWidth?: number;
  readonly maxLength?: number;
}

export interface Fab extends FabLimits {
  /** The preset's name, or "custom" once any limit comes from elsewhere. */
  readonly name: string;
  /** The service that was named, whatever limits were laid over it. */
  readonly preset?: FabName;
  /** The least gap that the board's pours keep from a track. A port's gap that we choose is no narrower. */
  readonly pourGap?: number;
}

/** Air gaps from the board's dielectric to the lid and the floor. */
export interface HousingSpec {
  readonly above: number;
  readonly below: number;
  /** The cavity's width. Chosen by the synthesis when left out. */
  readonly width?: number;
}

import type { LineType } from "../design/line-type.js";
import type { Dimensions, Drawing } from "../lines/dimensions.js";
import type { DrawingContext } from "../lines/drawing-context.js";
import { backedCoplanar, broadside, buried, housed, railed, sideBySide, upsideDown } from "../lines/drawings.js";
import { LINES } from "../lines/lines.js";
import { openGap } from "../lines/proportions.js";
import type { Trim } from "../lines/trim.js";
import type { Stage } from "./stage.js";

/** The signal goes through a via from where the last stage ends to where the next one starts. */
export interface LayerChange {
  readonly kind: "via";
}

export type Step = (Stage | LayerChange) & {
  /** Next to a port and at that port's impedance: the profile only starts after it. */
  readonly held?: boolean;
};

/** How one line turns into another. It is used in both directions. */
export interface Morph {
  readonly from: LineType;
  readonly to: LineType;
  /** Routes are tried cheapest first. */
  readonly cost: number;
  /** All its steps are `held`, so it cannot take a share of the profile. */
  readonly holdsImpedance?: boolean;
  /** Gets the dimensions of its two lines. Where copper starts or stops between stages, the trims make up for it. */
  readonly steps: (from: Dimensions, to: Dimensions, context: DrawingContext) => Step[];
}

/** The least lengths of stages, in substrate heights. docs/gallery.md shows what they reach in full wave. */
const HEIGHTS = {
  resize: 4,
  besideVia: 1,
  groundsCloseIn: 7,
  apertureOpens: 10,
  planeNarrows: 20,
  planeRetreats: 20,
  railNarrows: 3,
  planeSlidesUnder: 12,
  overhangNarrows: 8,
  lidCloses: 4,
  cavityOpens: 14,
} as const;

/** A rail that ends this many heights from the signal, with the plane already beneath it, leaves almost no step. */
const RAIL_END_GAP_HEIGHTS = 2;

const RAIL_GAPS = 1.3;

const BY_WIDTH = ["width", "width", "width"] as const;

export const MORPHS: readonly Morph[] = [
  {
    from: "msl",
    to: "cbcpw",
    cost: 1,
    steps: (msl, cbcpw, context) => [
      stage(backedCoplanar, { width: msl.width, gap: openGap(cbcpw, context) }, cbcpw, HEIGHTS.groundsCloseIn, context),
    ],
  },
  {
    from: "cbcpw",
    to: "cpw",
    cost: 1,
    steps: (cbcpw, cpw, context) => [
      stage(backedCoplanar, { ...cbcpw, aperture: 0 }, { ...cpw, aperture: 1 }, HEIGHTS.apertureOpens, context, {
        leader: "aperture",
        trims: ["width", "width", "both"],
      }),
    ],
  },
  {
    from: "msl",
    to: "cps",
    cost: 1,
    steps: (msl, cps, context) => planeRetreats({ width: msl.width, gap: openGap(cps, context) }, cps, context),
  },
  {
    from: "cbcpw",
    to: "cps",
    cost: 1.5,
    steps: (cbcpw, cps, context) => {
      const start = { ...overPlane(cbcpw, context), oppositeGap: cbcpw.gap };
      const end = { ...start, oppositeGap: openGap(cbcpw, context) };
      return [stage(railed, start, end, HEIGHTS.groundsCloseIn, context), ...planeRetreats(cbcpw, cps, context)];
    },
  },
  {
    from: "msl",
    to: "psl",
    cost: 1,
    steps: (msl, psl, context) => [stage(broadside, msl, psl, HEIGHTS.planeNarrows, context, { leader: "plane" })],
  },
  {
    from: "cps",
    to: "psl",
    cost: 1,
    steps: (cps, psl, context) => {
      const rail = 2 * context.fenceInset;
      const gap = Math.max(RAIL_END_GAP_HEIGHTS * context.sheet.thickness, cps.gap ?? 0);
      const start = { ...withRail(cps, context), underlap: 0 };
      const end = { width: psl.width, gap, rail, underlap: 1 };
      return [
        ...railNarrows(cps, context).map(reversed),
        stage(railed, start, end, HEIGHTS.planeSlidesUnder, context, {
          leader: "underlap",
          trims: ["gap", "both", "width"],
        }),
        stage(broadside, { ...psl, overhang: gap + rail }, { ...psl, overhang: 0 }, HEIGHTS.overhangNarrows, context),
      ];
    },
  },
  {
    from: "cbcpw",
    to: "ssl",
    cost: 1,
    steps: (cbcpw, ssl, context) => [
      lidCloses(cbcpw, context),
      cavityOpens({ ...cbcpw, aperture: 0 }, ssl, "aperture", context),
    ],
  },
  {
    // The housing's floor starts abruptly under an open line, so this only serves where cbcpw cannot reach.
    from: "cpw",
    to: "ssl",
    cost: 2.5,
    steps: (cpw, ssl, context) => {
      const open = { ...cpw, aperture: 1 };
      return [lidCloses(open, context), cavityOpens(open, ssl, "opening", context)];
    },
  },
  {
    // Stripline has the least range of all the lines, and a via the least of all, so neither is asked to taper.
    from: "cbcpw",
    to: "sl",
    holdsImpedance: true,
    cost: 1,
    steps: (cbcpw, sl, context) => throughVia(cbcpw, buried, sl, context).map((step) => ({ ...step, held: true })),
  },
];

/** A taper within one line. */
export function resize(line: LineType): Morph {
  const trim = LINES[line].trim;
  const options = { uniformKind: true, trims: [trim, trim, trim] } as const;
  return {
    from: line,
    to: line,
    cost: 0,
    steps: (from, to, context) => [stage(LINES[line].drawing, from, to, HEIGHTS.resize, context, options)],
  };
}

/** Takes cbcpw through the substrate, so that it goes on upside down: signal and ground have changed faces. */
export const INVERSION: Morph = {
  from: "cbcpw",
  to: "cbcpw",
  cost: 1,
  steps: (from, to, context) => throughVia(from, upsideDown(backedCoplanar), to, context),
};

export function reversed(step: Step): Step {
  if (step.kind === "via") return step;
  const windows = Object.entries(step.windows ?? {}).map(([name, [start, end]]) => [name, [1 - end, 1 - start]]);
  const trims: [Trim, Trim, Trim] = [step.trims[2], step.trims[1], step.trims[0]];
  return { ...step, start: step.end, end: step.start, trims, windows: Object.fromEntries(windows) };
}

function stage(
  drawing: Drawing,
  start: Dimensions,
  end: Dimensions,
  heights: number,
  context: DrawingContext,
  options: Partial<Stage> = {},
): Stage {
  // On thin laminates it is the vias, not the height, that set how far edges have to travel.
  const scale = Math.max(context.sheet.thickness, context.fenceInset);
  return { kind: "stage", drawing, start, end, trims: BY_WIDTH, leastLength: heights * scale, ...options };
}

/** The top ground closes in and narrows to the second strip, while the plane's far edge retreats to under its fence. */
function planeRetreats(backed: Dimensions, cps: Dimensions, context: DrawingContext): Step[] {
  const end = { ...withRail(cps, context), flank: 0, plane: 0 };
  return [
    stage(railed, overPlane(backed, context), end, HEIGHTS.planeRetreats, context, {
      leader: "plane",
      windows: { gap: [0, 0.7], flank: [0, 0.7] },
      trims: ["width", "both", "gap"],
    }),
    ...railNarrows(cps, context),
  ];
}

/** A second strip narrower than the rail that it comes from. */
function railNarrows(cps: Dimensions, context: DrawingContext): Step[] {
  const overhang = railWidth(cps, context) - cps.width;
  if (overhang < 0.02 * cps.width) return [];
  const options = { trims: ["gap", "both", "gap"] } as const;
  return [stage(sideBySide, { ...cps, overhang }, { ...cps, overhang: 0 }, HEIGHTS.railNarrows, context, options)];
}

function overPlane(backed: Dimensions, context: DrawingContext): Dimensions {
  return { ...backed, rail: 2 * context.fenceInset, flank: 1, plane: 1 };
}

function withRail(cps: Dimensions, context: DrawingContext): Dimensions {
  return { ...cps, rail: railWidth(cps, context) };
}

/** Where the bottom ground ends, the gap jogs by up to half its size, and the rail must still meet its strip. */
function railWidth({ width, gap = 0 }: Dimensions, context: DrawingContext): number {
  return Math.max(width, 2 * context.fenceInset, RAIL_GAPS * gap);
}

function lidCloses(line: Dimensions, context: DrawingContext): Stage {
  const inside = insideCavity(line, context);
  return stage(housed, { ...inside, slot: 1 }, { ...inside, slot: 0 }, HEIGHTS.lidCloses, context);
}

function cavityOpens(
  line: Dimensions,
  ssl: Dimensions,
  leader: "aperture" | "opening",
  context: DrawingContext,
): Stage {
  const start = { ...insideCavity(line, context), opening: 0 };
  return stage(housed, start, { ...ssl, gap: start.gap }, HEIGHTS.cavityOpens, context, { leader });
}

/** A gap that would reach under the housing's walls is drawn in, with room left for the strip to be trimmed. */
function insideCavity(line: Dimensions, context: DrawingContext): Dimensions {
  return { ...line, gap: Math.min(line.gap ?? 0, Math.max(context.leastGap, 0.4 * (context.cavity - line.width))) };
}

function throughVia(cbcpw: Dimensions, drawing: Drawing, beyond: Dimensions, context: DrawingContext): Step[] {
  const options = { uniformKind: true };
  return [
    stage(backedCoplanar, cbcpw, cbcpw, HEIGHTS.besideVia, context, options),
    { kind: "via" },
    stage(drawing, beyond, beyond, HEIGHTS.besideVia, context, options),
  ];
}

import type { LineType } from "../section/lines.js";
import type { Dimensions, Drawing } from "./dimensions.js";
import { backedCoplanar, broadside, buried, housed, railed, sideBySide, upsideDown } from "./drawings.js";
import { LINE_DRAWINGS, LINE_TRIMS, openGap } from "./end-lines.js";
import type { Site } from "./site.js";
import type { Stage } from "./stage.js";
import type { Trim } from "./trim.js";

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
  /** Gets the dimensions of its two lines. Where copper starts or stops between stages, the trims make up for it. */
  readonly steps: (from: Dimensions, to: Dimensions, site: Site) => Step[];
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
    steps: (msl, cbcpw, site) => [
      stage(backedCoplanar, { width: msl.width, gap: openGap(cbcpw, site) }, cbcpw, HEIGHTS.groundsCloseIn, site),
    ],
  },
  {
    from: "cbcpw",
    to: "cpw",
    cost: 1,
    steps: (cbcpw, cpw, site) => [
      stage(backedCoplanar, { ...cbcpw, aperture: 0 }, { ...cpw, aperture: 1 }, HEIGHTS.apertureOpens, site, {
        leader: "aperture",
        trims: ["width", "width", "both"],
      }),
    ],
  },
  {
    from: "msl",
    to: "cps",
    cost: 1,
    steps: (msl, cps, site) => planeRetreats({ width: msl.width, gap: openGap(cps, site) }, cps, site),
  },
  {
    from: "cbcpw",
    to: "cps",
    cost: 1.5,
    steps: (cbcpw, cps, site) => {
      const start = { ...overPlane(cbcpw, site), oppositeGap: cbcpw.gap };
      const end = { ...start, oppositeGap: openGap(cbcpw, site) };
      return [stage(railed, start, end, HEIGHTS.groundsCloseIn, site), ...planeRetreats(cbcpw, cps, site)];
    },
  },
  {
    from: "msl",
    to: "psl",
    cost: 1,
    steps: (msl, psl, site) => [stage(broadside, msl, psl, HEIGHTS.planeNarrows, site, { leader: "plane" })],
  },
  {
    from: "cps",
    to: "psl",
    cost: 1,
    steps: (cps, psl, site) => {
      const rail = 2 * site.fenceInset;
      const gap = Math.max(RAIL_END_GAP_HEIGHTS * site.sheet.thickness, cps.gap ?? 0);
      const start = { ...withRail(cps, site), underlap: 0 };
      const end = { width: psl.width, gap, rail, underlap: 1 };
      return [
        ...railNarrows(cps, site).map(reversed),
        stage(railed, start, end, HEIGHTS.planeSlidesUnder, site, {
          leader: "underlap",
          trims: ["gap", "both", "width"],
        }),
        stage(broadside, { ...psl, overhang: gap + rail }, { ...psl, overhang: 0 }, HEIGHTS.overhangNarrows, site),
      ];
    },
  },
  {
    from: "cbcpw",
    to: "ssl",
    cost: 1,
    steps: (cbcpw, ssl, site) => [
      lidCloses(cbcpw, site),
      cavityOpens({ ...cbcpw, aperture: 0 }, ssl, "aperture", site),
    ],
  },
  {
    // The housing's floor starts abruptly under an open line, so this only serves where cbcpw cannot reach.
    from: "cpw",
    to: "ssl",
    cost: 2.5,
    steps: (cpw, ssl, site) => {
      const open = { ...cpw, aperture: 1 };
      return [lidCloses(open, site), cavityOpens(open, ssl, "opening", site)];
    },
  },
  {
    // Stripline has the least range of all the lines, and a via the least of all, so neither is asked to taper.
    from: "cbcpw",
    to: "sl",
    cost: 1,
    steps: (cbcpw, sl, site) => throughVia(cbcpw, buried, sl, site).map((step) => ({ ...step, held: true })),
  },
];

/** A taper within one line. */
export function resize(line: LineType): Morph {
  const trim = LINE_TRIMS[line];
  const options = { uniformKind: true, trims: [trim, trim, trim] } as const;
  return {
    from: line,
    to: line,
    cost: 0,
    steps: (from, to, site) => [stage(LINE_DRAWINGS[line], from, to, HEIGHTS.resize, site, options)],
  };
}

/** Takes cbcpw through the substrate, so that it goes on upside down: signal and ground have changed faces. */
export const INVERSION: Morph = {
  from: "cbcpw",
  to: "cbcpw",
  cost: 1,
  steps: (from, to, site) => throughVia(from, upsideDown(backedCoplanar), to, site),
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
  site: Site,
  options: Partial<Stage> = {},
): Stage {
  // On thin laminates it is the vias, not the height, that set how far edges have to travel.
  const scale = Math.max(site.sheet.thickness, site.fenceInset);
  return { kind: "stage", drawing, start, end, trims: BY_WIDTH, leastLength: heights * scale, ...options };
}

/** The top ground closes in and narrows to the second strip, while the plane's far edge retreats to under its fence. */
function planeRetreats(backed: Dimensions, cps: Dimensions, site: Site): Step[] {
  const end = { ...withRail(cps, site), flank: 0, plane: 0 };
  return [
    stage(railed, overPlane(backed, site), end, HEIGHTS.planeRetreats, site, {
      leader: "plane",
      windows: { gap: [0, 0.7], flank: [0, 0.7] },
      trims: ["width", "both", "gap"],
    }),
    ...railNarrows(cps, site),
  ];
}

/** A second strip narrower than the rail that it comes from. */
function railNarrows(cps: Dimensions, site: Site): Step[] {
  const overhang = railWidth(cps, site) - cps.width;
  if (overhang < 0.02 * cps.width) return [];
  const options = { trims: ["gap", "both", "gap"] } as const;
  return [stage(sideBySide, { ...cps, overhang }, { ...cps, overhang: 0 }, HEIGHTS.railNarrows, site, options)];
}

function overPlane(backed: Dimensions, site: Site): Dimensions {
  return { ...backed, rail: 2 * site.fenceInset, flank: 1, plane: 1 };
}

function withRail(cps: Dimensions, site: Site): Dimensions {
  return { ...cps, rail: railWidth(cps, site) };
}

/** Where the bottom ground ends, the gap jogs by up to half its size, and the rail must still meet its strip. */
function railWidth({ width, gap = 0 }: Dimensions, site: Site): number {
  return Math.max(width, 2 * site.fenceInset, RAIL_GAPS * gap);
}

function lidCloses(line: Dimensions, site: Site): Stage {
  const inside = insideCavity(line, site);
  return stage(housed, { ...inside, slot: 1 }, { ...inside, slot: 0 }, HEIGHTS.lidCloses, site);
}

function cavityOpens(line: Dimensions, ssl: Dimensions, leader: "aperture" | "opening", site: Site): Stage {
  const start = { ...insideCavity(line, site), opening: 0 };
  return stage(housed, start, { ...ssl, gap: start.gap }, HEIGHTS.cavityOpens, site, { leader });
}

/** A gap that would reach under the housing's walls is drawn in, with room left for the strip to be trimmed. */
function insideCavity(line: Dimensions, site: Site): Dimensions {
  return { ...line, gap: Math.min(line.gap ?? 0, Math.max(site.leastGap, 0.4 * (site.cavity - line.width))) };
}

function throughVia(cbcpw: Dimensions, drawing: Drawing, beyond: Dimensions, site: Site): Step[] {
  const options = { uniformKind: true };
  return [
    stage(backedCoplanar, cbcpw, cbcpw, HEIGHTS.besideVia, site, options),
    { kind: "via" },
    stage(drawing, beyond, beyond, HEIGHTS.besideVia, site, options),
  ];
}

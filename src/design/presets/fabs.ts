import type { Vocabulary } from "../../base/vocabulary.js";
import type { Fab } from "../design.js";

export type FabLimits = Omit<Fab, "name">;

/**
 * Each fab's standard process, in mm, to be confirmed with the fab before ordering. Every via takes the drill, so it
 * is the smallest that costs nothing extra. No preset sets holes nearer than the 0.25 mm of KiCad's default rules.
 */
export const FABS = {
  generic: { track: 0.127, gap: 0.127, drill: 0.3, ring: 0.15, holeToHole: 0.25, copperToEdge: 0.3 },
  jlcpcb: { track: 0.1, gap: 0.1, drill: 0.3, ring: 0.15, holeToHole: 0.25, copperToEdge: 0.2 },
  "jlcpcb-4-layer": { track: 0.09, gap: 0.09, drill: 0.3, ring: 0.16, holeToHole: 0.25, copperToEdge: 0.2 },
  "jlcpcb-rogers": { track: 0.1, gap: 0.1, drill: 0.3, ring: 0.15, holeToHole: 0.25, copperToEdge: 0.3 },
  pcbway: { track: 0.127, gap: 0.152, drill: 0.3, ring: 0.15, holeToHole: 0.3, copperToEdge: 0.3 },
  oshpark: { track: 0.1524, gap: 0.1524, drill: 0.254, ring: 0.127, holeToHole: 0.25, copperToEdge: 0.381 },
  "oshpark-4-layer": { track: 0.127, gap: 0.127, drill: 0.254, ring: 0.127, holeToHole: 0.25, copperToEdge: 0.381 },
} as const satisfies Record<string, FabLimits>;

export type FabName = keyof typeof FABS;

const withLayers = (fabs: readonly string[], count: number): string[] =>
  fabs.flatMap((fab) => ["", "L", "layer", "layers"].map((word) => `${fab} ${count}${word}`));
const JLC = ["jlcpcb", "jlc"];

export const FAB_NAMES: Vocabulary<FabName> = {
  generic: ["default"],
  jlcpcb: ["jlc", ...withLayers(JLC, 2)],
  "jlcpcb-4-layer": withLayers(JLC, 4),
  "jlcpcb-rogers": ["jlc rogers"],
  pcbway: [],
  oshpark: withLayers(["oshpark"], 2),
  "oshpark-4-layer": withLayers(["oshpark"], 4),
};

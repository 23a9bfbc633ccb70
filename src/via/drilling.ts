import type { Point } from "../geometry/polygon.js";
import type { BackDrill, Via } from "./via.js";

export interface Hole extends Point {
  readonly diameter: number;
}

interface Drilled {
  readonly vias: readonly Via[];
}

/** The back-drilled vias that stop under one layer. `holes` have the back drill's diameter. */
export interface BackDrillPass extends Pick<BackDrill, "keepLayer" | "stub"> {
  readonly holes: readonly Hole[];
}

export function platedHoles({ vias }: Drilled): Hole[] {
  return vias.map(({ x, y, drill }) => ({ x, y, diameter: drill }));
}

/** One entry for each drill, the smallest first. */
export function byDiameter(holes: readonly Hole[]): { diameter: number; holes: Hole[] }[] {
  const diameters = [...new Set(holes.map((hole) => hole.diameter))].sort((a, b) => a - b);
  return diameters.map((diameter) => ({ diameter, holes: holes.filter((hole) => hole.diameter === diameter) }));
}

export function backDrillPasses({ vias }: Drilled): BackDrillPass[] {
  const drilled = vias.flatMap(({ x, y, backDrill }) => (backDrill ? [{ x, y, ...backDrill }] : []));
  const keepLayers = [...new Set(drilled.map((hole) => hole.keepLayer))].sort((a, b) => a - b);
  return keepLayers.map((keepLayer) => {
    const holes = drilled.filter((hole) => hole.keepLayer === keepLayer);
    return { keepLayer, stub: Math.min(...holes.map((hole) => hole.stub)), holes };
  });
}

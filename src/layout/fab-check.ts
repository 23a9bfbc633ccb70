import type { Point } from "../geometry/polygon.js";

export type FabRule = "track" | "gap" | "drill" | "ring" | "holeToHole";

/** The smallest feature of one kind on the finished polygons, beside the fab's limit for it. In mm. */
export interface RuleCheck {
  readonly rule: FabRule;
  readonly limit: number;
  readonly smallest: number;
  readonly at: Point;
  readonly passed: boolean;
}

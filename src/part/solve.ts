import type { Design } from "../design/design.js";
import { solveTransition } from "../launch/solve-transition.js";
import { acrossLayers } from "../synthesis/across-layers.js";
import type { SolvedTransition } from "../transition/solved-transition.js";

/** A design from port 1 to port 2, on whatever layers they are. Throws `DesignError` where it cannot be made. */
export function solveOneWay(design: Design): SolvedTransition {
  return acrossLayers(design, solveTransition);
}

import type { Design, PortSpec } from "../design/design.js";
import { SYSTEM_OHMS } from "../design/land.js";
import { solveTransition } from "../launch/solve-transition.js";
import { acrossLayers } from "../synthesis/across-layers.js";
import type { SolvedTransition } from "../transition/solved-transition.js";

/** A design from port 1 to port 2, on whatever layers they are. Throws `DesignError` where it cannot be made. */
export function solveOneWay(design: Design): SolvedTransition {
  return acrossLayers(withPadImpedances(design), solveTransition);
}

/** A change of layer is solved in halves, so a pad has to learn the other port's impedance beforehand. */
function withPadImpedances(design: Design): Design {
  const { from, to } = design;
  if (from.placement?.layer === to.placement?.layer) return design;
  const ohmsOf = (port: PortSpec): number =>
    port.impedance ?? (port.land ? SYSTEM_OHMS : solveOneWay({ ...design, from: port, to: port }).ports[0].impedance);
  const following = (own: PortSpec, other: PortSpec): PortSpec =>
    own.land && own.impedance === undefined ? { ...own, impedance: ohmsOf(other) } : own;
  return { ...design, from: following(from, to), to: following(to, from) };
}

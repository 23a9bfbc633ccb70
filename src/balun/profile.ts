import { LINES } from "../lines/lines.js";
import type { Shape } from "../section/shape.js";
import { levelsOf, type Stack } from "../section/stack.js";
import { mirrored, runsOf } from "../transition/compose.js";
import type { SolvedTransition } from "../transition/solved-transition.js";

/** All that the common mode depends on at one place along a balun. In mm and ohms. */
export interface Station {
  readonly x: number;
  readonly impedance: number;
  readonly effectivePermittivity: number;
  /** The share of a common-mode current that the signal carries: 0 over a wide plane, and ½ for two equal strips. */
  readonly imbalance: number;
  /** Across all the metal, which the common mode sees as one conductor. */
  readonly span: number;
}

/** The port whose balance is stated: the balanced one, or port 2 where both are. Undefined where neither is. */
export function balancedPortOf({ ports }: Pick<SolvedTransition, "ports">): 0 | 1 | undefined {
  return LINES[ports[1].line].balanced ? 1 : LINES[ports[0].line].balanced ? 0 : undefined;
}

/** From the other port to the balanced one. Undefined with no balanced port, or where the line keeps its kind. */
export function balunProfileOf(oneWay: SolvedTransition, stack: Stack): Station[] | undefined {
  const port = balancedPortOf(oneWay);
  if (port === undefined || new Set(oneWay.route).size === 1) return undefined;
  const { copper } = levelsOf(stack);
  const spanOf = ({ strips }: Shape): number =>
    Math.max(...strips.map(({ right }) => right)) -
    Math.min(...strips.map(({ left }) => left)) +
    Math.max(...strips.map(({ layer }) => copper[layer].top)) -
    Math.min(...strips.map(({ layer }) => copper[layer].bottom));
  return runsOf(port === 1 ? oneWay : mirrored(oneWay))
    .flatMap(({ slices }) => slices)
    .map(({ x, impedance, effectivePermittivity, farPotentialInAir = 0, shape }) => ({
      x,
      impedance,
      effectivePermittivity,
      imbalance: farPotentialInAir,
      span: spanOf(shape),
    }));
}

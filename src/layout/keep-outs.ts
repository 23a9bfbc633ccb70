import type { Design } from "../design/design.js";
import { difference, union } from "../geometry/boolean.js";
import { type Polygon, rectangle } from "../geometry/polygon.js";
import { LINES } from "../lines/lines.js";
import { leadOf, runsOf } from "../transition/compose.js";
import type { Slice, SolvedTransition } from "../transition/solved-transition.js";
import type { LayerArea } from "./layout.js";
import { reachOn } from "./screening.js";

/** How far a board's pour may run onto the part's grounds, so that the two join. */
export const POUR_OVERLAP_MM = 0.2;
/**
 * A pour this many strip pitches from a cps lowers it by about 0.3 %. Pours on many layers make a wall, which takes more
 * of the field than two sheets do.
 */
const CLEAR_PITCHES = { twoLayers: 8, more: 10.5 } as const;

/**
 * The whole part on every layer that its field reaches: the cross-sections hold no copper but the part's own.
 * The pour is let onto the grounds along the sides, and at the end of an unbalanced port, where it carries the return.
 */
export function keepOutsOf(transition: SolvedTransition, design: Design): LayerArea[] {
  const { length, halfWidth, ports } = transition;
  const { stack } = design.substrate;
  const beside = besideCoplanarStrips(transition, design);
  const contacts = ([0, 1] as const).flatMap((index) => {
    if (LINES[ports[index].line].balanced) return [];
    const [minX, maxX] = index === 0 ? [0, POUR_OVERLAP_MM] : [length - POUR_OVERLAP_MM, length];
    const [, ...grounds] = leadOf(transition, index).slices[0].shape.strips;
    const margin = POUR_OVERLAP_MM / 2;
    return grounds.map(({ layer, left, right }) => ({
      layer,
      polygon: rectangle({ minX, maxX, minY: left + margin, maxY: right - margin }),
    }));
  });
  return stack.copper.flatMap((_, layer) => {
    const whole = union([...reachOn(layer, transition, stack, halfWidth - POUR_OVERLAP_MM), ...beside]);
    const open = contacts.filter((contact) => contact.layer === layer).map((contact) => contact.polygon);
    return difference(whole, open).map((polygon) => ({ layer, polygon }));
  });
}

/** The field of a cps reaches past the part's own copper, wherever no plane is left to screen it. */
function besideCoplanarStrips(transition: SolvedTransition, { substrate }: Design): Polygon[] {
  const runs = runsOf(transition);
  const pitches = runs
    .filter(({ kind }) => kind === "lead")
    .map(({ slices: [{ shape }] }) => shape.strips)
    .filter((strips) => strips.length === 2 && strips[0].layer === strips[1].layer)
    .map(([signal, second]) => Math.abs(second.right - signal.right));
  if (pitches.length === 0) return [];
  const clear = substrate.stack.copper.length > 2 ? CLEAR_PITCHES.more : CLEAR_PITCHES.twoLayers;
  const reach = Math.ceil(10 * clear * Math.max(...pitches)) / 10;
  const isOpen = ({ shape }: Slice): boolean =>
    shape.strips.every(({ left, right }) => Math.max(-left, right) < transition.halfWidth - 2 * POUR_OVERLAP_MM);
  return runs.flatMap(({ slices }) =>
    slices.slice(1).flatMap((to, i) => (isOpen(slices[i]) && isOpen(to) ? [band(slices[i].x, to.x, reach)] : [])),
  );
}

export function band(minX: number, maxX: number, halfWidth: number): Polygon {
  return rectangle({ minX, maxX, minY: -halfWidth, maxY: halfWidth });
}

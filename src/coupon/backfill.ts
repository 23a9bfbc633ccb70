/** Ground on the layers that a piece's field does not reach. A board with bare layers warps, and plates unevenly. */

import type { Design } from "../design/design.js";
import { difference } from "../geometry/boolean.js";
import { contains } from "../geometry/polygon.js";
import { band } from "../layout/keep-outs.js";
import { clearingRound } from "../layout/land-vias.js";
import { layOut } from "../layout/lay-out.js";
import type { Artwork, CopperPiece, Layout } from "../layout/layout.js";
import { isScreened } from "../layout/screening.js";
import { runsOf } from "../transition/compose.js";
import type { SolvedTransition } from "../transition/solved-transition.js";
import { reaches } from "../via/via.js";

/** `layOut`, with a plane on every layer that lies behind a solid one. The new copper is not merged yet. */
export function layOutFilled(transition: SolvedTransition, design: Design): ReturnType<typeof layOut> {
  const { layout, warnings } = layOut(transition, design);
  return { layout: { ...layout, copper: [...layout.copper, ...backfillOf(transition, layout)] }, warnings };
}

/** Without the fill that no via ties to the ground. */
export function grounded({ copper, vias }: Pick<Artwork, "copper" | "vias">): CopperPiece[] {
  const isTied = ({ layer, polygon }: CopperPiece): boolean =>
    vias.some((via) => via.net === "ground" && reaches(via, layer) && contains(polygon, via));
  return copper.filter((piece) => piece.net === "signal" || isTied(piece));
}

function backfillOf(transition: SolvedTransition, { stack, holes }: Layout): CopperPiece[] {
  const { halfWidth } = transition;
  return stack.copper.flatMap((_, layer) => {
    const planes = runsOf(transition)
      .filter(({ slices }) => slices.every(({ shape }) => isScreened(shape, layer, halfWidth)))
      .map(({ slices }) => band(slices[0].x, slices[slices.length - 1].x, halfWidth));
    return difference(planes, holes.map(clearingRound)).map(
      (polygon): CopperPiece => ({ layer, net: "ground", polygon }),
    );
  });
}

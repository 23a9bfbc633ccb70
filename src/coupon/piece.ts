import { mm } from "../base/quantities.js";
import type { Design } from "../design/design.js";
import { SYSTEM_OHMS } from "../design/land.js";
import { touchstone } from "../export/touchstone.js";
import { snap } from "../geometry/polygon.js";
import { merged } from "../layout/lands.js";
import type { Artwork } from "../layout/layout.js";
import { withoutSlivers } from "../layout/slivers.js";
import { viaPad } from "../lines/drawing-context.js";
import { ONE, over } from "../network/complex.js";
import { type Reflections, referredTo, symmetricResponse, through } from "../network/symmetric.js";
import type { Response } from "../network/two-port.js";
import { leadOf, uniformLine } from "../transition/compose.js";
import type { SolvedTransition } from "../transition/solved-transition.js";
import { grounded } from "./backfill.js";
import type { Fixture } from "./launch/fixture.js";
import { flipped, overlaid, shifted } from "./panel/artwork.js";
import type { Piece } from "./panel/panel.js";
import { onOwnBoard, type PieceLabel } from "./piece-board.js";

/** A piece, and its Touchstone files by their paths in the output folder. */
export interface Made<Of extends Piece = Piece> {
  readonly piece: Of;
  readonly files: readonly (readonly [path: string, content: string | Uint8Array])[];
}

/** Puts a launch at each end of what lies between the reference planes, on a labelled board of its own. */
export function betweenLaunches(
  core: { readonly artwork: Artwork; readonly length: number } | undefined,
  label: PieceLabel,
  fixture: Fixture,
): { artwork: Artwork; length: number } {
  const length = snap(2 * fixture.length + (core?.length ?? 0));
  const inner = core ? [shifted(core.artwork, { x: fixture.length, y: 0 })] : [];
  const parts = overlaid([fixture.artwork, ...inner, flipped(fixture.artwork, length)]);
  const joined = (["signal", "ground"] as const).flatMap((net) =>
    merged(parts.copper.filter((piece) => piece.net === net)).map((area) => ({ ...area, net })),
  );
  const { edgeSetback, design } = fixture;
  const { vias } = parts;
  const copper = withoutSlivers({ copper: grounded({ copper: joined, vias }), vias }, design.fab);
  const extent = { length, launchLength: fixture.length, edgeSetback, copperToEdge: design.fab.copperToEdge };
  return { artwork: onOwnBoard({ ...parts, copper, maskOpenings: merged(parts.maskOpenings) }, label, extent), length };
}

/** A length of a port's line. One too short for a via of its own lies between the fences on either side. */
export function lineOf(
  transition: SolvedTransition,
  portIndex: 0 | 1,
  length: number,
  design: Design,
): SolvedTransition {
  const line = uniformLine(transition, portIndex, length);
  if (length > viaPad(design) + design.fab.holeToHole + Math.abs(design.etchBias)) return line;
  const lead = leadOf(line, 0);
  const slices = lead.slices.map((slice) => ({ ...slice, shape: { ...slice.shape, fences: [] } }));
  return { ...line, segments: [{ ...lead, slices }] };
}

export function touchstonePath(id: string): string {
  return `s2p/${id}.s2p`;
}

/** `calibrated` is referred to the line's own impedance at the reference planes, as TRL returns it. */
export function predictions(
  { id, label }: Pick<Piece, "id" | "label">,
  calibrated: readonly Reflections[],
  { points, length, hasConnectors }: Fixture,
): { response: Response; files: Made["files"] } {
  const frequencies = points.map(({ launch }) => launch.frequency);
  const response = symmetricResponse(frequencies, calibrated, SYSTEM_OHMS);
  const outer = points.map(({ launch, lineImpedance }, i) =>
    through(launch, referredTo(over(ONE, lineImpedance), calibrated[i])),
  );
  const heading = [`${id}: ${label}`, "Predicted by tapersmith from its cross-sections, not measured."];
  const between = `Between the reference planes, ${mm(length)} in from each end, referred to the 50 ohm line there.`;
  const whole = hasConnectors
    ? "With both launches, and a model of each connector's pin and joint."
    : "From end to end of the copper, with both launches but without the connectors.";
  return {
    response,
    files: [
      [touchstonePath(id), touchstone(response, [...heading, between])],
      [
        touchstonePath(`with-launches/${id}`),
        touchstone(symmetricResponse(frequencies, outer, SYSTEM_OHMS), [...heading, whole]),
      ],
    ],
  };
}

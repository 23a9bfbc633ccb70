import { decimal } from "../../base/text.js";
import { landName } from "../../design/land.js";
import { reliefText } from "../../launch/launch-text.js";
import type { LayoutPort } from "../../layout/layout.js";
import { LINES } from "../../lines/lines.js";
import type { Build } from "../../part/part.js";
import { describeStack } from "../../section/stack.js";
import { PADS } from "./pad-plan.js";

/** What the footprint and the symbol say about a part. */
export interface PartText {
  readonly impedances: readonly string[];
  readonly band: string;
  readonly substrate: string;
  /** The tracks to route at each port. */
  readonly routing: readonly string[];
  /** One line: both ports and the band. */
  readonly summary: string;
  readonly keywords: string;
}

export function partText(build: Build): PartText {
  const { design, layout } = build;
  const impedances = layout.ports.map(({ impedance, line }) => `${decimal(impedance, 1)} ohm ${line}`);
  const [low, high] = [build.band.low, build.band.high].map((hertz) => decimal(hertz / 1e9, 3));
  const band = low === high ? `${high} GHz` : `${build.band.low === 0 ? "DC" : low} to ${high} GHz`;
  const materials = [...new Set(layout.stack.dielectrics.flat().map(({ material }) => material))];
  // One name would stand for the whole board, so a mixed stack is described by its figures alone.
  const named = design.substrate.stackName ?? (materials.length === 1 ? design.substrate.material : undefined);
  const laminate = named === undefined ? "" : `${named}: `;
  const variant = `${design.invert ? ", inverting" : ""}${design.backToBack ? ", back to back" : ""}`;
  const lines = new Set([design.from.line, design.to.line]);
  return {
    impedances,
    band,
    substrate: `${laminate}${describeStack(layout.stack)}`,
    routing: layout.ports.map((port, index) => routingAt(build, port, index) + launchAt(build, index)),
    summary: `${impedances.join(design.backToBack ? ` to ${design.to.line} to ` : " to ")}${variant}, ${band}`,
    keywords: [
      "RF",
      "transition",
      "taper",
      ...lines,
      ...new Set(layout.ports.flatMap(({ land }) => land?.kind ?? [])),
      "net tie",
    ].join(" "),
  };
}

function routingAt(
  { design, layout, transition }: Build,
  { line, signal, secondStrip, gap }: LayoutPort,
  index: number,
): string {
  const nameOf = (layer: number): string => layout.stack.copper[layer].name;
  const { referenceLayer, stripline } = design.substrate;
  const track = `${decimal(signal.width, 4)} mm wide on ${nameOf(signal.layer)}`;
  const spacing = gap === undefined ? "" : `, gap ${decimal(gap, 4)} mm`;
  if (secondStrip) {
    const pads = `pads ${PADS.signal[index]} and ${PADS.secondStrip[index]}`;
    const otherFace = secondStrip.layer === signal.layer ? "" : ` and ${nameOf(secondStrip.layer)}`;
    return `${pads}, two tracks ${track}${otherFace}${spacing}, no other copper near on any layer`;
  }
  const planes =
    stripline && `between grounds on ${nameOf(stripline.upperGround)} and ${nameOf(stripline.lowerGround)}`;
  const { uniplanar, housed, buried } = LINES[line];
  const ground = uniplanar ? "no ground beneath" : housed ? "in the housing's cavity" : buried ? planes : undefined;
  const relief = reliefText(transition.ports[index], signal.layer, layout.stack);
  return `pad ${PADS.signal[index]}, ${track}${spacing}, ${relief ?? ground ?? `over ground on ${nameOf(referenceLayer)}`}`;
}

function launchAt({ transition }: Build, index: number): string {
  const port = transition.ports[index];
  return port.land ? `, under the ${landName(port.land)}` : "";
}

import { DesignError } from "../base/problem.js";
import { layOut } from "../layout/lay-out.js";
import type { Build } from "../part/part.js";
import { backToBack } from "../transition/compose.js";
import type { SolvedTransition } from "../transition/solved-transition.js";
import { type FullWave, fullWaveOf } from "./full-wave.js";
import { type Model, modelOf, type Pair } from "./model.js";
import { type OpenEmsInput, openEmsInput } from "./openems-xml.js";
import { parseProbeFile } from "./probe-file.js";
import { type SimulationSettings, settingsOf } from "./settings.js";

/** A pair, ready for openEMS. */
export interface Simulation extends OpenEmsInput {
  readonly pair: Pair;
  readonly model: Model;
}

/** A file in the model's folder, or nothing if there is none. */
export type ReadResult = (name: string) => Uint8Array | undefined;

export const SETTINGS_FILE = "settings.json";

/** The model of a build followed by its mirror image. Throws DesignError on bad settings, or a model that is too big. */
export function simulationOf(build: Build, settings?: Partial<SimulationSettings>): Simulation {
  const { design, transition } = build;
  return simulationOfPair(design.backToBack ? transition : backToBack(transition), build, settings);
}

/** The model of any chain of transitions that ends in the line that it starts with. */
export function simulationOfPair(
  transition: SolvedTransition,
  { design, band }: Pick<Build, "design" | "band">,
  settings?: Partial<SimulationSettings>,
): Simulation {
  // The etch takes the bias away again, so the board has the copper that is laid out without it.
  const { layout } = layOut(transition, { ...design, etchBias: 0 });
  const pair = { design, transition, layout, band };
  const model = modelOf(pair, settingsOf(settings));
  return { pair, model, ...openEmsInput(model) };
}

/** Nothing unless every probe file of this very model is there and complete. */
export function resultOf({ pair, model, probeFiles }: Simulation, read: ReadResult): FullWave | undefined {
  const traces = probeFiles.map((names) =>
    names.flatMap((name) => parseProbeFile(textOf(read(name)), model.seconds) ?? []),
  );
  const complete = traces.every((plane, p) => plane.length === probeFiles[p].length);
  return complete ? fullWaveOf(pair, model, traces) : undefined;
}

/** The result in a model's folder, if the model is of this build, with whatever settings it was written. */
export function readSimulation(build: Build, read: ReadResult): FullWave | undefined {
  try {
    return resultOf(simulationOf(build, JSON.parse(textOf(read(SETTINGS_FILE))) ?? {}), read);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof DesignError) return undefined;
    throw error;
  }
}

function textOf(bytes: Uint8Array | undefined): string {
  return new TextDecoder().decode(bytes);
}

import type { Response } from "../network/two-port.js";
import { modelFiles } from "../simulate/files.js";
import type { SimulationSettings } from "../simulate/settings.js";
import { readSimulation as readFullWave, simulationOf } from "../simulate/simulation.js";
import type { Files, Transition } from "./transitions.js";

/** The openEMS model of the back-to-back pair that `tapersmith simulate` writes. Throws DesignError. */
export function simulationFiles(transition: Transition, settings?: Partial<SimulationSettings>): Files {
  return modelFiles(simulationOf(transition.build, settings));
}

/** The pair's S-parameters, if the folder that `read` reads from holds a finished run of this transition's model. */
export function readSimulation(
  transition: Transition,
  read: (path: string) => Uint8Array | undefined,
): Response | undefined {
  return readFullWave(transition.build, read)?.response;
}

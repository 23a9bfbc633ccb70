import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Response } from "../../network/two-port.js";
import type { Build } from "../../part/part.js";
import { type ReadResult, readSimulation } from "../../simulate/simulation.js";
import { codeOf } from "./system-error.js";

/** The longest run that can be asked for writes far smaller files. */
const MOST_RESULT_BYTES = 50e6;

/** Nothing unless the folder holds a finished run of this design. */
export function readFullWave(build: Build, folder: string): Response | undefined {
  return readSimulation(build, resultsIn(folder))?.response;
}

/** Whatever cannot be read is as good as missing: the model is then run again. */
export function resultsIn(folder: string): ReadResult {
  return (name) => {
    try {
      const found = statSync(join(folder, name));
      return found.isFile() && found.size <= MOST_RESULT_BYTES ? readFileSync(join(folder, name)) : undefined;
    } catch (error) {
      if (codeOf(error) === undefined) throw error;
      return undefined;
    }
  };
}

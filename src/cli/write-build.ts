import type { Build } from "../build/build.js";
import { buildFiles } from "../build/files.js";
import type { ToleranceAnalysis } from "../synthesis/tolerance.js";
import { writeOutputFolder } from "./output-folder.js";

/** Writes `output/NAME/` and returns its path. */
export async function writeBuild(
  build: Build,
  output: string,
  { tolerance }: { readonly tolerance?: ToleranceAnalysis } = {},
): Promise<string> {
  return writeOutputFolder(output, build.design.name, buildFiles(build, { tolerance }));
}

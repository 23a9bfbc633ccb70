import { Command } from "commander";
import { addDesignOptions, examples, jobsOption, jsonOption, outputOption } from "./options.js";
import type { SimulateFlags } from "./simulate-run.js";

export function simulateCommand(): Command {
  const command = new Command("simulate")
    .summary("check designs in full wave, with openEMS")
    .description(
      "Build each design, write an openEMS model of it back to back into DIR/NAME/simulation/, run that where openEMS " +
        "is installed, and compare the result with the prediction. A finished run of the same model is not repeated.",
    )
    .argument("[designs...]", "YAML or JSON design files, or - for standard input")
    .addOption(outputOption())
    .option("--single", "one transition, with each port on its own line: gives a balun's balance")
    .option("--fineness <factor>", "divide every cell by this: 2 halves the mesh (default: 1)", Number)
    .option("--duration <factor>", "multiply the simulated time by this, for a part that rings (default: 1)", Number)
    .option("--lossless", "no loss in copper or dielectric, so that what is lost is reflected or radiated")
    .option("--write-only", "never run openEMS; results that are there are still picked up")
    .option("--openems <program>", "the openEMS program, where it is not on the PATH")
    .addOption(jobsOption())
    .addOption(jsonOption())
    .action(async (files: string[], flags: SimulateFlags) =>
      (await import("./simulate-run.js")).runSimulate(files, flags),
    );
  return examples(addDesignOptions(command), [
    ["Simulate a design, and add the result to its report", "tapersmith simulate msl-cps.yaml"],
    [
      "Write models for a cluster, then run this again to pick up",
      "tapersmith simulate msl-cps.yaml msl-cpw.yaml --write-only",
    ],
    ["See how far the figures move with half the cell size", "tapersmith simulate msl-cpw.yaml --fineness 2 -o fine"],
  ]);
}

import { dirname, join } from "node:path";
import { fileNameOf } from "../../base/names.js";
import { DesignError, locate } from "../../base/problem.js";
import { hertzText, mm, ohmsText } from "../../base/quantities.js";
import { adopt } from "../../part/adopt.js";
import { type Build, buildDesign } from "../../part/part.js";
import { type Comparison, comparisonOf, type Figures, predictionFor } from "../../simulate/comparison.js";
import { MODEL_FILE, modelFiles, resultFiles, sizeText } from "../../simulate/files.js";
import type { FullWave } from "../../simulate/results/full-wave.js";
import { type SimulationSettings, settingsOf } from "../../simulate/settings.js";
import { resultOf, type Simulation, simulationOf } from "../../simulate/simulation.js";
import { nameOfInput } from "../io/input-files.js";
import { refuseSharedNames, writeOutputFolder } from "../io/output-folder.js";
import { resultsIn } from "../io/simulate-results.js";
import { note, print, printJson, table, warn } from "../io/terminal.js";
import { expandWildcards } from "../io/wildcards.js";
import { SIMULATION_FOLDER, writeBuild } from "../io/write-build.js";
import { loadDesign } from "./load-design.js";
import type { Flags } from "./options.js";
import { overridesOf } from "./options.js";
import { findOpenEms, runOpenEms } from "./simulate-openems.js";

export interface SimulateFlags extends Flags {
  readonly output: string;
  readonly fineness?: number;
  readonly duration?: number;
  readonly lossless?: boolean;
  readonly single?: boolean;
  readonly writeOnly?: boolean;
  readonly openems?: string;
  readonly jobs?: number;
  readonly json?: boolean;
}

interface Task {
  readonly file?: string;
  readonly build: Build;
  readonly simulation: Simulation;
  readonly folder: string;
}

/** Every design is checked, and every model written, before the first run, since the runs may take hours. */
export async function runSimulate(paths: readonly string[], flags: SimulateFlags): Promise<void> {
  const tasks = tasksOf(paths, flags);
  const program = flags.writeOnly ? undefined : findOpenEms(flags.openems);
  const results = tasks.map(({ simulation, folder }) => resultOf(simulation, resultsIn(folder)));
  for (const [i, task] of tasks.entries()) if (results[i] === undefined) await write(task, undefined, flags);

  const entries: object[] = [];
  for (const [i, task] of tasks.entries()) {
    const { file, build, simulation, folder } = task;
    const prefix = tasks.length > 1 ? `${file}: ` : "";
    for (const warning of build.warnings) warn(prefix + warning);
    let result = results[i];
    if (result) note(`${build.design.name}: picked up the finished run in ${folder}`);
    else if (program) result = await runOpenEms(simulation, folder, { program, threads: flags.jobs });
    const comparison = result && (await write(task, result, flags));
    for (const warning of comparison?.warnings ?? []) warn(prefix + warning);
    if (!flags.json) print(comparison ? resultText(task, comparison) : modelText(task));
    entries.push({ file, name: build.design.name, folder, finished: comparison !== undefined, ...comparison });
  }
  if (flags.json) printJson(entries);
  if (!flags.writeOnly && program === undefined && results.includes(undefined)) {
    note(
      "openEMS was not found, so nothing was run. On Debian and Ubuntu it is the package openems; --openems names it elsewhere.",
    );
  }
}

function tasksOf(paths: readonly string[], flags: SimulateFlags): Task[] {
  if (paths.length === 0 && Object.keys(overridesOf(flags)).length === 0) {
    throw new DesignError({
      message: 'Name a design file, or give the design as flags: see "tapersmith simulate --help".',
    });
  }
  const settings = settingsFrom(flags);
  const outcomes = (paths.length === 0 ? [undefined] : expandWildcards(paths)).map((path) => {
    try {
      return taskOf(path, settings, flags);
    } catch (error) {
      if (error instanceof DesignError) return error;
      throw error;
    }
  });
  const problems = outcomes.flatMap((outcome) => (outcome instanceof DesignError ? outcome.problems : []));
  if (problems.length > 0) throw new DesignError(problems);
  const tasks = outcomes.flatMap((outcome) => (outcome instanceof DesignError ? [] : [outcome]));
  refuseSharedNames(tasks.map(({ file, build }) => ({ file, name: build.design.name })));
  return tasks;
}

function settingsFrom(flags: SimulateFlags): SimulationSettings {
  try {
    return settingsOf(flags);
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    throw new DesignError(error.problems.map(({ field, message }) => ({ flag: `--${field}`, message })));
  }
}

function taskOf(path: string | undefined, settings: SimulationSettings, flags: SimulateFlags): Task {
  const reading = loadDesign(path, flags);
  for (const text of reading.notes) note(text);
  try {
    const build = adopt(buildDesign(reading.design), reading);
    const folder = join(flags.output, fileNameOf(build.design.name), SIMULATION_FOLDER);
    return { file: nameOfInput(path), build, simulation: simulationOf(build, settings), folder };
  } catch (error) {
    throw error instanceof DesignError ? locate(error, reading.places) : error;
  }
}

/** The build is written last, since its report shows the result that it finds in the model's folder. */
async function write(
  { build, simulation, folder }: Task,
  result: FullWave | undefined,
  flags: SimulateFlags,
): Promise<Comparison | undefined> {
  const files = modelFiles(simulation);
  let comparison: Comparison | undefined;
  if (result) {
    const predicted = predictionFor(simulation, result);
    comparison = comparisonOf(simulation, result, predicted);
    for (const [name, text] of resultFiles(simulation, result, predicted, comparison)) files.set(name, text);
  }
  writeOutputFolder(dirname(folder), SIMULATION_FOLDER, files);
  await writeBuild(build, flags.output);
  return comparison;
}

function modelText({ build, simulation, folder }: Task): string {
  const rows = [
    ["model", sizeText(simulation.model)],
    ["folder", folder],
    ["to run it", `openEMS ${MODEL_FILE}, in that folder; then repeat this command to pick up the result`],
  ];
  return `${build.design.name}: model written, not run\n${table(rows, "  ")}`;
}

function resultText({ build, folder }: Task, comparison: Comparison): string {
  const { band, fullWave, predicted, line, secondLine } = comparison;
  const both = (key: keyof Figures, digits: number): string[] =>
    [fullWave, predicted].map((figures) => `${figures[key].toFixed(digits)} dB`);
  const figures = [
    ["", "full wave", "predicted"],
    ["return loss", ...both("returnLossDb", 1), `worst at ${hertzText(comparison.worstFrequency)}`],
    ["insertion loss", ...both("insertionLossDb", 2)],
    ...(fullWave.balanceDb === undefined
      ? []
      : [
          ["balance", `${fullWave.balanceDb.toFixed(1)} dB`, ""],
          ["amplitude imbalance", `${fullWave.amplitudeDb?.toFixed(2)} dB`, ""],
          ["phase imbalance", `${fullWave.phaseDegrees?.toFixed(1)}°`, ""],
        ]),
    [secondLine ? "port 1's line" : "port line", ohmsText(line.simulated), ohmsText(line.solved)],
    ...(secondLine ? [["port 2's line", ohmsText(secondLine.simulated), ohmsText(secondLine.solved)]] : []),
  ];
  const range = `${hertzText(band.low)} to ${hertzText(band.high)}${comparison.lossless ? ", lossless" : ""}`;
  return [
    `${build.design.name}: ${comparison.single ? "one transition" : "back to back"}, ${mm(comparison.length)}, ${range}`,
    table(figures, "  "),
    `  files in ${folder}; curves in ${join(dirname(folder), "report.html")}`,
  ].join("\n");
}

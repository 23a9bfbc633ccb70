// Runs the full-wave set into out/full-wave/, and writes docs/gallery.json, docs/gallery.md and their pictures from it.
// Finished runs of unchanged models are picked up. With --write-only, the models that have no result are only written.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { loadDesign } from "../../src/cli/commands/load-design.js";
import { findOpenEms, runOpenEms } from "../../src/cli/commands/simulate-openems.js";
import { writeOutputFolder } from "../../src/cli/io/output-folder.js";
import { resultsIn } from "../../src/cli/io/simulate-results.js";
import { note, print } from "../../src/cli/io/terminal.js";
import { type Build, buildDesign } from "../../src/part/part.js";
import { comparisonOf, predictionFor } from "../../src/simulate/comparison.js";
import { modelFiles } from "../../src/simulate/files.js";
import { cellCount } from "../../src/simulate/model/mesh.js";
import type { FullWave } from "../../src/simulate/results/full-wave.js";
import { resultOf, type Simulation, simulationOf, simulationOfChain } from "../../src/simulate/simulation.js";
import { joined, mirrored, uniformLine } from "../../src/transition/compose.js";
import type { SolvedTransition } from "../../src/transition/solved-transition.js";
import { type Case, GROUPS, HALVED, PLAIN_LINES } from "./cases.js";
import { missesIn, type RunFigures, type SetFigures } from "./figures.js";
import { galleryPage } from "./gallery.js";
import { inversionDegrees } from "./inversion.js";
import { pictureOf } from "./picture.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const MODELS = join(ROOT, "out", "full-wave");
const DOCS = join(ROOT, "docs");
const PLAIN_LINE_MM = 10;
const LOSSLESS = { lossless: true };

interface Run {
  readonly build: Build;
  /** What the figures describe: the transition, or the plain line. */
  readonly part: SolvedTransition;
  readonly simulation: Simulation;
  result?: FullWave;
}

const { values: flags } = parseArgs({
  options: { jobs: { type: "string", short: "j" }, "write-only": { type: "boolean" } },
});
const program = flags["write-only"] ? undefined : findOpenEms();
const threads = flags.jobs === undefined ? undefined : Number(flags.jobs);

const pairs = GROUPS.flatMap(({ cases }) => cases.map(buildOf)).map((build) => pairRun(build, build.design.name, 1));
const halved = HALVED.map((name) => pairRun(named(name).build, `${name}-halved`, 2));
const plainLines = PLAIN_LINES.map(buildOf).map((build) =>
  chainRun(build, uniformLine(build.transition, 0, PLAIN_LINE_MM)),
);
// A mirrored pair would invert twice, so the inverter is joined to a plain transition, between two psl ports.
const [plain, inverted] = [named("msl-psl"), named("msl-psl-inverted")];
const once = chainRun(renamed(inverted.build, "inverted-once"), joined(mirrored(inverted.part), plain.part));

const runs = [...plainLines, ...pairs, once, ...halved];
for (const run of runs) await complete(run);
const waiting = runs.filter(({ result }) => result === undefined).map(({ build }) => build.design.name);
if (waiting.length > 0) {
  note(`The gallery is left as it is. These models in ${MODELS} have still to be run: ${waiting.join(", ")}`);
  process.exitCode = flags["write-only"] ? 0 : 1;
} else {
  const misses = missesIn(writeGallery());
  print(misses.length === 0 ? "Every figure is within its limit." : misses.join("\n"));
  process.exitCode = misses.length === 0 ? 0 : 1;
}

function buildOf({ name, template, flags }: Case): Build {
  return buildDesign(loadDesign(join(ROOT, "templates", `${template}.yaml`), { ...flags, name }).design);
}

function renamed(build: Build, name: string): Build {
  return { ...build, design: { ...build.design, name } };
}

function pairRun(original: Build, name: string, fineness: number): Run {
  const build = renamed(original, name);
  return { build, part: build.transition, simulation: simulationOf(build, { ...LOSSLESS, fineness }) };
}

function chainRun(build: Build, part: SolvedTransition): Run {
  return { build, part, simulation: simulationOfChain(part, build, LOSSLESS) };
}

function named(name: string): Run {
  const run = pairs.find(({ build }) => build.design.name === name);
  if (run === undefined) throw new Error(`there is no case ${name}`);
  return run;
}

async function complete(run: Run): Promise<void> {
  const { build, simulation } = run;
  const folder = writeOutputFolder(MODELS, build.design.name, modelFiles(simulation));
  run.result = resultOf(simulation, resultsIn(folder));
  if (program) run.result ??= await runOpenEms(simulation, folder, { program, threads });
  if (run.result === undefined) return;
  const { returnLossDb, insertionLossDb } = figuresOf(run);
  print(`${build.design.name}: return loss ${returnLossDb} dB, insertion loss ${insertionLossDb} dB`);
}

function finished({ result, build }: Run): FullWave {
  if (result === undefined) throw new Error(`${build.design.name} has not been run`);
  return result;
}

function figuresOf(run: Run): RunFigures {
  const { build, part, simulation } = run;
  const result = finished(run);
  const { fullWave, predicted, line, tailDb } = comparisonOf(simulation, result, predictionFor(simulation, result));
  const { material, height } = build.design.substrate;
  const round = (value: number, places: number): number => Number(value.toFixed(places));
  return {
    name: build.design.name,
    route: part.route,
    ohms: [round(part.ports[0].impedance, 0), round(part.ports[1].impedance, 0)],
    substrate: `${round(height / 0.0254, 1)} mil ${material}`,
    band: [build.band.low, build.band.high],
    length: round(part.length, 1),
    returnLossDb: round(fullWave.returnLossDb, 1),
    insertionLossDb: round(fullWave.insertionLossDb, 2),
    predictedReturnLossDb: round(predicted.returnLossDb, 1),
    line: { solved: round(line.solved, 2), simulated: round(line.simulated, 2) },
    cells: cellCount(simulation.model.mesh),
    tailDb: round(tailDb, 0),
  };
}

function writeGallery(): SetFigures {
  const measured = (run: Run): Parameters<typeof inversionDegrees>[0] => ({
    pair: run.simulation.subject,
    response: finished(run).response,
  });
  const figures: SetFigures = {
    pairs: pairs.map(figuresOf),
    halved: halved.map(figuresOf),
    plainLines: plainLines.map(figuresOf),
    inversionDegrees: inversionDegrees(measured(once), measured(plain)),
  };
  const pictures = join(DOCS, "images", "gallery");
  mkdirSync(pictures, { recursive: true });
  for (const run of pairs) {
    const { response } = finished(run);
    const picture = pictureOf(run.build, response, predictionFor(run.simulation, finished(run)));
    writeFileSync(join(pictures, `${run.build.design.name}.svg`), picture);
  }
  writeFileSync(join(DOCS, "gallery.json"), `${JSON.stringify(figures, null, 2)}\n`);
  writeFileSync(join(DOCS, "gallery.md"), galleryPage(figures));
  return figures;
}

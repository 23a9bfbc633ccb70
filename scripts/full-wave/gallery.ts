import { linesToText } from "../../src/base/text.js";
import { type Case, GREATEST_INSERTION_LOSS_DB, GROUPS, HALVED } from "./cases.js";
import type { RunFigures, SetFigures } from "./figures.js";

/** docs/gallery.md. */
export function galleryPage(figures: SetFigures): string {
  const runOf = (name: string): RunFigures => {
    const run = figures.pairs.find((pair) => pair.name === name);
    if (run === undefined) throw new Error(`${name} has no figures; run the set again`);
    return run;
  };
  const cases = GROUPS.flatMap((group) => group.cases);
  return linesToText([
    "<!-- Written by `npm run full-wave`, with gallery.json. Change scripts/full-wave/, not this page. -->",
    "",
    "# Gallery",
    "",
    "Every figure here is [simulated in openEMS](simulation.md), back to back and without loss. None is measured. Each is",
    "the worst in the band, for the pair: one transition alone returns up to 6 dB less, and loses about half as much.",
    `What is lost is reflected or radiated, and must stay under ${GREATEST_INSERTION_LOSS_DB} dB.`,
    "",
    ...table(
      ["Case", "Route", "Ω", "GHz", "Length, mm", "Return loss, dB", "Limit, dB", "Insertion loss, dB"],
      cases.map(({ name, leastReturnLossDb }) => {
        const run = runOf(name);
        const ohms = [...new Set(run.ohms)].join(" to ");
        return [
          `[${name}](#${name})`,
          run.route.join(" → "),
          ohms,
          bandOf(run),
          run.length.toFixed(1),
          run.returnLossDb.toFixed(1),
          leastReturnLossDb,
          run.insertionLossDb.toFixed(2),
        ];
      }),
    ),
    "",
    `The inverter turns the phase by ${figures.inversionDegrees.map((degrees) => `${degrees.toFixed(1)}°`).join(" to ")} over its band, against msl-psl. For that it is joined to a plain`,
    "transition, since a mirrored pair inverts twice, and each chain's predicted delay is taken off.",
    "",
    "The pictures show one transition from the front: F.Cu in brown, the layer under it in blue, a housing's cavity and",
    "slot dashed. Beside it are the pair's S11 and S21, with the predicted S11 dashed where it is on the scale.",
    ...GROUPS.flatMap(({ title, cases }) => [
      "",
      `## ${title}`,
      ...cases.flatMap((entry) => entryOf(entry, runOf(entry.name))),
    ]),
    "",
    "## Checks of the model",
    "",
    "A plain line shows the floor that the ports and the mesh set, and how well the mesh holds an impedance.",
    "",
    ...table(
      ["Line", "Field solver, Ω", "openEMS, Ω", "Return loss, dB", "Insertion loss, dB"],
      figures.plainLines.map((run) => [
        run.route[0],
        run.line.solved.toFixed(1),
        run.line.simulated.toFixed(1),
        run.returnLossDb.toFixed(1),
        run.insertionLossDb.toFixed(2),
      ]),
    ),
    "",
    "Halving every cell, with `--fineness 2`, shows how far a figure moves with the mesh.",
    "",
    ...table(
      ["Case", "Fineness", "Cells", "Port line's error, %", "Return loss, dB", "Insertion loss, dB"],
      HALVED.flatMap((name, i) =>
        [runOf(name), figures.halved[i]].map((run, n) => [
          name,
          n + 1,
          run.cells.toLocaleString("en"),
          (100 * (run.line.simulated / run.line.solved - 1)).toFixed(1),
          run.returnLossDb.toFixed(1),
          run.insertionLossDb.toFixed(2),
        ]),
      ),
    ),
  ]);
}

function entryOf({ name, template, flags = {} }: Case, run: RunFigures): string[] {
  const changes = Object.entries(flags).map(([flag, value]) => `--${flag} ${value}`);
  const source = `[${template}.yaml](../templates/${template}.yaml)${changes.length > 0 ? ` with \`${changes.join(" ")}\`` : ""}`;
  return [
    "",
    `### ${name}`,
    "",
    `${source}, on ${run.substrate}.`,
    "",
    `![${run.route.join(" to ")}, and its simulated response](images/gallery/${name}.svg)`,
  ];
}

function bandOf({ band }: RunFigures): string {
  return band.map((hertz) => hertz / 1e9).join("–");
}

function table(heading: readonly string[], rows: readonly (readonly (string | number)[])[]): string[] {
  return [heading, heading.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
}

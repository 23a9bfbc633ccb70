// Builds seeded random designs whose two ends can be made, and counts the refusals and the faults.
//   npm run sweep                   designs 1 to 1,000
//   npm run sweep -- 1-100 417      those with these numbers
//   npm run sweep -- 417 --out DIR  also writes each design file, for `tapersmith build`
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { stringify } from "yaml";
import { print } from "../../src/cli/io/terminal.js";
import { designNumbered } from "./designs.js";
import { outcomeOf } from "./judge.js";

const MOST_REFUSED_SHARE = 0.01;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { out: { type: "string" }, verbose: { type: "boolean", short: "v" } },
});
const seeds = (positionals.length > 0 ? positionals : ["1-1000"]).flatMap((range) => {
  const [first, last = first] = range.split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
});

const counts = { built: 0, refused: 0, faulty: 0 };
for (const seed of seeds) {
  const drawn = designNumbered(seed);
  if (!drawn) continue;
  const { input, design } = drawn;
  if (flags.out) {
    mkdirSync(flags.out, { recursive: true });
    writeFileSync(join(flags.out, `${design.name}.yaml`), stringify(input));
  }
  const { material, height } = design.substrate;
  const title = `${seed}: ${input.from} to ${input.to}, ${height} mm ${material}, ${input.band}`;
  const outcome = outcomeOf(design);
  if ("refusal" in outcome) {
    counts.refused++;
    print(`${title}: REFUSED: ${outcome.refusal}`);
    continue;
  }
  const { copper, returnLossDb, faults } = outcome;
  counts.built++;
  if (faults.length > 0) counts.faulty++;
  const figures = `${copper.transition.route.join("-")}, ${copper.layout.length.toFixed(1)} mm, ${returnLossDb.toFixed(1)} dB`;
  if (faults.length > 0 || flags.verbose)
    print([title, figures, ...faults.map((fault) => `FAULT: ${fault}`)].join(": "));
}

const made = counts.built + counts.refused;
print(`Of ${made} designs whose ends can be made, ${counts.refused} were refused and ${counts.faulty} had a fault.`);
process.exitCode = counts.faulty > 0 || counts.refused > MOST_REFUSED_SHARE * made ? 1 : 0;

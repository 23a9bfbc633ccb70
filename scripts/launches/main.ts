/**
 * `npm run launches` prints the stored openEMS results of the launches, and exits with 1 if one misses its limit.
 * `npm run launches -- run` simulates the cases whose copper has changed, or those that are named after `run`.
 */
import { parseArgs } from "node:util";
import { type OpenEms, programPath } from "../../src/cli/commands/simulate-openems.js";
import { CASES, type Case } from "./cases.js";
import { digestOf, readResults, storeResult } from "./results.js";
import { buildOf, runCase } from "./run.js";

function isCurrent(each: Case): boolean {
  return readResults().find(({ name }) => name === each.name)?.copper === digestOf(buildOf(each).layout);
}

async function run(names: readonly string[], openEms: OpenEms): Promise<void> {
  const unknown = names.filter((name) => CASES.every((each) => each.name !== name));
  if (unknown.length > 0) throw new Error(`there is no case called ${unknown.join(" or ")}`);
  for (const each of CASES) {
    if (names.length > 0 ? names.includes(each.name) : !isCurrent(each)) storeResult(await runCase(each, openEms));
  }
}

function report(): void {
  const results = readResults();
  console.log(`${"case".padEnd(26)}  length  return loss  limit  insertion loss   (of a pair, at its worst)`);
  for (const each of CASES) {
    const result = results.find(({ name }) => name === each.name);
    const misses = !result || result.returnLossDb < (each.leastDb ?? 0);
    if (misses) process.exitCode = 1;
    const cells = result && [
      `${result.length.toFixed(1)} mm`.padStart(7),
      `${result.returnLossDb.toFixed(1)} dB`.padStart(11),
      `${each.leastDb ?? ""}`.padStart(5),
      `${result.insertionLossDb.toFixed(2)} dB`.padStart(14),
      ...(misses ? ["MISSES"] : []),
      ...(isCurrent(each) ? [] : ["the copper has changed since"]),
    ];
    console.log(`${each.name.padEnd(25)}  ${cells?.join("  ") ?? "not run"}`);
  }
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { jobs: { type: "string", short: "j" }, openems: { type: "string" } },
});
const [command = "report", ...names] = positionals;
const threads = values.jobs === undefined ? undefined : Number(values.jobs);
if (command === "run") await run(names, { program: programPath(values.openems), threads });
else if (command === "report") report();
else throw new Error(`unknown command ${command}: give report or run`);

// `npm run bench` runs every file in groups/, and `npm run bench -- solver build` only those named.
// Each goal is a ratio of two times from this one run, or an amount of memory, so it holds on any machine.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { type Bench, benchIn, type Figure, type Group } from "./bench.js";

const known = readdirSync(new URL("groups", import.meta.url)).map((file) => basename(file, ".ts"));
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`There is no benchmark called ${unknown.join(" or ")}. Choose from ${known.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`);
const folder = mkdtempSync(join(tmpdir(), "tapersmith-bench-"));
try {
  const bench = benchIn(folder);
  for (const name of asked.length > 0 ? asked : known) await runGroup(name, bench);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

async function runGroup(name: string, bench: Bench): Promise<void> {
  console.log(`\n${name}`);
  try {
    const { measure }: Group = await import(`./groups/${name}.js`);
    for await (const figure of measure(bench)) report(figure);
  } catch (error) {
    console.log(`  FAILED  ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}

function report({ what, value, unit, atLeast, atMost }: Figure): void {
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const goal = atLeast !== undefined ? `at least ${atLeast}` : atMost !== undefined ? `at most ${atMost}` : undefined;
  const verdict = goal === undefined ? "" : `${met ? "ok" : "MISSED"} (${goal})`;
  console.log(
    `  ${what.padEnd(58)}${String(Number(value.toPrecision(3))).padStart(8)} ${unit.padEnd(6)}${verdict}`.trimEnd(),
  );
  if (!met) process.exitCode = 1;
}

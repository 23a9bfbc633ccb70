/**
 * Breaks the source on purpose, one change at a time, and checks that a test notices. Each JSON file here lists the
 * changes for one area. `npm run mutations -- AREA...` tries those areas alone.
 */
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

interface Mutation {
  readonly name: string;
  readonly file: string;
  /** Text that stands once in the file. */
  readonly from: string;
  readonly to: string;
  readonly tests: readonly string[];
}

const HERE = fileURLToPath(new URL(".", import.meta.url));
const ROOT = join(HERE, "..", "..");
const NOT_COPIED = new Set([".git", "node_modules", "out", "dist"]);

const named = process.argv.slice(2);
const files = readdirSync(HERE).filter((file) => file.endsWith(".json"));
const mutations = (named.length > 0 ? named.map((area) => `${area}.json`) : files).flatMap((file): Mutation[] =>
  JSON.parse(readFileSync(join(HERE, file), "utf8")),
);

// A copy takes the damage, so that an interrupted run leaves the source as it was.
const copy = mkdtempSync(join(tmpdir(), "tapersmith-mutations-"));
try {
  for (const entry of readdirSync(ROOT).filter((name) => !NOT_COPIED.has(name))) {
    cpSync(join(ROOT, entry), join(copy, entry), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
  const tests = [...new Set(mutations.flatMap((mutation) => mutation.tests))];
  if (!passes(tests)) throw new Error(`these tests fail with nothing changed: ${tests.join(" ")}`);
  const missed = mutations.filter((mutation) => !isNoticed(mutation));
  console.log(`${mutations.length - missed.length} passed, ${missed.length} failed`);
  process.exitCode = missed.length > 0 ? 1 : 0;
} finally {
  rmSync(copy, { recursive: true, force: true });
}

function isNoticed({ name, file, from, to, tests }: Mutation): boolean {
  const path = join(copy, file);
  const original = readFileSync(path, "utf8");
  const parts = original.split(from);
  if (parts.length !== 2) {
    console.log(`STALE    ${name}: its text stands ${parts.length - 1} times in ${basename(file)}`);
    return false;
  }
  writeFileSync(path, parts.join(to));
  const noticed = !passes(tests);
  writeFileSync(path, original);
  console.log(`${noticed ? "noticed" : "MISSED "}  ${name}`);
  return noticed;
}

function passes(tests: readonly string[]): boolean {
  const vitest = join(ROOT, "node_modules", "vitest", "vitest.mjs");
  return [false, true].every((slow) => {
    const chosen = tests.filter((test) => test.includes(".slow.") === slow);
    const args = [
      vitest,
      "run",
      "--bail=1",
      "--config",
      slow ? "vitest.slow.config.ts" : "vitest.config.ts",
      ...chosen,
    ];
    return chosen.length === 0 || spawnSync(process.execPath, args, { cwd: copy, stdio: "ignore" }).status === 0;
  });
}

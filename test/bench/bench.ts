import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** What a file in groups/ exports. */
export interface Group {
  measure(bench: Bench): Iterable<Figure> | AsyncIterable<Figure>;
}

export interface Figure {
  readonly what: string;
  readonly value: number;
  readonly unit: string;
  readonly atLeast?: number;
  readonly atMost?: number;
}

export interface Cost {
  /** By the clock, from starting the process to its end. */
  readonly seconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
}

export interface Bench {
  /** A scratch folder, in which the programs run. */
  readonly folder: string;
  /** Confines this process, and all that it starts from now on, to so many cores. */
  useCores(count: number): void;
  /** Runs the bundled command in a new process. */
  tapersmith(args: string[]): Cost;
  /** Seconds for atlc to solve the stripline on which it reaches 0.2 %. */
  atlc(): number;
}

export function benchIn(folder: string): Bench {
  const run = (program: string, args: string[]): { seconds: number; stdout: string } => {
    const start = performance.now();
    const result = spawnSync(program, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
    const seconds = (performance.now() - start) / 1000;
    if (result.error) throw new Error(`${program} did not start. The benchmark needs Linux, with atlc and taskset.`);
    if (result.status !== 0) throw new Error(`${program} ${args.join(" ")}\n${result.stderr}`);
    return { seconds, stdout: result.stdout };
  };
  run(process.execPath, [join(ROOT, "scripts", "bundle.mjs"), join(folder, "package")]);
  const command = [
    "--require",
    join(ROOT, "test", "bench", "peak-memory.cjs"),
    join("package", "dist", "cli", "main.js"),
  ];
  let cores: number[] | undefined;

  return {
    folder,
    useCores(count) {
      cores ??= coresIn(run("taskset", ["-cp", String(process.pid)]).stdout);
      if (cores.length < count) throw new Error(`This needs ${count} cores, and only ${cores.length} can be used.`);
      run("taskset", ["-acp", cores.slice(-count).join(","), String(process.pid)]);
    },
    tapersmith(args) {
      const { seconds } = run(process.execPath, [...command, ...args]);
      return { seconds, megabytes: Number(readFileSync(join(folder, "peak-megabytes"), "utf8")) };
    },
    atlc() {
      run("create_bmp_for_symmetrical_stripline", ["1134", "201", "290", "sl.bmp"]);
      return run("atlc", ["-s", "-S", "sl.bmp"]).seconds;
    },
  };
}

/** The median of three rounds of each timing. They take turns, so that a change in the machine's load meets them all. */
export function medianSeconds(...timings: (() => number)[]): number[] {
  const rounds = [0, 1, 2].map(() => timings.map((timing) => timing()));
  return timings.map((_, index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[1]);
}

export function secondsFor(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** taskset ends its answer with a list such as 0-3,8. */
function coresIn(answer: string): number[] {
  const ranges = answer.slice(answer.lastIndexOf(":") + 1).split(",");
  return ranges.flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
}

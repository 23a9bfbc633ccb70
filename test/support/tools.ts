import { spawnSync } from "node:child_process";
import type { TestContext } from "vitest";

/** Debian's Python modules (pcbnew, ezdxf, skrf) are only visible to Debian's own interpreter. */
export const PYTHON = process.env.TAPERSMITH_PYTHON ?? "/usr/bin/python3";

const found = new Map<string, boolean>();

function starts(command: string, args: string[], mustSucceed: boolean): boolean {
  const key = [command, ...args].join(" ");
  if (!found.has(key)) {
    const run = spawnSync(command, args, { stdio: "ignore" });
    found.set(key, run.error === undefined && (!mustSucceed || run.status === 0));
  }
  return found.get(key) === true;
}

function need(context: TestContext, present: boolean, what: string): void {
  if (present) return;
  if (process.env.TAPERSMITH_REQUIRE_TOOLS) throw new Error(`${what} is not installed, and this run requires it`);
  context.skip(`${what} is not installed`);
}

/** Skips the test, with the reason, where a program is missing. CI sets TAPERSMITH_REQUIRE_TOOLS to fail instead. */
export function needProgram(context: TestContext, program: string): void {
  need(context, starts(program, ["--version"], false), program);
}

export function needPythonModule(context: TestContext, module: string): void {
  need(context, starts(PYTHON, ["-c", `import ${module}`], true), `the Python module ${module}`);
}

/** Runs a program to its end and returns what it printed, or throws with its error output. */
export function run(program: string, args: string[], options: { cwd?: string; input?: string } = {}): string {
  const result = spawnSync(program, args, { ...options, encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.status !== 0) throw new Error(`${program} ${args.join(" ")}\n${result.error ?? ""}${result.stderr}`);
  return result.stdout;
}

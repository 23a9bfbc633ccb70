import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { node, ROOT } from "../support/command.js";

/** Runs the project's TypeScript compiler, and throws with its messages. */
export function tsc(args: string[], cwd = ROOT): void {
  const { status, stdout, stderr } = node([join(ROOT, "node_modules", "typescript", "bin", "tsc"), ...args], { cwd });
  if (status !== 0) throw new Error(stdout + stderr);
}

/** Lets scripts in a folder import "tapersmith", compiled as it is published, with no registry. */
export function linkLibrary(folder: string): void {
  const library = join(inject("bundle").folder, `library-${process.pid}`);
  if (!existsSync(library)) {
    tsc(["--project", "tsconfig.library.json", "--outDir", join(library, "dist")]);
    cpSync(join(ROOT, "package.json"), join(library, "package.json"));
    symlinkSync(join(ROOT, "node_modules"), join(library, "node_modules"), "junction");
  }
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(library, join(folder, "node_modules", "tapersmith"), "junction");
  symlinkSync(join(ROOT, "node_modules", "@types"), join(folder, "node_modules", "@types"), "junction");
}

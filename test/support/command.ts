import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { inject, onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export interface RunOptions {
  cwd?: string;
  /** Laid over this process's environment. */
  env?: Record<string, string>;
  input?: string | Uint8Array;
}

/** The script that `tapersmith` stands for, bundled from the source as it is now. */
export function commandPath(): string {
  const { folder, failure } = inject("bundle");
  if (failure !== undefined) throw new Error(failure);
  return join(folder, "dist", "cli", "main.js");
}

export function tapersmith(args: string[], options: RunOptions = {}) {
  return node([commandPath(), ...args], options);
}

export function node(args: string[], { cwd, env, input }: RunOptions = {}) {
  const options = { cwd, input, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, options);
  return { status, signal, stdout, stderr };
}

/** A new folder that holds `files`, and is removed when the test ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "tapersmith-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeTree(folder, files);
  return folder;
}

export function writeTree(folder: string, files: Record<string, string | Uint8Array>): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Every file under a folder by its path with "/", one character to a byte. Links are not followed. */
export function readTree(folder: string, prefix = ""): Record<string, string> {
  const entries = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return Object.entries(readTree(path, `${prefix}${entry.name}/`));
    return [[prefix + entry.name, entry.isFile() ? readFileSync(path, "latin1") : "(link)"]];
  });
  return Object.fromEntries(entries);
}

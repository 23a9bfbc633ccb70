// What the other scripts share. It must run before anything is installed, so it imports only Node's own modules.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** Installs the locked dependencies, unless they are there already. */
export function installDependencies() {
  const { packages } = readJson("package-lock.json");
  const isInstalled = ([path, { version, optional }]) =>
    path === "" || optional || readJson(`${path}/package.json`)?.version === version;
  if (Object.entries(packages).every(isInstalled)) return;

  const npm = process.env.npm_execpath;
  if (npm === undefined) throw new Error("The dependencies are missing: run this through npm, or run `npm ci` first");
  // npm hands its own settings down to scripts, so those that would send the install elsewhere or skip it are reset.
  const here = ["--prefix", ROOT, "--global=false", "--location=project", "--dry-run=false", "--json=false"];
  const args = ["install", "--no-save", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", ...here];
  // Standard output stays clean for `npm pack --json`.
  runNode([npm, ...args], { stdio: ["ignore", 2, 2] });
}

/** Runs the command of an installed package. Its shim in node_modules/.bin would need a shell on Windows. */
export function runTool(name, command, args) {
  const { bin } = readJson(`node_modules/${name}/package.json`);
  runNode([join(ROOT, "node_modules", name, bin[command]), ...args]);
}

/** Runs Node in the project's folder, and ends this script too if that fails. */
export function runNode(args, options = {}) {
  const { status, error } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: "inherit", ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

function readJson(path) {
  return existsSync(join(ROOT, path)) ? JSON.parse(readFileSync(join(ROOT, path), "utf8")) : undefined;
}

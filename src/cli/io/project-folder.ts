import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { LIMITS } from "../../base/limits.js";
import { DesignError, describeProblem } from "../../base/problem.js";
import { addToProject } from "../../export/project.js";
import type { Build } from "../../part/part.js";
import { readIfPresent } from "./input-files.js";
import { reasonOf } from "./system-error.js";
import { warn } from "./terminal.js";

/** The folder that `--project` means. It may also name one of the project's files. */
export function findProjectFolder(path: string): string {
  const isFolder = fs.existsSync(path) && fs.statSync(path).isDirectory();
  if (!isFolder && !(/\.kicad_(pro|pcb|sch)$/i.test(path) && fs.existsSync(path))) {
    throw new DesignError({
      flag: "--project",
      message: `${path} is not a folder; name the one with the .kicad_pro file`,
    });
  }
  const folder = isFolder ? path : dirname(path);
  if (!fs.readdirSync(folder).some((file) => /\.kicad_pro$/i.test(file))) {
    warn(`${folder} has no .kicad_pro file; KiCad will find the libraries only from a project in that folder`);
  }
  return folder;
}

/** Adds the parts to the project's libraries, and says what came of it. */
export function installInProject(folder: string, builds: readonly Build[]): string {
  const { summary, warnings } = updateProjectFolder(folder, builds, (path) => join(folder, path));
  for (const warning of warnings) warn(warning);
  return summary;
}

/** Every file that is read, written or deleted goes through `onDisk`, which may refuse it before any has changed. */
export function updateProjectFolder(
  folder: string,
  builds: readonly Build[],
  onDisk: (path: string) => string,
): { summary: string; warnings: string[] } {
  const { files, obsolete, problems } = addToProject(builds, (path) => readIfPresent(onDisk(path), LIMITS.boardBytes));
  const toDelete = obsolete.map(onDisk);
  replaceFiles(new Map([...files].map(([path, text]) => [onDisk(path), text])));
  for (const path of toDelete) fs.rmSync(path, { force: true });
  const warnings = problems.map((problem) =>
    describeProblem({ ...problem, file: problem.file === undefined ? undefined : join(folder, problem.file) }),
  );
  if (files.size === 0) return { summary: `KiCad project ${folder}: nothing to change.`, warnings };
  const reopen = [...files.keys()].some((path) => path.endsWith("-lib-table")) ? " Reopen it if it is open." : "";
  return { summary: `KiCad project ${folder}: wrote ${[...files.keys()].join(", ")}.${reopen}`, warnings };
}

/** All are written beside their places before any is renamed, so a full disk changes none and a kill cuts none short. */
function replaceFiles(files: ReadonlyMap<string, string>): void {
  const moves: { readonly from: string; readonly to: string }[] = [];
  let current = "";
  try {
    for (const [path, text] of files) {
      current = path;
      const exists = fs.existsSync(path);
      // A table may be a link to one that several projects share, and has to stay one.
      const to = exists ? fs.realpathSync(path) : path;
      const from = join(dirname(to), `.${basename(to)}.tapersmith-${process.pid}`);
      if (exists) fs.accessSync(to, fs.constants.W_OK);
      fs.mkdirSync(dirname(to), { recursive: true });
      moves.push({ from, to });
      fs.writeFileSync(from, text);
      if (exists) fs.chmodSync(from, fs.statSync(to).mode);
    }
    for (const { from, to } of moves) {
      current = to;
      fs.renameSync(from, to);
    }
  } catch (error) {
    for (const { from } of moves) fs.rmSync(from, { force: true });
    throw new Error(`Cannot write ${current}: ${reasonOf(error)}`);
  }
}

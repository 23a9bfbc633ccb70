import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { inject } from "vitest";
import { ROOT } from "../support/command.js";

const done = new Set<string>();

/** The folder where these scripts lie ready for Node, as NAME.js. It goes when the run ends. */
export function bundled(...sources: string[]): string {
  const outdir = join(inject("bundle").folder, basename(sources[0], ".ts"));
  if (done.has(outdir)) return outdir;
  const entryPoints = sources.map((source) => ({ in: join(ROOT, source), out: basename(source, ".ts") }));
  buildSync({ entryPoints, outdir, bundle: true, splitting: true, format: "esm", platform: "node" });
  writeFileSync(join(outdir, "package.json"), '{ "type": "module" }');
  done.add(outdir);
  return outdir;
}

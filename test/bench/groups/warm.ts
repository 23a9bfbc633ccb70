import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import type * as Library from "../../../src/index.js";
import { type Bench, type Figure, medianSeconds, ROOT, secondsFor } from "../bench.js";

/** Node is still compiling during the first builds of a process. */
const WARMING_BUILDS = 10;
const BUILDS_A_ROUND = 5;

/** Microstrip to coplanar stripline in a process that has built others before, as in a sweep or the designer. */
export async function* measure(bench: Bench): AsyncIterable<Figure> {
  bench.useCores(1);
  const { buildTransition } = await bundledLibrary(bench.folder);
  const template = readFileSync(join(ROOT, "templates", "msl-cps.yaml"), "utf8");
  // No substrate comes twice, so that nothing can be answered from memory.
  let mils = 20;
  const secondsEach = (mask: string, builds: number): number =>
    secondsFor(() => {
      for (let i = 0; i < builds; i++) {
        mils += 0.001;
        buildTransition(`${template.replace("height: 20mil", `height: ${mils.toFixed(3)}mil`)}\nmask: ${mask}\n`);
      }
    }) / builds;
  for (const mask of ["open", "covered"]) secondsEach(mask, WARMING_BUILDS);
  const [atlc, open, covered] = medianSeconds(
    bench.atlc,
    () => secondsEach("open", BUILDS_A_ROUND),
    () => secondsEach("covered", BUILDS_A_ROUND),
  );
  yield { what: "atlc, one stripline", value: atlc, unit: "s" };
  yield { what: "warm build of msl to cps", value: 1e3 * open, unit: "ms" };
  yield { what: "its time over atlc's", value: open / atlc, unit: "times", atMost: 0.07 };
  yield { what: "the same under solder mask", value: 1e3 * covered, unit: "ms" };
  yield { what: "its time over atlc's", value: covered / atlc, unit: "times", atMost: 0.15 };
}

/** Run from its sources, the library would pay for tsx naming each closure as it is made, which no user does. */
function bundledLibrary(folder: string): Promise<typeof Library> {
  const outfile = join(folder, "library.mjs");
  buildSync({ entryPoints: [join(ROOT, "src", "index.ts")], outfile, bundle: true, format: "esm" });
  return import(pathToFileURL(outfile).href);
}

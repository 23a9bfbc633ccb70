import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, type Figure, medianSeconds, ROOT } from "../bench.js";

/** A whole `build` of microstrip to coplanar stripline from a cold start, and how it grows with the taper's length. */
export function* measure(bench: Bench): Iterable<Figure> {
  bench.useCores(1);
  let runs = 0;
  let megabytes = 0;
  const build = (design: string): number => {
    const cost = bench.tapersmith(["build", design, "-o", `build-${runs++}`]);
    megabytes = Math.max(megabytes, cost.megabytes);
    return cost.seconds;
  };
  const [atlc, cold] = medianSeconds(bench.atlc, () => build(join(ROOT, "templates", "msl-cps.yaml")));
  yield { what: "atlc, one stripline", value: atlc, unit: "s" };
  yield { what: "cold build of msl to cps", value: cold, unit: "s" };
  yield { what: "its time over atlc's", value: cold / atlc, unit: "times", atMost: 1 };
  yield { what: "its peak memory", value: megabytes, unit: "MB", atMost: 300 };

  const buildOfLength = (length: string): number => {
    const substrate = { material: "RO4003C", height: "20mil" };
    const design = { substrate, from: "msl:50", to: "cps:110", band: "6GHz:20GHz", taper: { length } };
    writeFileSync(join(bench.folder, "taper.json"), JSON.stringify(design));
    return build("taper.json");
  };
  const [short, long] = medianSeconds(
    () => buildOfLength("20mm"),
    () => buildOfLength("200mm"),
  );
  yield { what: "a 200 mm taper's time over a 20 mm one's", value: long / short, unit: "times", atMost: 10 };
}

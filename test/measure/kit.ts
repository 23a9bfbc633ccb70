/** scikit-rf's made-up kit of test/network/kit, as a measurement. */
import { existsSync } from "node:fs";
import { DesignError, measure } from "../../src/index.js";
import { KIT, kitFile } from "../network/kit.js";

export const lineOf = (length: number, stated = length) => ({ file: `line-${length}mm.s2p`, length: `${stated}mm` });

/** It starts 8 % off in permittivity, and at two thirds of the loss. */
export const RAW_KIT = {
  name: "kit",
  substrate: { er: 3.4, lossTangent: 0.008, height: "0.508mm", copper: "0um", frequency: "10GHz" },
  line: "msl:1.1mm",
  lines: KIT.lengths.map((length) => lineOf(length)),
  reflect: { file: "short.s2p", type: "short", offset: "0.4mm" },
  switchTerms: { forward: "forward.s1p", reverse: "reverse.s1p" },
  devices: ["device.s2p"],
};

/** `keys` replace those of `RAW_KIT`, and `files` those of the kit. */
export function measureKit(keys: object = {}, files: Record<string, string> = {}) {
  const readFile = (path: string) =>
    files[path] ?? (existsSync(new URL(`../network/kit/${path}`, import.meta.url)) ? kitFile(path) : undefined);
  return measure({ ...RAW_KIT, ...keys }, { readFile });
}

/** Each problem as `field: message`. */
export function refusalOfKit(keys: object, files: Record<string, string> = {}): string {
  try {
    return `accepted, with ${JSON.stringify(measureKit(keys, files).warnings)}`;
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    return error.problems
      .map(({ field, file, line, message }) => `${field ?? `${file}:${line}`}: ${message}`)
      .join("\n");
  }
}

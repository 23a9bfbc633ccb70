import type { Figures } from "../../src/simulate/comparison.js";
import { GREATEST_INSERTION_LOSS_DB, GREATEST_INVERSION_ERROR_DEGREES, GROUPS, PLAIN_LINES } from "./cases.js";

/** What one lossless run found, in mm, Hz, ohms and dB. */
export interface RunFigures extends Figures {
  readonly name: string;
  readonly route: readonly string[];
  readonly ohms: readonly [number, number];
  readonly substrate: string;
  readonly band: readonly [number, number];
  /** Of one transition, or of the plain line. */
  readonly length: number;
  readonly predictedReturnLossDb: number;
  readonly line: { readonly solved: number; readonly simulated: number };
  readonly cells: number;
  readonly tailDb: number;
}

/** docs/gallery.json. */
export interface SetFigures {
  readonly pairs: readonly RunFigures[];
  readonly halved: readonly RunFigures[];
  readonly plainLines: readonly RunFigures[];
  /** The least and the greatest phase of the inverter against the plain transition, in the band. */
  readonly inversionDegrees: readonly [number, number];
}

/** Every figure that misses its limit, and every case that has no figures. */
export function missesIn({ pairs, plainLines, inversionDegrees }: SetFigures): string[] {
  const runs = [...GROUPS.flatMap((group) => group.cases), ...PLAIN_LINES].flatMap(({ name, leastReturnLossDb }) => {
    const run = [...pairs, ...plainLines].find((figures) => figures.name === name);
    if (run === undefined) return [`${name}: not run`];
    return [
      ...(run.returnLossDb >= leastReturnLossDb
        ? []
        : [`${name}: return loss ${run.returnLossDb} dB, under ${leastReturnLossDb} dB`]),
      ...(run.insertionLossDb < GREATEST_INSERTION_LOSS_DB
        ? []
        : [`${name}: insertion loss ${run.insertionLossDb} dB`]),
    ];
  });
  const inverts = inversionDegrees.every((degrees) => Math.abs(degrees - 180) <= GREATEST_INVERSION_ERROR_DEGREES);
  return [...runs, ...(inverts ? [] : [`the inverter turns the phase by ${inversionDegrees.join("° to ")}°`])];
}

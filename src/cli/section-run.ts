import { solveSections } from "../api/calculators.js";
import { LIMITS } from "../design/limits.js";
import { nameOfInput, readInput } from "./input-files.js";
import type { SectionFlags } from "./section.js";
import { print, printJson, table } from "./terminal.js";

export function runSection(file: string, { engine, json }: SectionFlags): void {
  const results = solveSections(readInput(file, LIMITS.sectionsFileBytes), { engine, file: nameOfInput(file) });
  const rows = results.map(({ impedance, effectivePermittivity }, index) => [
    String(index),
    `${impedance.toFixed(2)} Ω`,
    effectivePermittivity.toFixed(4),
  ]);
  if (json) printJson(results);
  else print(table([["section", "impedance", "effective permittivity"], ...rows]));
}

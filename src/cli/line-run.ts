import { type Line, solveLine } from "../api/calculators.js";
import { LIGHT_SPEED_MM_PER_S } from "../section/constants.js";
import { LINE_NAMES } from "../section/lines.js";
import type { LineFlags } from "./line.js";
import { note, print, printJson, table, warn } from "./terminal.js";

const MM_PER_MIL = 0.0254;

export function runLine(type: string, { engine, json, ...input }: LineFlags): void {
  const line = solveLine({ ...input, line: type }, { engine });
  for (const text of line.notes) note(text);
  for (const text of line.warnings) warn(text);
  if (json) printJson(line);
  else print(`${LINE_NAMES[line.line]}\n${table(rowsOf(line), "  ")}`);
}

function rowsOf({ impedance, width, gap, effectivePermittivity }: Line): string[][] {
  const lengthText = (mm: number): string => `${mm.toFixed(4)} mm (${(mm / MM_PER_MIL).toFixed(2)} mil)`;
  return [
    ["impedance", `${impedance.toFixed(2)} Ω`],
    ["width", lengthText(width)],
    ...(gap === undefined ? [] : [["gap", lengthText(gap)]]),
    ["effective permittivity", effectivePermittivity.toFixed(4)],
    ["delay", `${((1e12 * Math.sqrt(effectivePermittivity)) / LIGHT_SPEED_MM_PER_S).toFixed(3)} ps/mm`],
  ];
}

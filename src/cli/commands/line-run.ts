import { type Line, solveLine } from "../../api/calculators.js";
import { LIGHT_SPEED_MM_PER_S } from "../../base/constants.js";
import type { Engine } from "../../design/design.js";
import type { LineInput } from "../../input/read/read-line.js";
import { LINES } from "../../lines/lines.js";
import { note, print, printJson, table, warn } from "../io/terminal.js";

export interface LineFlags extends Omit<LineInput, "line"> {
  readonly engine: Engine;
  readonly json?: boolean;
}

const MM_PER_MIL = 0.0254;

export function runLine(type: string, { engine, json, ...input }: LineFlags): void {
  const line = solveLine({ ...input, line: type }, { engine });
  for (const text of line.notes) note(text);
  for (const text of line.warnings) warn(text);
  if (json) printJson(line);
  else print(`${LINES[line.line].name}\n${table(rowsOf(line), "  ")}`);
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

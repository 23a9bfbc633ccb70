import { type Line, solveLine } from "../../api/calculators.js";
import { LIGHT_SPEED_MM_PER_S } from "../../base/constants.js";
import { hertzText } from "../../base/quantities.js";
import type { Engine } from "../../design/design.js";
import type { LineInput } from "../../input/read/read-line.js";
import { LINES } from "../../lines/lines.js";
import { readBoardFile } from "../io/input-files.js";
import { note, print, printJson, table, warn } from "../io/terminal.js";

export interface LineFlags extends Omit<LineInput, "line"> {
  readonly engine: Engine;
  readonly json?: boolean;
}

const MM_PER_MIL = 0.0254;

export function runLine(type: string, { engine, json, ...input }: LineFlags): void {
  const line = solveLine({ ...input, line: type }, { engine, readFile: readBoardFile });
  for (const text of line.notes) note(text);
  for (const text of line.warnings) warn(text);
  if (json) printJson(line);
  else print(`${LINES[line.line].name}\n${table(rowsOf(line), "  ")}`);
}

function rowsOf(line: Line): string[][] {
  const { impedance, width, gap, effectivePermittivity, frequency } = line;
  const at = frequency === undefined ? "" : ` at ${hertzText(frequency)}`;
  const lengthText = (mm: number): string => `${mm.toFixed(4)} mm (${(mm / MM_PER_MIL).toFixed(2)} mil)`;
  return [
    ["impedance", `${impedance.toFixed(2)} Ω`],
    ["width", lengthText(width)],
    ...(gap === undefined ? [] : [["gap", lengthText(gap)]]),
    ["effective permittivity", effectivePermittivity.toFixed(4) + at],
    ["delay", `${((1e12 * Math.sqrt(effectivePermittivity)) / LIGHT_SPEED_MM_PER_S).toFixed(3)} ps/mm`],
    ...lossRows(line),
  ];
}

function lossRows({ lossDbPerMm, conductorLossDbPerMm = 0, dielectricLossDbPerMm = 0 }: Line): string[][] {
  if (lossDbPerMm === undefined) return [];
  const perMm = (decibels: number): string => `${Number(decibels.toPrecision(3))} dB/mm`;
  return [
    ["loss", perMm(lossDbPerMm)],
    ["  in the metal", perMm(conductorLossDbPerMm)],
    ["  in the dielectric", perMm(dielectricLossDbPerMm)],
  ];
}

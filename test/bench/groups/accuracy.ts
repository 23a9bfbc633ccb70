import { solveConformal } from "../../../src/section/conformal/solve.js";
import { solveField } from "../../../src/section/field/solve.js";
import { sectionOfModel } from "../../../src/section/models.js";
import { BOARDS, FINITE_VOLUMES } from "../../section/field/boards.js";
import { EXACT_LINES, THICK_STRIPLINES } from "../../section/field/exact.js";
import { percentOff, REFERENCE_SECTIONS } from "../../section/reference.js";
import type { Figure } from "../bench.js";

/** Both engines against values that they did not compute. This is the table of accuracy in docs/method.md. */
export function* measure(): Iterable<Figure> {
  yield* errors(
    "exact thin lines, impedance",
    EXACT_LINES.map((line) => [solveField(line.section).impedance, line.impedance]),
  );
  yield* errors(
    "exact thick stripline, resistance",
    THICK_STRIPLINES.map((line) => [solveField(line.section).resistanceFactorPerMm, line.resistanceFactorPerMm]),
  );
  const sets = {
    "248 sections": REFERENCE_SECTIONS.map(({ section, field }) => [solveField(sectionOfModel(section)), field]),
    "11 boards": FINITE_VOLUMES.map(([name, impedance, effectivePermittivity]) => [
      solveField(BOARDS[name]),
      { impedance, effectivePermittivity },
    ]),
  };
  for (const [name, pairs] of Object.entries(sets)) {
    for (const quantity of ["impedance", "effectivePermittivity"] as const) {
      yield* errors(
        `${name}, ${quantity}`,
        pairs.map(([solved, truth]) => [solved[quantity], truth[quantity]]),
      );
    }
  }
  for (const isSweep of [true, false]) {
    const rows = REFERENCE_SECTIONS.filter(({ group }) => group.startsWith("figure") === isSweep);
    yield* errors(
      `conformal, ${rows.length} ${isSweep ? "of the paper's sweeps" : "real boards"}, impedance`,
      rows.map(({ section, field }) => [solveConformal(section).impedance, field.impedance]),
    );
  }
}

function* errors(what: string, pairs: readonly (readonly [solved: number, truth: number])[]): Iterable<Figure> {
  const percents = pairs.map(([solved, truth]) => percentOff(solved, truth));
  yield { what: `${what}, mean`, value: percents.reduce((sum, each) => sum + each) / percents.length, unit: "%" };
  yield { what: `${what}, worst`, value: Math.max(...percents), unit: "%" };
}

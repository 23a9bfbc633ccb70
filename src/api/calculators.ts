import { DesignError, locate } from "../base/problem.js";
import type { Engine } from "../design/design.js";
import type { LineType } from "../design/line-type.js";
import { type LineInput, readLine } from "../input/read/read-line.js";
import { readSections } from "../input/read/read-sections.js";
import { solveConformal } from "../section/conformal/solve.js";
import type { LineParameters } from "../section/cross-section.js";
import { solveField } from "../section/field/solve.js";
import { type ModelSection, sectionOfModel } from "../section/models.js";
import { calculateLine } from "../synthesis/line.js";

/** A uniform line. Lengths are in mm. */
export interface Line extends LineParameters {
  readonly line: LineType;
  readonly width: number;
  /** For cbcpw, cpw and cps. */
  readonly gap?: number;
  /** What was assumed. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Finds a line's impedance from its width, or its width from an impedance. */
export function solveLine(input: LineInput, { engine = "field" }: { readonly engine?: Engine } = {}): Line {
  const { design, notes, warnings, places } = readLine(input);
  try {
    return { ...calculateLine({ ...design, engine: checked(engine) }, design.from), notes, warnings };
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    // The fields are those of a design file, which the user of a calculator has not seen.
    const { problems } = locate(error, places);
    throw new DesignError(problems.map(({ field, ...rest }) => (rest.flag ? rest : { ...rest, field })));
  }
}

/** Solves each of an array of cross-sections, given as objects or as the JSON of a file. */
export function solveSections(
  source: readonly ModelSection[] | string | Uint8Array,
  { engine = "field", file }: { readonly engine?: Engine; readonly file?: string } = {},
): LineParameters[] {
  const solve = checked(engine) === "conformal" ? solveConformal : solveModel;
  return readSections(source, { file }).map((section, index) => {
    try {
      const { impedance, effectivePermittivity } = solve(section);
      return { impedance, effectivePermittivity };
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      throw new DesignError(error.problems.map((problem) => ({ ...problem, file, field: `[${index}]` })));
    }
  });
}

function solveModel(section: ModelSection): LineParameters {
  return solveField(sectionOfModel(section));
}

/** A caller without types must not get one engine for a misspelling of the other. */
function checked(engine: Engine): Engine {
  if (engine === "field" || engine === "conformal") return engine;
  throw new DesignError({ field: "engine", message: `unknown engine "${engine}". Choose from field or conformal.` });
}

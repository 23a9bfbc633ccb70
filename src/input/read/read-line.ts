import { DesignError, type Places, type Problem } from "../../base/problem.js";
import { findName } from "../../base/vocabulary.js";
import { LINE_SPELLINGS, LINES } from "../../lines/lines.js";
import { type DesignReading, readDesign } from "./read-design.js";

/** One line on its own, as the flags of `tapersmith line` give it. Lengths carry their unit. */
export interface LineInput {
  readonly line: string;
  readonly material?: string;
  readonly er?: number | string;
  readonly lossTangent?: number | string;
  readonly height?: string;
  readonly copper?: string;
  /** The dielectric above an sl strip. For ssl it is both air gaps, unless `above` or `below` gives one. */
  readonly cover?: string;
  readonly above?: string;
  readonly below?: string;
  /** The width of an ssl line's housing. */
  readonly cavity?: string;
  readonly gap?: string;
  readonly width?: string;
  readonly impedance?: number | string;
  /** "open" or "covered". */
  readonly mask?: string;
}

const FIELDS: Readonly<Record<keyof LineInput, string>> = {
  line: "from.line",
  material: "substrate.material",
  er: "substrate.er",
  lossTangent: "substrate.lossTangent",
  height: "substrate.height",
  copper: "substrate.copper",
  cover: "substrate.cover",
  above: "housing.above",
  below: "housing.below",
  cavity: "housing.width",
  gap: "from.gap",
  width: "from.width",
  impedance: "from.impedance",
  mask: "mask",
};

/** A Design needs these, but the calculator is quasi-static and lossless. */
const UNUSED = { to: "msl:50", band: "1GHz:2GHz", substrate: { lossTangent: 0 } };

/** A design whose two ports are both the line. Problems and warnings name the flags. */
export function readLine(input: LineInput): DesignReading {
  const keys = Object.keys(FIELDS) as (keyof LineInput)[];
  const line = findName(String(input.line), LINE_SPELLINGS);
  const suspended = line !== undefined && LINES[line].housed;
  const suppliers = keys.map((key) => {
    const coverStandsIn = suspended && (key === "above" || key === "below") && input[key] === undefined;
    return { field: FIELDS[key], key: coverStandsIn && input.cover !== undefined ? "cover" : key } as const;
  });
  const places: Places = Object.fromEntries(suppliers.map(({ field, key }) => [field, { flag: flagOf(key) }]));
  const overrides = Object.fromEntries(suppliers.map(({ field, key }) => [field, input[key]?.toString()]));
  try {
    const { design, warnings, notes } = readDesign(UNUSED, { overrides });
    return {
      design: { ...design, name: design.from.line, to: design.from },
      warnings: warnings.map((warning) => warning.replace(/^[\w.]+/, (field) => places[field]?.flag ?? field)),
      notes,
      places,
    };
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    const problems = error.problems.map((problem) => inFlagTerms(problem, places));
    throw new DesignError([...new Map(problems.map((one) => [`${one.flag} ${one.message}`, one])).values()]);
  }
}

function flagOf(key: keyof LineInput): string {
  return key === "line" ? "TYPE" : `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

function inFlagTerms({ field = "", message }: Problem, places: Places): Problem {
  if (field === "housing") {
    return { flag: "--cover", message: "missing. ssl needs its air gaps: --cover for both, or --above and --below." };
  }
  if (field === "substrate.material" && message.startsWith("missing")) {
    return { flag: "--er", message: "missing. Give the permittivity, such as 3.55, or a laminate with --material." };
  }
  return { ...(places[field] ?? places[field.split(".")[0]] ?? { field }), message };
}

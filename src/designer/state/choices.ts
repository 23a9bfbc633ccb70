// What one choice in the form does to the design file, so that it leaves a design that can be built.

import { findName } from "../../base/vocabulary.js";
import type { LineType } from "../../design/line-type.js";
import { LINE_SPELLINGS, LINES } from "../../lines/lines.js";
import type { Edits, Values } from "./design-text.js";

export type End = "from" | "to";

const LAMINATE_KEYS = ["material", "er", "lossTangent", "height", "copper", "cover"];
const LAYER_PATHS = ["substrate.reference", "substrate.stripline", ...["from", "to"].flatMap(layerPathsOf)];
const USUAL_AIR_GAP = "1mm";

export function lineAt(end: End, values: Values): LineType | undefined {
  return findName(values.get(`${end}.line`) ?? "", LINE_SPELLINGS);
}

/** An impedance that a line of this kind reaches on most boards with ordinary gaps. Our own round figures. */
export function usualOhms(line: LineType): number {
  const { balanced, uniplanar, housed, invertible } = LINES[line];
  if (uniplanar) return balanced ? 110 : 70;
  if (housed) return 90;
  return balanced && !invertible ? 100 : 50;
}

/** An impedance that the user chose carries over. Widths, gaps and layers belong to the line that they were given for. */
export function chooseLine(end: End, line: LineType, values: Values): Edits {
  const before = lineAt(end, values);
  const ohms = values.get(`${end}.impedance`);
  const isChosen = ohms !== undefined && before !== undefined && ohms !== String(usualOhms(before));
  const other = lineAt(end === "from" ? "to" : "from", values);
  const canInvert = LINES[line].invertible || (other !== undefined && LINES[other].invertible);
  return {
    ...without([...values.keys()].filter((path) => path.startsWith(`${end}.`) && path !== `${end}.line`)),
    [`${end}.line`]: line,
    [`${end}.impedance`]: isChosen ? ohms : String(usualOhms(line)),
    ...needsOf(line, values),
    ...(!canInvert && { invert: undefined }),
  };
}

/** The dielectric over a buried strip and the air round a housed one, where the design does not give them yet. */
export function needsOf(line: LineType, values: Values): Edits {
  const lacksCover = sourceOf(values) === "laminate" && !values.has("substrate.cover");
  const lacksHousing = !values.has("housing.above") && !values.has("housing.below");
  return {
    ...(LINES[line].buried && lacksCover && { "substrate.cover": values.get("substrate.height") }),
    ...(LINES[line].housed && lacksHousing && { "housing.above": USUAL_AIR_GAP, "housing.below": USUAL_AIR_GAP }),
  };
}

export function swapPorts(values: Values): Edits {
  const moved = (from: End, to: End): [string, string][] =>
    [...values].flatMap(([path, value]) => (path.startsWith(`${from}.`) ? [[path.replace(from, to), value]] : []));
  const swapped = Object.fromEntries([...moved("from", "to"), ...moved("to", "from")]);
  const left = [...values.keys()].filter((path) => /^(from|to)\./.test(path) && !(path in swapped));
  return { ...swapped, ...without(left) };
}

export type Source = "laminate" | "stack" | "board";

export function sourceOf(values: Values): Source {
  if (values.has("substrate.board")) return "board";
  return values.has("substrate.stack") ? "stack" : "laminate";
}

export function chooseLaminate(values: Values): Edits {
  const isBuried = (["from", "to"] as const).some((end) => LINES[lineAt(end, values) ?? "msl"].buried);
  return {
    "substrate.material": "RO4003C",
    "substrate.height": "20mil",
    "substrate.cover": isBuried ? "20mil" : undefined,
    ...without(["substrate.stack", "substrate.board", ...LAYER_PATHS]),
  };
}

export function chooseStack(stack: string): Edits {
  return { "substrate.stack": stack, ...without([...LAMINATE_KEYS, "board"].map((key) => `substrate.${key}`)) };
}

/** The board brings its project's limits too, so a fab that was named for another board goes. */
export function chooseBoard(board: string): Edits {
  const replaced = [...LAMINATE_KEYS, "stack"].map((key) => `substrate.${key}`);
  return { "substrate.board": board, ...without([...replaced, "fab"]) };
}

function layerPathsOf(end: string): string[] {
  return [`${end}.layer`, `${end}.reference`];
}

function without(paths: readonly string[]): Edits {
  return Object.fromEntries(paths.map((path) => [path, undefined]));
}

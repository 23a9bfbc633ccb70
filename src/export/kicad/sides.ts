import { fileNameOf } from "../../base/names.js";
import type { Layout } from "../../layout/layout.js";
import type { Build } from "../../part/part.js";
import type { Stack } from "../../section/stack.js";

/** A part as drawn for one side of the board. */
export interface SidedPart {
  readonly name: string;
  /** For the back, its layers have the names of their opposites. */
  readonly build: Build;
  /** How to get the part onto the other side, where KiCad's flip would spoil it. */
  readonly insteadOfFlipping?: string;
}

/**
 * KiCad 9.0 flips F.Cu and B.Cu but leaves inner copper where it is, with no DRC error, which puts a flipped strip
 * over the wrong plane. A part with inner copper therefore gets a twin that is drawn on the back from the start.
 */
export function sidesOf(build: Build): SidedPart[] {
  const { layout } = build;
  const name = fileNameOf(build.design.name);
  if (!isSymmetric(layout.stack)) return [{ name, build, insteadOfFlipping: "the stack is not symmetric" }];
  if (!hasInnerCopper(layout)) return [{ name, build }];

  const twin = twinNameOf(name);
  const opposites = layout.stack.copper.toReversed();
  const onBack = { ...build, layout: { ...layout, stack: { ...layout.stack, copper: opposites } } };
  return [
    { name, build, insteadOfFlipping: `for the back use ${twin}` },
    { name: twin, build: onBack, insteadOfFlipping: "it is already on the back" },
  ];
}

export function twinNameOf(name: string): string {
  return `${name}_on_B.Cu`;
}

function hasInnerCopper({ copper, stack }: Layout): boolean {
  return copper.some(({ layer }) => layer > 0 && layer < stack.copper.length - 1);
}

/** To 0.5 %, which moves an impedance by about half as much. */
function isSymmetric({ copper, dielectrics }: Stack): boolean {
  const sheets = dielectrics.flat();
  const mirrors = (values: readonly number[]): boolean =>
    values.every((value, i) => Math.abs(value - values[values.length - 1 - i]) <= 0.005 * value);
  return [
    copper.map((layer) => layer.thickness),
    dielectrics.map((between) => between.length),
    sheets.map((sheet) => sheet.thickness),
    sheets.map((sheet) => sheet.er),
  ].every(mirrors);
}

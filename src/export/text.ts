import { type Stack, sheetBetween } from "../section/stack.js";

/** Plain decimal notation with no trailing zeros, no exponent and no negative zero. */
export function decimal(value: number, places = 6): string {
  const fixed = value.toFixed(places);
  let end = fixed.length;
  if (places > 0) while (fixed[end - 1] === "0") end--;
  const text = fixed.slice(0, fixed[end - 1] === "." ? end - 1 : end);
  return text === "-0" ? "0" : text;
}

/** A user's text with every line break and control character turned into a space. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ");
}

export function linesToText(lines: readonly string[]): string {
  return `${lines.join("\n")}\n`;
}

/** The stack from top to bottom, such as `F.Cu 35 um, 0.508 mm er 3.55, B.Cu 35 um`. */
export function describeStack(stack: Stack): string {
  const parts = stack.copper.flatMap(({ name, thickness }, layer) => {
    const copper = `${name} ${decimal(thickness * 1000, 1)} um`;
    if (layer === stack.copper.length - 1) return [copper];
    const sheet = sheetBetween(stack, layer, layer + 1);
    return [copper, `${decimal(sheet.thickness, 4)} mm er ${decimal(sheet.er, 3)}`];
  });
  return parts.join(", ");
}

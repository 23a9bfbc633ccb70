import { DesignError } from "../../base/problem.js";
import { quoted } from "../../base/wording.js";
import { splitQuantity } from "./numbers.js";

/** Spaces or a sign in front of a number, but not a decimal comma. */
const BEFORE_NUMBER = /(?<![\s@=,])[\s@=,]+(?=[\d.])(?<!\d,)/;

/** `msl`, `msl:50`, `msl 50 ohm`, `msl:1.1mm` for a width, or `cps:120:0.2mm` with a gap. */
export function expandPort(text: string): Record<string, string> {
  const [line, size, gap, ...rest] = text.split(text.includes(":") ? ":" : BEFORE_NUMBER);
  if (rest.length > 0) {
    throw new DesignError({ message: `${quoted(text)} has too many parts. Write it like msl:50 or cps:120:0.2mm.` });
  }
  const isWidth = size !== undefined && /^(?!ohm|r$)[a-zμ"']/.test(splitQuantity(size)?.unit ?? "");
  return {
    line,
    ...(size === undefined ? {} : { [isWidth ? "width" : "impedance"]: size }),
    ...(gap === undefined ? {} : { gap }),
  };
}

/** `6GHz:20GHz`, `6-20 GHz`, `DC to 20 GHz`, or one frequency, which stands as the upper edge. */
export function expandBand(text: string): Record<string, string> {
  const edges = text.split(/:|\.{2,}|…|\bto\b|(?<!^|\de)[-–—~]/i).map((edge) => edge.trim());
  if (edges.length > 2) {
    throw new DesignError({ message: `${quoted(text)} has too many parts. Write it like 6GHz:20GHz.` });
  }
  const [low, high] = withSharedUnit(edges);
  return high === undefined ? { high: low } : { low, high };
}

/** In `6 to 20 GHz` the last unit serves for every number that has none. */
export function withSharedUnit(parts: readonly string[]): string[] {
  const unit = typedUnitOf(parts.at(-1) ?? "");
  return parts.map((part) => (/^[+-]?[\d.,]+$/.test(part) ? part + unit : part));
}

/** The unit at the end of a value, in the user's own spelling. Empty when there is none. */
export function typedUnitOf(text: string): string {
  return /(?<![\p{L}"])[\p{L}"]+$/u.exec(text)?.[0] ?? "";
}

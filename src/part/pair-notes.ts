import { LINES } from "../lines/lines.js";
import type { Port } from "../transition/solved-transition.js";

/** A pair on a board usually carries a bias, which a transformer would block and a tapered balun shorts. */
export function pairNotes(ports: readonly Port[]): string[] {
  const lines = ports.map(({ line }) => LINES[line]);
  const pair = lines.findIndex(({ coupled }) => coupled);
  if (pair < 0 || lines[1 - pair].balanced) return [];
  return [
    `A tapered balun ties one leg of the pair to ground at DC, and the other to port ${2 - pair}. ` +
      "If the pair carries a bias, put a DC block in each leg.",
  ];
}

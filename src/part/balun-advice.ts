import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import { LIMITS } from "../base/limits.js";
import { hertzText, mm } from "../base/quantities.js";
import { LINES } from "../lines/lines.js";
import type { FrequencyRange } from "../network/two-port.js";
import type { SolvedTransition } from "../transition/solved-transition.js";

/**
 * A tapered balun only turns the common mode away where it is a good part of a wavelength long. The usual rule is a
 * quarter to a half; under this it is two wires with one tied to ground.
 */
const LEAST_WAVELENGTHS = 1 / 8;

/** Equal impedances let a taper be of any length, so nothing else stops a balun from being far too short. */
export function balunAdvice({ ports, length }: SolvedTransition, band: FrequencyRange): string[] {
  const [from, to] = ports.map(({ line }) => LINES[line].balanced);
  if (from === to) return [];
  const index = Math.sqrt((ports[0].effectivePermittivity + ports[1].effectivePermittivity) / 2);
  const wavelength = LIGHT_SPEED_MM_PER_S / band.low / index;
  if (length >= LEAST_WAVELENGTHS * wavelength) return [];
  const balancedFrom = (LEAST_WAVELENGTHS * LIGHT_SPEED_MM_PER_S) / length / index;
  const needed = Math.ceil(LEAST_WAVELENGTHS * wavelength);
  const finding =
    band.low === 0
      ? "a tapered balun ties one strip to ground at DC, so it does not balance the low end of this band"
      : `at ${mm(length)} the balun is far too short to balance anything at ${hertzText(band.low)}`;
  const longer = needed <= LIMITS.lengthMm ? `Set taper.length to ${needed}mm or more, or use` : "Use";
  return [`${finding}. It starts to work near ${hertzText(balancedFrom)}. ${longer} a transformer`];
}

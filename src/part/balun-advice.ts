import { estimateBalance } from "../balun/estimate.js";
import { balunProfileOf } from "../balun/profile.js";
import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import { LIMITS } from "../base/limits.js";
import { DesignError, orError } from "../base/problem.js";
import { hertzText, mm } from "../base/quantities.js";
import type { Design } from "../design/design.js";
import { LINES } from "../lines/lines.js";
import type { FrequencyRange } from "../network/two-port.js";
import type { SolvedTransition } from "../transition/solved-transition.js";
import { solveOneWay } from "./solve.js";
import { NEGLIGIBLE_DB } from "./verdict.js";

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

/** Where the estimate is under what was asked, with the change that was solved and reaches it. */
export function balanceAdvice(oneWay: SolvedTransition, design: Design, band: FrequencyRange): string[] {
  const { taper, size, substrate } = design;
  const balanceOf = (part: SolvedTransition): number => {
    const stations = balunProfileOf(part, substrate.stack);
    return stations ? estimateBalance(stations, band) : Infinity;
  };
  if (taper.balanceDb === undefined) return [];
  const [found, least] = [balanceOf(oneWay), taper.balanceDb - NEGLIGIBLE_DB];
  if (found >= least) return [];
  const finding = `the estimated balance is ${found.toFixed(1)} dB, short of the ${taper.balanceDb} dB asked for`;
  const unlimited = { taper: { ...taper, length: undefined }, size: size && { ...size, maxLength: undefined } };
  const free = orError(() => solveOneWay({ ...design, ...unlimited, band }));
  if (free instanceof DesignError || balanceOf(free) < least) return [finding];
  const whole = Math.ceil(10 * free.length) / 10;
  const changes = [
    design.band.low === undefined && `set band.low to ${hertzText(band.low)}`,
    taper.length !== undefined && "leave taper.length out",
    whole > (size?.maxLength ?? Infinity) && `raise size.maxLength to ${mm(whole)}`,
  ].filter(Boolean);
  const length = taper.length === undefined ? "" : `, which makes the part ${mm(whole)} long`;
  return [changes.length > 0 ? `${finding}. To meet it, ${changes.join(" and ")}${length}` : finding];
}

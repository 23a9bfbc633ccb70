import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import { mix } from "../base/interpolate.js";
import type { FrequencyRange } from "../network/two-port.js";
import { type Balun, balunOf, commonShareAt, radiationAt } from "./common-mode.js";
import type { Station } from "./profile.js";

/** In dB. */
export interface BalunFigures {
  /** The differential over the common-mode current at the balanced port. */
  readonly balanceDb: number;
  /** What one transition loses to radiation and to the common mode, beside its insertion loss. */
  readonly radiationDb: number;
  /** The same for a back-to-back pair. It is not twice as much, since the two halves interfere. */
  readonly pairRadiationDb: number;
}

/** Each figure at its worst in the band, and the curves. */
export interface BalunEstimate extends BalunFigures {
  readonly points: readonly (BalunFigures & { readonly frequency: number })[];
}

/** Factors on the lone wire's common-mode current and on what it radiates. */
export interface Gains {
  readonly current: number;
  readonly single: number;
  readonly pair: number;
}

/**
 * The wire leaves out the laminate, and what the edges of the planes send back. These make up for that on average:
 * `npm run balun-fit` finds them from the baluns of the full-wave set that are not held out.
 */
export const GAINS: Gains = { current: 1.42, single: 1.7, pair: 1.8 };

/** The most that the estimate is off openEMS for any balun of that set, held out or not. `npm run balun-fit` gives it. */
export const ESTIMATE_ERROR_DB = { balance: 4, pairRadiation: 0.25 } as const;

/** No etch is even enough for more. */
const BEST_BALANCE_DB = 60;
/** The figures ripple with the balun's length in radians. */
const FREQUENCIES = { least: 9, perRadian: 2, most: 41 } as const;
/** A band from DC is judged from this share of its top, as a simulation is. */
const LOWEST_SHARE = 1 / 100;

/** `stations` are those of `balunProfileOf`. */
export function estimateBalun(stations: readonly Station[], band: FrequencyRange, gains = GAINS): BalunEstimate {
  const balun = balunOf(stations);
  const points = frequenciesFor(balun, band).map((frequency) => {
    const { single, pair } = radiationAt(balun, frequency);
    return {
      frequency,
      balanceDb: balanceDbAt(balun, frequency, gains),
      radiationDb: lossDbOf(gains.single * single),
      pairRadiationDb: lossDbOf(gains.pair * pair),
    };
  });
  return {
    balanceDb: Math.min(...points.map(({ balanceDb }) => balanceDb)),
    radiationDb: Math.max(...points.map(({ radiationDb }) => radiationDb)),
    pairRadiationDb: Math.max(...points.map(({ pairRadiationDb }) => pairRadiationDb)),
    points,
  };
}

/** The estimate's `balanceDb` alone, which costs far less. */
export function estimateBalance(stations: readonly Station[], band: FrequencyRange): number {
  const balun = balunOf(stations);
  return Math.min(...frequenciesFor(balun, band).map((frequency) => balanceDbAt(balun, frequency, GAINS)));
}

function balanceDbAt(balun: Balun, frequency: number, gains: Gains): number {
  return Math.min(BEST_BALANCE_DB, -20 * Math.log10(gains.current * commonShareAt(balun, frequency)));
}

/** The share is reckoned from a wave that loses nothing on its way, so it is taken as an exponent. */
function lossDbOf(share: number): number {
  return 10 * Math.LOG10E * share;
}

function frequenciesFor({ length }: Balun, { low, high }: FrequencyRange): number[] {
  const from = low > 0 ? low : LOWEST_SHARE * high;
  if (from === high) return [high];
  const radians = (2 * Math.PI * (high - from) * length) / LIGHT_SPEED_MM_PER_S;
  const count = Math.min(FREQUENCIES.most, FREQUENCIES.least + Math.ceil(FREQUENCIES.perRadian * radians));
  return Array.from({ length: count }, (_, i) => mix(from, high, i / (count - 1)));
}

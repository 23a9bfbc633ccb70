import type { Complex } from "./complex.js";
import { decibels } from "./complex.js";

export interface ResponsePoint {
  /** Hz. */
  readonly frequency: number;
  readonly s11: Complex;
  readonly s21: Complex;
  readonly s12: Complex;
  readonly s22: Complex;
}

/** Two-port S-parameters in rising frequency, each port referred to its own real impedance. */
export interface Response {
  readonly referenceOhms: readonly [number, number];
  readonly points: readonly ResponsePoint[];
}

/** Hz. */
export interface FrequencyRange {
  readonly low: number;
  readonly high: number;
}

/** What a perfect match is reported as. */
const BEST_RETURN_LOSS_DB = 100;

/** The least return loss at either port and the greatest insertion loss, among the points in the band. */
export function worstInBand(
  response: Response,
  band: FrequencyRange,
): { returnLossDb: number; insertionLossDb: number } {
  let [returnLossDb, insertionLossDb] = [BEST_RETURN_LOSS_DB, 0];
  for (const { frequency, s11, s21, s22 } of response.points) {
    if (frequency < band.low * (1 - 1e-9) || frequency > band.high * (1 + 1e-9)) continue;
    returnLossDb = Math.min(returnLossDb, -decibels(s11), -decibels(s22));
    insertionLossDb = Math.max(insertionLossDb, -decibels(s21));
  }
  return { returnLossDb, insertionLossDb };
}

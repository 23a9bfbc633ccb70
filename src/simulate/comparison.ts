import { hertzText } from "../base/quantities.js";
import { decibels, power } from "../network/complex.js";
import type { Response, ResponsePoint } from "../network/two-port.js";
import { worstInBand } from "../network/two-port.js";
import { responseAt } from "../response/response.js";
import { leadOf } from "../transition/compose.js";
import type { FullWave } from "./full-wave.js";
import type { Simulation } from "./simulation.js";

/** The worst figures of a pair in its band. */
export interface Figures {
  readonly returnLossDb: number;
  readonly insertionLossDb: number;
}

/** A full-wave result beside the prediction for the same pair, with the same losses. In Hz, mm and ohms. */
export interface Comparison {
  readonly length: number;
  readonly band: { readonly low: number; readonly high: number };
  readonly lossless: boolean;
  readonly fullWave: Figures;
  readonly predicted: Figures;
  /** Where the full-wave return loss is least. */
  readonly worstFrequency: number;
  /** Port 1's line by the field solver and by the model's probes. They differ by the error of the mesh. */
  readonly line: { readonly solved: number; readonly simulated: number };
  readonly tailDb: number;
  readonly warnings: readonly string[];
}

/** A tail this strong moves a return loss of 20 dB by about 1 dB. */
const LOUDEST_TAIL_DB = -45;
const GREATEST_LINE_ERROR = 0.03;
const GREATEST_POWER = 1.02;

export function comparisonOf({ pair, model }: Simulation, result: FullWave, predicted: Response): Comparison {
  const { band, transition } = pair;
  const inBand = result.response.points.filter(({ frequency }) => band.low <= frequency && frequency <= band.high);
  const worst = inBand.reduce((most, point) => (decibels(point.s11) > decibels(most.s11) ? point : most));
  const line = { solved: leadOf(transition, 0).slices[0].impedance, simulated: result.lineOhms };
  return {
    length: transition.length,
    band,
    lossless: model.settings.lossless,
    fullWave: worstInBand(result.response, band),
    predicted: worstInBand(predicted, band),
    worstFrequency: worst.frequency,
    line,
    tailDb: result.tailDb,
    warnings: doubtsOn(result, inBand, line.simulated / line.solved - 1),
  };
}

/** The prediction at the frequencies of a result. */
export function predictionFor({ pair, model }: Simulation, { response }: FullWave): Response {
  const frequencies = response.points.map(({ frequency }) => frequency);
  return responseAt(pair.transition, pair.design, frequencies, model.settings.lossless ? "lossless" : "full");
}

function doubtsOn({ tailDb }: FullWave, inBand: readonly ResponsePoint[], lineError: number): string[] {
  const active = inBand.find(({ s11, s21 }) => power(s11) + power(s21) > GREATEST_POWER);
  return [
    tailDb > LOUDEST_TAIL_DB &&
      `the pair still rang at ${tailDb.toFixed(0)} dB when the run ended, so a resonance may be sharper than it looks; raise --duration`,
    Math.abs(lineError) > GREATEST_LINE_ERROR &&
      `the model's port line is ${(100 * Math.abs(lineError)).toFixed(1)} % off the solved impedance; raise --fineness`,
    active !== undefined &&
      `more power leaves than enters at ${hertzText(active.frequency)}: port 1's line may carry a second mode there, which the probes cannot tell from its own`,
  ].filter((warning) => warning !== false);
}

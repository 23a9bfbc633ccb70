import { complex, times } from "../network/complex.js";
import type { Response, ResponsePoint } from "../network/two-port.js";
import { propagationOf } from "../response/line-loss.js";
import { runsOf } from "../transition/compose.js";
import type { Model, Pair } from "./model.js";
import { type Trace, tailOf } from "./probe-file.js";
import { scatteringAt } from "./waves.js";

/** What openEMS found for a pair. Each port is matched by its own line, and labelled with that line's impedance. */
export interface FullWave {
  readonly response: Response;
  /** The ports' line by the probes' voltage and current, at the lowest frequency, where it is still quasi-static. */
  readonly lineOhms: number;
  /** What still rang in the probes as the run ended, against the pulse. */
  readonly tailDb: number;
}

/** A run of T seconds resolves nothing narrower than 1/T. This many points are given in that width. */
const POINTS_PER_RESOLUTION = 12;
const POINTS = { least: 400, leastInBand: 100, most: 4000 } as const;

export function fullWaveOf(pair: Pair, model: Model, traces: readonly (readonly Trace[])[]): FullWave {
  const found = sweepOf(pair, model).map((frequency) => scatteringAt(model, traces, frequency));
  const points = found.map(({ point }) => point);
  const ohms = pair.transition.ports[0].impedance;
  const voltages = traces.map(([voltage]) => voltage);
  return {
    response: { referenceOhms: [ohms, ohms], points: model.settings.lossless ? points : withLoss(points, pair, model) },
    lineOhms: found[0].lineOhms,
    tailDb: 20 * Math.log10(tailOf(voltages, model.seconds)),
  };
}

/** From a fiftieth of the band's top, or the band's foot, to the end of the pulse's spectrum, through both edges. */
function sweepOf({ band }: Pair, { highestHz, seconds }: Model): number[] {
  const count = Math.min(POINTS.most, Math.max(POINTS.least, POINTS_PER_RESOLUTION * seconds * highestHz));
  const stretch = (from: number, to: number, least: number): number[] => {
    const steps = Math.max(least, Math.ceil((count * (to - from)) / highestHz));
    return Array.from({ length: steps + 1 }, (_, i) =>
      i === steps ? to : i === 0 ? from : Math.round(from + ((to - from) * i) / steps),
    );
  };
  const lowest = Math.min(band.low, Math.round(band.high / 50));
  const top = Math.round(highestHz);
  return [
    ...new Set([
      ...stretch(lowest, band.low, 1),
      ...stretch(band.low, band.high, POINTS.leastInBand),
      ...stretch(band.high, top, 1),
    ]),
  ];
}

/**
 * The model's copper is perfect, and its dielectrics lose as much at every frequency as they should at one. What
 * that leaves out is taken from the solved cross-sections and put on the transmission; the reflection is left as it is.
 */
function withLoss(points: readonly ResponsePoint[], { transition, design }: Pair, { lossHz }: Model): ResponsePoint[] {
  const stretches = runsOf(transition).flatMap(({ slices }) =>
    slices.map((slice, i) => {
      const propagation = propagationOf(slice, design.substrate);
      const length = ((slices[i + 1] ?? slice).x - (slices[i - 1] ?? slice).x) / 2;
      return { propagation, length, modelled: propagation(lossHz).shunt };
    }),
  );
  return points.map((point) => {
    const nepers = stretches.reduce((sum, { propagation, length, modelled }) => {
      const { series, shunt } = propagation(point.frequency);
      return sum + (length * (series + shunt - modelled)) / 2;
    }, 0);
    const s21 = times(point.s21, complex(Math.exp(-nepers), 0));
    return { ...point, s21, s12: s21 };
  });
}

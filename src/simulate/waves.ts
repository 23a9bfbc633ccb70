import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import type { Complex } from "../network/complex.js";
import { conjugate, minus, over, plus, polar, power, scaled, squareRoot, times, ZERO } from "../network/complex.js";
import { symmetricPoint } from "../network/symmetric.js";
import type { ResponsePoint } from "../network/two-port.js";
import type { Model } from "./model.js";
import type { Plane } from "./port.js";
import { spectrumAt, type Trace } from "./probe-file.js";

/** The line at one plane and one frequency. */
interface Reading {
  readonly volts: Complex;
  readonly amps: Complex;
}

export interface Scattering {
  readonly point: ResponsePoint;
  /** The ports' line as the probes see it, which the waves are referred to. */
  readonly lineOhms: number;
}

/** The S-parameters between the copper's two ends, from the traces of each probe of each plane. */
export function scatteringAt(model: Model, traces: readonly (readonly Trace[])[], frequency: number): Scattering {
  const { planes, mesh, portLine, seconds } = model;
  const feedCell = mesh.x[1] - mesh.x[0];
  const cellAngle =
    (2 * Math.PI * frequency * Math.sqrt(portLine.effectivePermittivity) * feedCell) / LIGHT_SPEED_MM_PER_S;
  const [outer1, inner1, inner2, outer2] = planes.map((plane, p): Reading => {
    const sumOf = (kind: Plane["probes"][number]["kind"], scale: number): Complex =>
      plane.probes.reduce(
        (sum, probe, n) =>
          probe.kind === kind
            ? plus(sum, scaled(spectrumAt(traces[p][n], frequency, seconds), scale * probe.weight))
            : sum,
        ZERO,
      );
    // The current is the mean of its values half a cell to either side.
    return { volts: sumOf("voltage", 1), amps: sumOf("current", 1 / Math.cos(cellAngle / 2)) };
  });
  const ohms = impedanceOf([
    [outer1, inner1],
    [inner2, outer2],
  ]);
  const rightward = ({ volts, amps }: Reading): Complex => plus(volts, times(ohms, amps));
  const leftward = ({ volts, amps }: Reading): Complex => minus(volts, times(ohms, amps));
  const [in1, out1, in2, out2] = [rightward(inner1), leftward(inner1), leftward(inner2), rightward(inner2)];
  // The pair is its own mirror image, so what the far absorber sends back is only a second, weak excitation.
  const even = over(plus(out1, out2), plus(in1, in2));
  const odd = over(minus(out1, out2), minus(in1, in2));
  // Each inner plane is one cell outside the copper.
  const toEnds = polar(1, 2 * cellAngle);
  return { point: symmetricPoint(frequency, [times(even, toEnds), times(odd, toEnds)]), lineOhms: ohms.re };
}

/** V² - Z²I² is the same all along a uniform line, whatever waves it carries. This is the least-squares Z of both feeds. */
function impedanceOf(feeds: readonly (readonly [Reading, Reading])[]): Complex {
  const change = (p: Complex, q: Complex): Complex => times(minus(p, q), plus(p, q));
  let [sum, weight] = [ZERO, 0];
  for (const [a, b] of feeds) {
    const amps = change(a.amps, b.amps);
    sum = plus(sum, times(change(a.volts, b.volts), conjugate(amps)));
    weight += power(amps);
  }
  return squareRoot(scaled(sum, 1 / weight));
}

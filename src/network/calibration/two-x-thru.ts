/**
 * Splits two launches that are joined directly, as IEEE 370-2020 does: what comes back before a wave can have reached
 * the middle and returned belongs to the near half. In place of a gate on a Fourier transform, which needs an even sweep
 * from DC and rings at the band's edges, echoes at a comb of delays are fitted by least squares (our own choice).
 */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { type Complex, minus, ONE, over, plus, polar, rootNearest, scaled, times, ZERO } from "../complex.js";
import type { ResponsePoint } from "../two-port.js";
import type { ErrorTerms } from "./error-terms.js";

/** The comb has this many echoes to a period of the highest frequency, where two would just do. */
const ECHOES_PER_PERIOD = 4;
/** It runs to the far end and back, and half as far again for second echoes. In one-way delays of the thru. */
const REACH = 3;
/** Against the fit's own scale: about the square of the noise over that of an echo. */
const DAMPING = 1e-5;
/** Beyond this the comb takes seconds to fit. It is 400 mm of line at 40 GHz. */
export const MOST_THRU_PERIODS = 100;

/** `delay` is the thru's, in seconds. The reference impedance is that of the line in its middle. */
export function splitThru(thru: readonly ResponsePoint[], delay: number): ErrorTerms[] {
  const frequencies = thru.map(({ frequency }) => frequency);
  const nearEchoes = earlyPart(frequencies, delay);
  const [first, second] = [nearEchoes(thru.map(({ s11 }) => s11)), nearEchoes(thru.map(({ s22 }) => s22))];
  return thru.map(({ s11, s21, s12, s22 }, i) => {
    const passed = rootNearest(times(s21, s12), s21);
    const matches = [over(minus(s22, second[i]), passed), over(minus(s11, first[i]), passed)];
    const direct = minus(ONE, times(matches[0], matches[1]));
    const tracking = times(passed, direct);
    return {
      ports: [
        { directivity: first[i], match: matches[0], tracking },
        { directivity: second[i], match: matches[1], tracking },
      ],
      forward: times(s21, direct),
    };
  });
}

/** Returns the function that keeps those echoes of a reflection which arrive before `delay`. */
function earlyPart(frequencies: readonly number[], delay: number): (reflection: readonly Complex[]) => Complex[] {
  const top = frequencies[frequencies.length - 1];
  const step = delay / Math.ceil(ECHOES_PER_PERIOD * top * delay);
  // No echo falls on the middle itself. Two come before time zero, for an analyser's plane that lies a little inside.
  const count = Math.round((REACH * delay) / step) + 2;
  const delays = Array.from({ length: count }, (_, k) => (k - 1.5) * step);
  const overlaps = delays.map((_, k) => frequencies.reduce((sum, f) => sum + Math.cos(2 * Math.PI * f * k * step), 0));
  const normal = delays.map((_, j) => delays.map((_, k) => overlaps[Math.abs(j - k)] * (j === k ? 1 + DAMPING : 1)));
  const factored = new CholeskyDecomposition(new Matrix(normal));
  const echo = (frequency: number, time: number): Complex => polar(1, -2 * Math.PI * frequency * time);
  const early = delays.filter((time) => time < delay);
  return (reflection) => {
    const likeness = delays.map((time) =>
      reflection.reduce((sum, value, i) => sum + times(value, echo(frequencies[i], -time)).re, 0),
    );
    const sizes = factored.solve(Matrix.columnVector(likeness)).getColumn(0);
    return frequencies.map((f) => early.reduce((sum, time, k) => plus(sum, scaled(echo(f, time), sizes[k])), ZERO));
  };
}

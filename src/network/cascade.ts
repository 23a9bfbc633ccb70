/**
 * Chains stretches of line whose impedance changes exponentially. With voltage and current scaled by the square root of
 * the local impedance, such a stretch has the chain matrix exp([[δ, z], [y, -δ]]), where δ is half the logarithm of its
 * impedance ratio and z and y are its whole series impedance and shunt admittance, normalised. That is exact however
 * many wavelengths long it is, and a stretch of no length is a step.
 */
import { type Complex, complex, squareRoot } from "./complex.js";
import { type ResponsePoint, scatteringOfChain } from "./two-port.js";

/** A uniform line at one frequency, per mm. */
export interface Propagation {
  /** Radians. */
  readonly phase: number;
  /** Series resistance over the line's impedance: twice the conductor loss in nepers. */
  readonly series: number;
  /** Shunt conductance times the line's impedance: twice the dielectric loss in nepers. */
  readonly shunt: number;
}

export interface Cell {
  /** Half the logarithm of the impedance at its end over that at its start. */
  readonly growth: number;
  readonly length: number;
  /** It lies between this line of a list and the next, with its middle this fraction of the way. */
  readonly line: number;
  readonly fraction: number;
}

/** Under this, in radians squared, five terms of the series for cos and sinc are good to 3e-11. */
const SHORT_CELL = 0.16;

/** `delays` are the cells' own, in seconds. A and D stay real and B and C imaginary, which makes this the quick path. */
export function cascadeLossless(growths: Float64Array, delays: Float64Array, frequency: number): ResponsePoint {
  const omega = 2 * Math.PI * frequency;
  let [a, b, c, d] = [1, 0, 0, 1];
  for (let i = 0; i < growths.length; i++) {
    const growth = growths[i];
    const angle = omega * delays[i];
    const q = angle * angle - growth * growth;
    let cos: number;
    let sinc: number;
    if (Math.abs(q) < SHORT_CELL) {
      cos = 1 - q * (1 / 2 - q * (1 / 24 - q * (1 / 720 - q * (1 / 40320))));
      sinc = 1 - q * (1 / 6 - q * (1 / 120 - q * (1 / 5040 - q * (1 / 362880))));
    } else {
      const root = Math.sqrt(Math.abs(q));
      cos = q > 0 ? Math.cos(root) : Math.cosh(root);
      sinc = (q > 0 ? Math.sin(root) : Math.sinh(root)) / root;
    }
    const first = cos + growth * sinc;
    const last = cos - growth * sinc;
    const across = angle * sinc;
    const nextA = a * first - b * across;
    const nextC = c * first + d * across;
    b = a * across + b * last;
    d = d * last - c * across;
    a = nextA;
    c = nextC;
  }
  return scatteringOfChain(frequency, [complex(a, 0), complex(0, b), complex(0, c), complex(d, 0)]);
}

/** A sweep passes through here some million times, so the matrices are reused arrays and not complex objects. */
export function cascade(cells: readonly Cell[], lines: readonly Propagation[], frequency: number): ResponsePoint {
  whole.set([1, 0, 0, 0, 0, 0, 1, 0]);
  for (const cell of cells) {
    fillLink(cell, lines[cell.line], lines[cell.line + 1]);
    multiplyRow(0);
    multiplyRow(4);
  }
  const entry = (at: number): Complex => complex(whole[at], whole[at + 1]);
  return scatteringOfChain(frequency, [entry(0), entry(2), entry(4), entry(6)]);
}

/** The chain so far and that of one cell, each entry as its real and its imaginary part. */
const whole = new Float64Array(8);
const link = new Float64Array(8);

/** With r = √(zy + g²) and s = sinh r / r, a cell's chain is cosh r + gs, zs, ys and cosh r - gs. */
function fillLink({ growth, length, fraction }: Cell, from: Propagation, to: Propagation): void {
  const near = length * (1 - fraction);
  const far = length * fraction;
  // It is the permittivity, and so the square of the phase, that is linear between slices.
  const phase = Math.sqrt(length * (near * from.phase * from.phase + far * to.phase * to.phase));
  const series = near * from.series + far * to.series;
  const shunt = near * from.shunt + far * to.shunt;
  const { re, im } = squareRoot(complex(series * shunt - phase * phase + growth * growth, phase * (series + shunt)));

  const sinhRe = Math.sinh(re);
  const coshRe = Math.sqrt(1 + sinhRe * sinhRe);
  const cos = Math.cos(im);
  const sin = Math.sin(im);
  const size = re * re + im * im;
  const sRe = size === 0 ? 1 : (sinhRe * cos * re + coshRe * sin * im) / size;
  const sIm = size === 0 ? 0 : (coshRe * sin * re - sinhRe * cos * im) / size;
  link[0] = coshRe * cos + growth * sRe;
  link[1] = sinhRe * sin + growth * sIm;
  link[2] = series * sRe - phase * sIm;
  link[3] = series * sIm + phase * sRe;
  link[4] = shunt * sRe - phase * sIm;
  link[5] = shunt * sIm + phase * sRe;
  link[6] = coshRe * cos - growth * sRe;
  link[7] = sinhRe * sin - growth * sIm;
}

/** Multiplies the row of `whole` that starts at `row` by `link`, in place. */
function multiplyRow(row: number): void {
  const pRe = whole[row];
  const pIm = whole[row + 1];
  const qRe = whole[row + 2];
  const qIm = whole[row + 3];
  for (let at = 0; at < 4; at += 2) {
    whole[row + at] = pRe * link[at] - pIm * link[at + 1] + qRe * link[at + 4] - qIm * link[at + 5];
    whole[row + at + 1] = pRe * link[at + 1] + pIm * link[at] + qRe * link[at + 5] + qIm * link[at + 4];
  }
}

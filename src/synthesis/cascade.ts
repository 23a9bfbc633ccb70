/**
 * Chains stretches of line whose impedance changes exponentially. With voltage and current scaled by the square root of
 * the local impedance, such a stretch has the chain matrix exp([[δ, z], [y, -δ]]), where δ is half the logarithm of its
 * impedance ratio and z and y are its whole series impedance and shunt admittance, normalised. That is exact however
 * many wavelengths long it is, and a stretch of no length is a step.
 */
import type { Propagation } from "./line-loss.js";
import type { Complex, ResponsePoint } from "./response.js";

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
  return scatteringOf(frequency, [complex(a, 0), complex(0, b), complex(0, c), complex(d, 0)]);
}

export function cascade(cells: readonly Cell[], lines: readonly Propagation[], frequency: number): ResponsePoint {
  let chain: Chain = [complex(1, 0), complex(0, 0), complex(0, 0), complex(1, 0)];
  for (const { growth, length, line, fraction } of cells) {
    const [from, to] = [lines[line], lines[line + 1]];
    const [near, far] = [length * (1 - fraction), length * fraction];
    // It is the permittivity, and so the square of the phase, that is linear between slices.
    const phase = Math.sqrt(length * (near * from.phase * from.phase + far * to.phase * to.phase));
    const z = complex(near * from.series + far * to.series, phase);
    const y = complex(near * from.shunt + far * to.shunt, phase);
    chain = chained(chain, chainOf(growth, z, y));
  }
  return scatteringOf(frequency, chain);
}

/** A, B, C and D. */
type Chain = readonly [Complex, Complex, Complex, Complex];

function chainOf(growth: number, z: Complex, y: Complex): Chain {
  const root = squareRoot(plus(times(z, y), complex(growth * growth, 0)));
  const [sinhRe, cos, sin] = [Math.sinh(root.re), Math.cos(root.im), Math.sin(root.im)];
  const coshRe = Math.sqrt(1 + sinhRe * sinhRe);
  const cosh = complex(coshRe * cos, sinhRe * sin);
  const sinhc = root.re === 0 && root.im === 0 ? complex(1, 0) : over(complex(sinhRe * cos, coshRe * sin), root);
  const skew = complex(growth * sinhc.re, growth * sinhc.im);
  return [plus(cosh, skew), times(z, sinhc), times(y, sinhc), minus(cosh, skew)];
}

function chained(p: Chain, q: Chain): Chain {
  return [
    plus(times(p[0], q[0]), times(p[1], q[2])),
    plus(times(p[0], q[1]), times(p[1], q[3])),
    plus(times(p[2], q[0]), times(p[3], q[2])),
    plus(times(p[2], q[1]), times(p[3], q[3])),
  ];
}

/** Every cell has determinant 1, so S12 is S21. */
function scatteringOf(frequency: number, [a, b, c, d]: Chain): ResponsePoint {
  const total = plus(plus(a, d), plus(b, c));
  const [skew, mismatch] = [minus(a, d), minus(b, c)];
  const through = over(complex(2, 0), total);
  const [s11, s22] = [over(plus(mismatch, skew), total), over(minus(mismatch, skew), total)];
  return { frequency, s11, s21: through, s12: through, s22 };
}

export function complex(re: number, im: number): Complex {
  return { re, im };
}

export function plus(a: Complex, b: Complex): Complex {
  return complex(a.re + b.re, a.im + b.im);
}

export function minus(a: Complex, b: Complex): Complex {
  return complex(a.re - b.re, a.im - b.im);
}

export function times(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

export function over(a: Complex, b: Complex): Complex {
  const size = b.re * b.re + b.im * b.im;
  return complex((a.re * b.re + a.im * b.im) / size, (a.im * b.re - a.re * b.im) / size);
}

/** Either root. The smaller part comes from a quotient, so that a slight loss is not lost to cancellation. */
export function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
  const smaller = larger === 0 ? 0 : im / (2 * larger);
  return re >= 0 ? complex(larger, smaller) : complex(smaller, larger);
}

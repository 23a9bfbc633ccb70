/**
 * Every piece is its own mirror image, so it is known by what one half reflects when the two ports are driven in phase
 * (an open at the mirror plane) and in antiphase (a short). Adding a launch then only maps each of the two.
 */

import type { Complex } from "../../network/complex.js";
import { complex, minus, over, plus, times } from "../../network/complex.js";
import type { Response, ResponsePoint } from "../../network/two-port.js";
import { SYSTEM_OHMS } from "../launch/land.js";

/** At one frequency. */
export type Reflections = readonly [even: Complex, odd: Complex];

const ONE = complex(1, 0);

/** Two ports joined directly. */
export const THRU: Reflections = [ONE, complex(-1, 0)];

/** Seen through a two-port on each side, whose port 2 faces inwards. */
export function through({ s11, s12, s21, s22 }: ResponsePoint, [even, odd]: Reflections): Reflections {
  const seen = (load: Complex): Complex => plus(s11, over(times(times(s12, s21), load), minus(ONE, times(s22, load))));
  return [seen(even), seen(odd)];
}

/** Referred to another impedance, given as a multiple of the present one. For a complex one these are pseudo-waves. */
export function referredTo(ratio: Complex, [even, odd]: Reflections): Reflections {
  const step = over(minus(ratio, ONE), plus(ratio, ONE));
  const seen = (load: Complex): Complex => over(minus(load, step), minus(ONE, times(step, load)));
  return [seen(even), seen(odd)];
}

export function responseOf(frequencies: readonly number[], reflections: readonly Reflections[]): Response {
  const points = reflections.map(([even, odd], i) => {
    const s11 = complex((even.re + odd.re) / 2, (even.im + odd.im) / 2);
    const s21 = complex((even.re - odd.re) / 2, (even.im - odd.im) / 2);
    return { frequency: frequencies[i], s11, s21, s12: s21, s22: s11 };
  });
  return { referenceOhms: [SYSTEM_OHMS, SYSTEM_OHMS], points };
}

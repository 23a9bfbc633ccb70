import { expect, test } from "vitest";
import { IMAGINARY, integratePair, LOG, MOMENT_COUNT, REAL } from "../../../src/section/field/integrals.js";

/** The same means by the midpoint rule. */
function byQuadrature([dr, di, ar, ai, br, bi]: number[], points: number): number[] {
  const sums = new Array(MOMENT_COUNT).fill(0);
  const nodes = Array.from({ length: points }, (_, n) => (2 * n + 1) / points - 1);
  for (const s of nodes) {
    for (const t of nodes) {
      const x = dr + ar * s + br * t;
      const y = di + ai * s + bi * t;
      const squared = x * x + y * y;
      [1, t, s, s * t].forEach((weight, k) => {
        sums[LOG + k] += (weight * Math.log(squared)) / 2;
        sums[REAL + k] += (weight * x) / squared;
        sums[IMAGINARY + k] -= (weight * y) / squared;
      });
    }
  }
  return sums.map((sum) => sum / points ** 2);
}

test.for<[string, number[]]>([
  ["parallel and overlapping", [0.3, 0.5, 1, 0, -0.6, 0]],
  ["in line", [-2.5, 0, 1, 0, -1, 0]],
  ["at right angles, across the usual branch cut", [-2, 0.1, 1, 0, 0, -0.8]],
  ["both upright", [0.7, -0.4, 0, 0.5, 0, -1]],
  ["just far enough for the series", [3, 2.7, 0.6, 0, 0, -0.4]],
  ["tiny beside long", [0.2, 0.5, 1e-7, 0, -1, 0]],
  ["long beside tiny", [0.6, -0.3, 0, 1, 1e-7, 0]],
])("panels %s match quadrature", ([, pair]) => {
  const moments = new Float64Array(MOMENT_COUNT);
  integratePair(Float64Array.from(pair), moments);
  for (const [k, expected] of byQuadrature(pair, 300).entries()) expect(moments[k]).toBeCloseTo(expected, 4);
});

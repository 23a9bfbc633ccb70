import { complex, minus, ONE, over, scaled } from "./complex.js";
import { type Response, type ResponsePoint, reflectionThrough } from "./two-port.js";

/** The same network with port 2 referred to port 1's impedance, which is the same as following it with a bare step. */
export function referredToPortOne(response: Response): Response {
  const [first, second] = response.referenceOhms;
  if (first === second) return response;
  const step = (first - second) / (first + second);
  const passed = Math.sqrt(1 - step * step);
  const points = response.points.map((point): ResponsePoint => {
    const echoes = minus(ONE, scaled(point.s22, step));
    return {
      frequency: point.frequency,
      s11: reflectionThrough(point, complex(step, 0)),
      s21: over(scaled(point.s21, passed), echoes),
      s12: over(scaled(point.s12, passed), echoes),
      s22: over(minus(point.s22, complex(step, 0)), echoes),
    };
  });
  return { referenceOhms: [first, first], points };
}

/**
 * The Galerkin integrals between two straight panels with linear charge, in complex notation. A point of the first is
 * z = d + a s + b t away from a point of the second, with s and t from -1 to 1. So d joins their centres, a is half
 * the first panel and b is minus half the second.
 *
 * The result is twelve means over s and t: of ln|z|, of Re 1/z and of Im 1/z, each weighted by 1, t, s and st.
 */
export const LOG = 0;
export const REAL = 4;
export const IMAGINARY = 8;
export const MOMENT_COUNT = 12;

// These thresholds are our own choice, and the formulas our own working; a test holds them to quadrature.
/** The series serves where the half lengths add up to less than this share of the distance. It is then good to 6e-6. */
const FAR = 0.25;
/** The closed form loses (distance² / |ab|)² to cancellation, which this keeps under 1e10. */
const LEAST_PRODUCT = 1e-5;
/** A panel meets itself, or a wall on the axis meets its mirror image. */
const COINCIDENT = 1e-24;

/** `pair` holds d, a and b as real and imaginary parts. Numbers pass in arrays so that the engine need not box them. */
export function integratePair(pair: Float64Array, moments: Float64Array): void {
  const distanceSquared = pair[0] * pair[0] + pair[1] * pair[1];
  const a = Math.abs(pair[2] + pair[3]);
  const b = Math.abs(pair[4] + pair[5]);
  const reachSquared = (a + b) * (a + b);
  if (reachSquared < FAR * FAR * distanceSquared) bySeries(pair, moments);
  else if (distanceSquared < COINCIDENT * reachSquared) withItself(pair, moments);
  else if (a * b > LEAST_PRODUCT * (distanceSquared + reachSquared)) inClosedForm(pair, moments);
  else byHalves(pair, a > b, moments);
}

/** A panel's own field is the jump across it, which the caller adds. */
function withItself(pair: Float64Array, moments: Float64Array): void {
  moments.fill(0);
  moments[LOG] = Math.log(2 * Math.abs(pair[2] + pair[3])) - 1.5;
  moments[LOG + 3] = -0.25;
}

/** Taylor's series in p = a/d and q = b/d. A name that ends in r or i is a real or an imaginary part. */
function bySeries(pair: Float64Array, moments: Float64Array): void {
  const distanceSquared = pair[0] * pair[0] + pair[1] * pair[1];
  const inverse = 1 / distanceSquared;
  const vr = pair[0] * inverse;
  const vi = -pair[1] * inverse;
  const pr = pair[2] * vr - pair[3] * vi;
  const pi = pair[2] * vi + pair[3] * vr;
  const qr = pair[4] * vr - pair[5] * vi;
  const qi = pair[4] * vi + pair[5] * vr;
  const ppr = pr * pr - pi * pi;
  const ppi = 2 * pr * pi;
  const qqr = qr * qr - qi * qi;
  const qqi = 2 * qr * qi;
  const pqr = pr * qr - pi * qi;
  const pqi = pr * qi + pi * qr;
  const secondr = ppr + qqr;
  const secondi = ppi + qqi;
  const fourthr = 0.2 * (secondr * secondr - secondi * secondi) + (4 / 15) * (pqr * pqr - pqi * pqi);
  const fourthi = 0.4 * secondr * secondi + (8 / 15) * pqr * pqi;

  const sThirdr = ppr * 0.2 + qqr * (1 / 3);
  const sThirdi = ppi * 0.2 + qqi * (1 / 3);
  const tThirdr = qqr * 0.2 + ppr * (1 / 3);
  const tThirdi = qqi * 0.2 + ppi * (1 / 3);
  const s3r = pr * sThirdr - pi * sThirdi;
  const s3i = pr * sThirdi + pi * sThirdr;
  const t3r = qr * tThirdr - qi * tThirdi;
  const t3i = qr * tThirdi + qi * tThirdr;
  const st4r = (4 / 15) * (pqr * secondr - pqi * secondi);
  const st4i = (4 / 15) * (pqr * secondi + pqi * secondr);

  moments[LOG] = 0.5 * Math.log(distanceSquared) - secondr * (1 / 6) - fourthr * 0.25;
  moments[LOG + 1] = (qr + t3r) * (1 / 3);
  moments[LOG + 2] = (pr + s3r) * (1 / 3);
  moments[LOG + 3] = -pqr * (1 / 9) - st4r * 0.25;

  const meanr = 1 + secondr * (1 / 3) + fourthr;
  const meani = secondi * (1 / 3) + fourthi;
  const tr = -qr * (1 / 3) - t3r;
  const ti = -qi * (1 / 3) - t3i;
  const sr = -pr * (1 / 3) - s3r;
  const si = -pi * (1 / 3) - s3i;
  const str = pqr * (2 / 9) + st4r;
  const sti = pqi * (2 / 9) + st4i;
  moments[REAL] = vr * meanr - vi * meani;
  moments[REAL + 1] = vr * tr - vi * ti;
  moments[REAL + 2] = vr * sr - vi * si;
  moments[REAL + 3] = vr * str - vi * sti;
  moments[IMAGINARY] = vr * meani + vi * meanr;
  moments[IMAGINARY + 1] = vr * ti + vi * tr;
  moments[IMAGINARY + 2] = vr * si + vi * sr;
  moments[IMAGINARY + 3] = vr * sti + vi * str;
}

/**
 * Integration by parts leaves the antiderivatives of log z, Hk = z^k (log z - 1 - ... - 1/k) / k!, at the four pairs
 * of ends. Angles are taken from the direction of d, so that no branch cut passes between them.
 */
function inClosedForm(pair: Float64Array, moments: Float64Array): void {
  const dr = pair[0];
  const di = pair[1];
  const aScale = 1 / (pair[2] * pair[2] + pair[3] * pair[3]);
  const bScale = 1 / (pair[4] * pair[4] + pair[5] * pair[5]);
  // u = 1/a, v = 1/b, and w = 1/(ab), which is real or imaginary like them.
  const ur = pair[2] * aScale;
  const ui = -pair[3] * aScale;
  const vr = pair[4] * bScale;
  const vi = -pair[5] * bScale;
  const wr = ur * vr - ui * vi;
  const wi = ur * vi + ui * vr;
  for (let k = 0; k < MOMENT_COUNT; k++) moments[k] = 0;

  for (let end = 0; end < 4; end++) {
    const s = (end & 2) - 1;
    const t = 2 * (end & 1) - 1;
    const zr = dr + s * pair[2] + t * pair[4];
    const zi = di + s * pair[3] + t * pair[5];
    const zSquared = zr * zr + zi * zi;
    if (zSquared === 0) continue;
    const log = 0.5 * Math.log(zSquared);
    const angle = Math.atan2(zi * dr - zr * di, zr * dr + zi * di);
    // zk = st z^k / (4ab k!)
    const z1r = 0.25 * s * t * (wr * zr - wi * zi);
    const z1i = 0.25 * s * t * (wr * zi + wi * zr);
    const z2r = 0.5 * (z1r * zr - z1i * zi);
    const z2i = 0.5 * (z1r * zi + z1i * zr);
    const z3r = (1 / 3) * (z2r * zr - z2i * zi);
    const z3i = (1 / 3) * (z2r * zi + z2i * zr);
    const z4r = 0.25 * (z3r * zr - z3i * zi);
    const z4i = 0.25 * (z3r * zi + z3i * zr);
    const h1r = z1r * (log - 1) - z1i * angle;
    const h1i = z1i * (log - 1) + z1r * angle;
    const h2r = z2r * (log - 1.5) - z2i * angle;
    const h2i = z2i * (log - 1.5) + z2r * angle;
    const h3r = z3r * (log - 11 / 6) - z3i * angle;
    const h3i = z3i * (log - 11 / 6) + z3r * angle;
    const h4r = z4r * (log - 25 / 12) - z4i * angle;
    const h4i = z4i * (log - 25 / 12) + z4r * angle;

    const uh3 = ur * h3r - ui * h3i;
    const vh3 = vr * h3r - vi * h3i;
    moments[LOG] += h2r;
    moments[LOG + 1] += t * h2r - vh3;
    moments[LOG + 2] += s * h2r - uh3;
    moments[LOG + 3] += s * (t * h2r - vh3) - t * uh3 + (wr * h4r - wi * h4i);

    const uh2r = ur * h2r - ui * h2i;
    const uh2i = ur * h2i + ui * h2r;
    const byTr = t * h1r - (vr * h2r - vi * h2i);
    const byTi = t * h1i - (vr * h2i + vi * h2r);
    moments[REAL] += h1r;
    moments[REAL + 1] += byTr;
    moments[REAL + 2] += s * h1r - uh2r;
    moments[REAL + 3] += s * byTr - t * uh2r + (wr * h3r - wi * h3i);
    moments[IMAGINARY] += h1i;
    moments[IMAGINARY + 1] += byTi;
    moments[IMAGINARY + 2] += s * h1i - uh2i;
    moments[IMAGINARY + 3] += s * byTi - t * uh2i + (wr * h3i + wi * h3r);
  }
}

const scratch: { pair: Float64Array; moments: Float64Array }[] = [];
let depth = 0;

/** A tiny panel near a long one suits neither form, so the long one is halved until it does. */
function byHalves(pair: Float64Array, halveFirst: boolean, moments: Float64Array): void {
  scratch[depth] ??= { pair: new Float64Array(6), moments: new Float64Array(MOMENT_COUNT) };
  const half = scratch[depth++];
  const long = halveFirst ? 2 : 4;
  const own = halveFirst ? 2 : 1;
  const other = 3 - own;
  for (let k = 0; k < MOMENT_COUNT; k++) moments[k] = 0;
  for (let side = -1; side <= 1; side += 2) {
    for (let k = 0; k < 6; k++) half.pair[k] = pair[k];
    half.pair[long] /= 2;
    half.pair[long + 1] /= 2;
    half.pair[0] += side * half.pair[long];
    half.pair[1] += side * half.pair[long + 1];
    integratePair(half.pair, half.moments);
    for (let k = 0; k < MOMENT_COUNT; k += 4) {
      moments[k] += half.moments[k] / 2;
      moments[k + other] += half.moments[k + other] / 2;
      moments[k + own] += (side * half.moments[k] + half.moments[k + own]) / 4;
      moments[k + 3] += (side * half.moments[k + other] + half.moments[k + 3]) / 4;
    }
  }
  depth--;
}

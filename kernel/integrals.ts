// The Galerkin integrals between two straight panels with linear charge, in complex notation and in the frame of the
// longer one. A point of the shorter is z + a s + t away from a point of the longer, with s and t from -1 to 1 and
// |a| at most 1. A name that ends in r or i is a real or an imaginary part. The formulas are our own working, and the
// thresholds our own choice; test/section/field/kernel.test.ts holds them to quadrature.
//
// Two pairs of panels go through together, one in each lane. Their `place` holds z and a, and then what `prepare` adds.
// Their `moments` are twelve means over s and t, in three groups that are each weighted by 1, t, s and st: of the
// logarithm of the distance, of Im 1/distance (the flux through the longer), and of Im a/distance (through the shorter).
import { add, angle, both, first, im, log, mul, re, second, sub, times } from "./lanes";

export const PLACE_BYTES: usize = 9 * 16;
export const MOMENTS_BYTES: usize = 12 * 16;
export const LOGARITHM: usize = 0;
export const THROUGH_LONGER: usize = 4 * 16;
export const THROUGH_SHORTER: usize = 8 * 16;

/** The series serves while |a| is under this share of the distance to the longer's ends. It is then good to 2e-5. */
const NEAR: f64 = 0.25;
/** Beyond this |z|, z atanh(1/z) - 1 cancels, and three terms of its series are good to 1e-11. */
const FAR: f64 = 16;
/** The closed form loses 1/|a|² to cancellation in the moments of s. Under this |a|, they are too small to matter. */
const SLIVER: f64 = 1e-4;
/** A panel meets itself, or a wall on the axis meets its mirror image. */
const COINCIDENT: f64 = 1e-12;

/** Finds atanh(1/z), ln|z² - 1| / 2 and 1 / (z² - 1). Returns a bit for each lane that is too near for the series. */
export function prepare(place: usize, zr: v128, zi: v128, ar: v128, ai: v128): i32 {
  const height = mul(zi, zi);
  const beyond = add(zr, both(1));
  const within = sub(zr, both(1));
  const toOneEnd = add(mul(beyond, beyond), height);
  const toOtherEnd = add(mul(within, within), height);
  const logOne = log(toOneEnd);
  const logOther = log(toOtherEnd);
  const product = mul(beyond, within);
  const down = times(-2, zi);
  const inverse = f64x2.div(both(1), mul(toOneEnd, toOtherEnd));
  v128.store(place, zr, 0);
  v128.store(place, zi, 16);
  v128.store(place, ar, 32);
  v128.store(place, ai, 48);
  v128.store(place, times(0.25, sub(logOne, logOther)), 64);
  v128.store(place, times(0.5, angle(add(product, height), down)), 80);
  v128.store(place, times(0.25, add(logOne, logOther)), 96);
  v128.store(place, mul(sub(product, height), inverse), 112);
  v128.store(place, mul(mul(zr, down), inverse), 128);
  const nearest = times(NEAR * NEAR, f64x2.pmin(toOneEnd, toOtherEnd));
  return i64x2.bitmask(f64x2.lt(nearest, add(mul(ar, ar), mul(ai, ai))));
}

/**
 * Exact along the longer panel, and Taylor's series along the shorter. With l = atanh(1/z) and e = z l - 1, the mean of
 * log(z + t) is e + log(z² - 1) / 2, and that of t log(z + t) is (l - z e) / 2. Their derivatives are l and -e, and
 * all later ones are polynomials in w = 1 / (z² - 1), written here in p = a w, q = a p and r = z p.
 */
export function bySeries(place: usize, moments: usize): void {
  const zr = v128.load(place, 0);
  const zi = v128.load(place, 16);
  const lr = v128.load(place, 64);
  const li = v128.load(place, 80);
  const wr = v128.load(place, 112);
  const wi = v128.load(place, 128);

  const innerr = sub(times(8.0 / 105, wr), both(2.0 / 15));
  const inneri = times(8.0 / 105, wi);
  const outerr = add(re(wr, wi, innerr, inneri), both(1.0 / 3));
  const outeri = im(wr, wi, innerr, inneri);
  const isFar = f64x2.lt(both(FAR * FAR), add(mul(zr, zr), mul(zi, zi)));
  const er = v128.bitselect(re(wr, wi, outerr, outeri), sub(re(zr, zi, lr, li), both(1)), isFar);
  const ei = v128.bitselect(im(wr, wi, outerr, outeri), im(zr, zi, lr, li), isFar);
  const meanLog = add(er, v128.load(place, 96));
  const tLog = times(0.5, sub(lr, re(zr, zi, er, ei)));

  const ar = v128.load(place, 32);
  const ai = v128.load(place, 48);
  const pr = re(ar, ai, wr, wi);
  const pi = im(ar, ai, wr, wi);
  const rr = re(zr, zi, pr, pi);
  const ri = im(zr, zi, pr, pi);
  const qr = re(ar, ai, pr, pi);
  const qi = im(ar, ai, pr, pi);
  const ppr = re(pr, pi, pr, pi);
  const ppi = times(2, mul(pr, pi));

  // Each termN is a^N times the Nth derivative of l, or of -e where its name starts with t, less a constant factor.
  const thirdr = add(times(0.75, qr), ppr);
  const thirdi = add(times(0.75, qi), ppi);
  const term3r = re(pr, pi, thirdr, thirdi);
  const term3i = im(pr, pi, thirdr, thirdi);
  const sr = sub(times(-1.0 / 3, pr), times(4.0 / 15, term3r));
  const si = sub(times(-1.0 / 3, pi), times(4.0 / 15, term3i));
  const logr = sub(times(-1.0 / 6, pr), times(1.0 / 15, term3r));
  const logi = sub(times(-1.0 / 6, pi), times(1.0 / 15, term3i));
  v128.store(moments, add(meanLog, re(ar, ai, logr, logi)), LOGARITHM);
  storeFlux(moments + 32, ar, ai, sr, si);

  const term2r = re(rr, ri, pr, pi);
  const term2i = im(rr, ri, pr, pi);
  const fourthr = add(qr, add(ppr, ppr));
  const fourthi = add(qi, add(ppi, ppi));
  const term4r = re(term2r, term2i, fourthr, fourthi);
  const term4i = im(term2r, term2i, fourthr, fourthi);
  storeFlux(
    moments,
    ar,
    ai,
    weighed(1, lr, 1.0 / 3, term2r, 0.2, term4r),
    weighed(1, li, 1.0 / 3, term2i, 0.2, term4i),
  );
  const sLogr = weighed(1.0 / 3, lr, 1.0 / 15, term2r, 1.0 / 35, term4r);
  const sLogi = weighed(1.0 / 3, li, 1.0 / 15, term2i, 1.0 / 35, term4i);
  v128.store(moments, re(ar, ai, sLogr, sLogi), LOGARITHM + 32);

  const tTerm1r = sub(rr, re(ar, ai, lr, li));
  const tTerm1i = sub(ri, im(ar, ai, lr, li));
  const tTerm3r = re(rr, ri, ppr, ppi);
  const tTerm3i = im(rr, ri, ppr, ppi);
  const str = add(times(1.0 / 3, tTerm1r), times(4.0 / 15, tTerm3r));
  const sti = add(times(1.0 / 3, tTerm1i), times(4.0 / 15, tTerm3i));
  storeFlux(moments + 48, ar, ai, str, sti);
  const tLogr = add(times(1.0 / 6, tTerm1r), times(1.0 / 15, tTerm3r));
  const tLogi = add(times(1.0 / 6, tTerm1i), times(1.0 / 15, tTerm3i));
  v128.store(moments, add(tLog, re(ar, ai, tLogr, tLogi)), LOGARITHM + 16);

  const tFourthr = add(qr, times(1.2, ppr));
  const tFourthi = add(qi, times(1.2, ppi));
  const tTerm4r = re(ppr, ppi, tFourthr, tFourthi);
  const tTerm4i = im(ppr, ppi, tFourthr, tFourthi);
  const tr = sub(times(-1.0 / 3, add(ppr, tTerm4r)), er);
  const ti = sub(times(-1.0 / 3, add(ppi, tTerm4i)), ei);
  storeFlux(moments + 16, ar, ai, tr, ti);
  const stLogr = weighed(-1.0 / 3, er, -1.0 / 15, ppr, -1.0 / 21, tTerm4r);
  const stLogi = weighed(-1.0 / 3, ei, -1.0 / 15, ppi, -1.0 / 21, tTerm4i);
  v128.store(moments, re(ar, ai, stLogr, stLogi), LOGARITHM + 48);
}

function weighed(x: f64, a: v128, y: f64, b: v128, z: f64, c: v128): v128 {
  return add(times(x, a), add(times(y, b), times(z, c)));
}

/** From k, one moment of 1/distance. */
function storeFlux(moment: usize, ar: v128, ai: v128, kr: v128, ki: v128): void {
  v128.store(moment, ki, THROUGH_LONGER);
  v128.store(moment, im(ar, ai, kr, ki), THROUGH_SHORTER);
}

/**
 * For one lane. Integration by parts leaves the antiderivatives of log x, Hk = x^k (log x - 1 - ... - 1/k) / k!, at the
 * four pairs of ends; here the lanes are the two ends of the longer panel. Angles are taken from the direction of z, so
 * that no branch cut passes between them.
 */
export function inClosedForm(place: usize, moments: usize): void {
  const zr = v128.load64_splat(place, 0);
  const zi = v128.load64_splat(place, 16);
  const ar = v128.load64_splat(place, 32);
  const ai = v128.load64_splat(place, 48);
  for (let moment = moments; moment < moments + MOMENTS_BYTES; moment += 16) store<f64>(moment, 0);
  if (Math.abs(first(zr)) + Math.abs(first(zi)) < COINCIDENT) {
    // A panel's own flux is the jump across it, which the caller adds.
    store<f64>(moments, Math.LN2 - 1.5, LOGARITHM);
    store<f64>(moments, 0.25 * first(ar), LOGARITHM + 48);
    return;
  }

  const size = add(mul(ar, ar), mul(ai, ai));
  const isSliver = first(size) < SLIVER * SLIVER;
  const ur = f64x2.div(ar, size);
  const ui = f64x2.div(f64x2.neg(ai), size);
  const t = f64x2(-1, 1);
  for (let s: f64 = -1; s <= 1; s += 2) {
    const xr = add(add(zr, times(s, ar)), t);
    const xi = add(zi, times(s, ai));
    const squared = add(mul(xr, xr), mul(xi, xi));
    const isApart = f64x2.lt(both(0), squared);
    const ln = times(0.5, log(squared));
    const turn = v128.and(angle(add(mul(xr, zr), mul(xi, zi)), sub(mul(xi, zr), mul(xr, zi))), isApart);
    // xk = st x^k / (4a k!), and hk is Hk with that same factor.
    const sign = times(0.25 * s, t);
    const x1r = mul(sign, re(ur, ui, xr, xi));
    const x1i = mul(sign, im(ur, ui, xr, xi));
    const x2r = times(0.5, re(x1r, x1i, xr, xi));
    const x2i = times(0.5, im(x1r, x1i, xr, xi));
    const x3r = times(1.0 / 3, re(x2r, x2i, xr, xi));
    const x3i = times(1.0 / 3, im(x2r, x2i, xr, xi));
    const x4r = times(0.25, re(x3r, x3i, xr, xi));
    const x4i = times(0.25, im(x3r, x3i, xr, xi));
    const h1r = re(x1r, x1i, sub(ln, both(1)), turn);
    const h1i = im(x1r, x1i, sub(ln, both(1)), turn);
    const h2r = re(x2r, x2i, sub(ln, both(1.5)), turn);
    const h2i = im(x2r, x2i, sub(ln, both(1.5)), turn);
    const h3r = re(x3r, x3i, sub(ln, both(11.0 / 6)), turn);
    const h3i = im(x3r, x3i, sub(ln, both(11.0 / 6)), turn);
    const h4r = re(x4r, x4i, sub(ln, both(25.0 / 12)), turn);
    const h4i = im(x4r, x4i, sub(ln, both(25.0 / 12)), turn);
    // Weighting by t turns hk into gk.
    const g1r = sub(mul(t, h1r), h2r);
    const g1i = sub(mul(t, h1i), h2i);
    const g2r = sub(mul(t, h2r), h3r);
    const g2i = sub(mul(t, h2i), h3i);
    const g3r = sub(mul(t, h3r), h4r);
    const g3i = sub(mul(t, h3i), h4i);
    addEnds(moments, ar, ai, h2r, h1r, h1i);
    addEnds(moments + 16, ar, ai, g2r, g1r, g1i);
    if (isSliver) continue;
    const sLog = sub(times(s, h2r), re(ur, ui, h3r, h3i));
    const sr = sub(times(s, h1r), re(ur, ui, h2r, h2i));
    addEnds(moments + 32, ar, ai, sLog, sr, sub(times(s, h1i), im(ur, ui, h2r, h2i)));
    const stLog = sub(times(s, g2r), re(ur, ui, g3r, g3i));
    const str = sub(times(s, g1r), re(ur, ui, g2r, g2i));
    addEnds(moments + 48, ar, ai, stLog, str, sub(times(s, g1i), im(ur, ui, g2r, g2i)));
  }
}

function addEnds(moment: usize, ar: v128, ai: v128, logarithm: v128, kr: v128, ki: v128): void {
  addLanes(moment + LOGARITHM, logarithm);
  addLanes(moment + THROUGH_LONGER, ki);
  addLanes(moment + THROUGH_SHORTER, im(ar, ai, kr, ki));
}

function addLanes(to: usize, value: v128): void {
  store<f64>(to, load<f64>(to) + (first(value) + second(value)));
}

// Arithmetic on two doubles at once. WebAssembly has no logarithm or arctangent, so they are built here from the
// operations that IEEE 754 defines exactly, and give the same bits on every machine.

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function times(factor: f64, a: v128): v128 {
  return mul(both(factor), a);
}

/** The real part of the product of two complex numbers. */
export function re(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return sub(mul(ar, br), mul(ai, bi));
}

/** The imaginary part of that product. */
export function im(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return add(mul(ar, bi), mul(ai, br));
}

/** The first lane of a, and the first of b. */
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The sum of a's lanes, and the sum of b's. */
export function sums(a: v128, b: v128): v128 {
  return add(firsts(a, b), seconds(a, b));
}

export function first(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

export function second(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

/** 1 + u/3 + u²/5 + ..., which is atanh(t)/t for u = t² and atan(t)/t for u = -t². Good to 2e-14 for |t| < 0.2. */
function oddSeries(u: v128): v128 {
  const u2 = mul(u, u);
  const u4 = mul(u2, u2);
  const low = add(add(both(1), times(1.0 / 3, u)), mul(u2, add(both(1.0 / 5), times(1.0 / 7, u))));
  const high = add(add(both(1.0 / 9), times(1.0 / 11, u)), mul(u2, add(both(1.0 / 13), times(1.0 / 15, u))));
  return add(low, mul(u4, add(high, times(1.0 / 17, u4))));
}

const ONE_BITS: i64 = 0x3ff0000000000000;
const ROOT_HALF_BITS: i64 = reinterpret<i64>(Math.SQRT1_2);
const FRACTION_BITS: i64 = 0x000fffffffffffff;
const TWO_TO_52: f64 = 4503599627370496;
const EXPONENT_BIAS: f64 = 1023;

/** Of a positive x = m 2^k, with m from √½ to √2, by ln m = 2 atanh((m - 1) / (m + 1)). */
export function log(x: v128): v128 {
  const shifted = i64x2.add(x, i64x2.splat(ONE_BITS - ROOT_HALF_BITS));
  const k = sub(v128.or(i64x2.shr_u(shifted, 52), both(TWO_TO_52)), both(TWO_TO_52 + EXPONENT_BIAS));
  const m = i64x2.add(v128.and(shifted, i64x2.splat(FRACTION_BITS)), i64x2.splat(ROOT_HALF_BITS));
  const t = f64x2.div(sub(m, both(1)), add(m, both(1)));
  return add(times(Math.LN2, k), mul(add(t, t), oddSeries(mul(t, t))));
}

const TAN_1_16TH_PI: f64 = 0.198912367379658;
const TAN_2_16THS_PI: f64 = 0.41421356237309503;
const TAN_3_16THS_PI: f64 = 0.6681786379192989;

/** The angle of (x, y), from -π to π. It is folded into the first octant, then turned by the nearest multiple of π/8. */
export function angle(x: v128, y: v128): v128 {
  const across = f64x2.abs(x);
  const up = f64x2.abs(y);
  const low = f64x2.pmin(across, up);
  const high = f64x2.pmax(across, up);
  const once = f64x2.lt(times(TAN_1_16TH_PI, high), low);
  const twice = f64x2.lt(times(TAN_3_16THS_PI, high), low);
  const tangent = add(v128.and(once, both(TAN_2_16THS_PI)), v128.and(twice, both(1 - TAN_2_16THS_PI)));
  const turned = add(v128.and(once, both(Math.PI / 8)), v128.and(twice, both(Math.PI / 8)));
  const t = f64x2.div(sub(low, mul(tangent, high)), add(high, mul(tangent, low)));
  const inOctant = add(turned, mul(t, oddSeries(f64x2.neg(mul(t, t)))));
  const inQuadrant = f64x2.abs(sub(v128.and(f64x2.lt(across, up), both(Math.PI / 2)), inOctant));
  const inHalf = f64x2.abs(sub(v128.and(f64x2.lt(x, both(0)), both(Math.PI)), inQuadrant));
  return v128.or(inHalf, v128.xor(y, up));
}

// Products of vectors with the rows of a panel.
import { add, both, first, mul, second, seconds, sub, sums } from "./lanes";
import { stride } from "./workspace";

/** Each row times the vector, over the unknowns of the first `panels`. */
export function rowsTimes(rows: usize, vector: usize, panels: usize): v128 {
  const next = rows + stride;
  const bytes: usize = 16 * panels;
  // Two sums for each row, so that an addition need not wait for the one before.
  let upper = both(0);
  let lower = both(0);
  let upperOdd = both(0);
  let lowerOdd = both(0);
  let at: usize = 0;
  for (; at + 16 < bytes; at += 32) {
    const even = v128.load(vector + at);
    const odd = v128.load(vector + at, 16);
    upper = add(upper, mul(even, v128.load(rows + at)));
    lower = add(lower, mul(even, v128.load(next + at)));
    upperOdd = add(upperOdd, mul(odd, v128.load(rows + at, 16)));
    lowerOdd = add(lowerOdd, mul(odd, v128.load(next + at, 16)));
  }
  if (at < bytes) {
    upper = add(upper, mul(v128.load(vector + at), v128.load(rows + at)));
    lower = add(lower, mul(v128.load(vector + at), v128.load(next + at)));
  }
  return sums(add(upper, upperOdd), add(lower, lowerOdd));
}

/** Takes the two rows, each times its lane of `weights`, from the vector, over the unknowns of the first `panels`. */
export function subtractRows(rows: usize, weights: v128, vector: usize, panels: usize): void {
  const next = rows + stride;
  const upper = both(first(weights));
  const lower = both(second(weights));
  for (let at: usize = 0; at < 16 * panels; at += 16) {
    const part = add(mul(upper, v128.load(rows + at)), mul(lower, v128.load(next + at)));
    v128.store(vector + at, sub(v128.load(vector + at), part));
  }
}

/** `subtractRows` for two panels in one pass over the vector. Their four weights lie at the address `weights`. */
export function subtractFourRows(rows: usize, weights: usize, vector: usize, panels: usize): void {
  const b = rows + stride;
  const c = b + stride;
  const d = c + stride;
  const byA = v128.load64_splat(weights, 0);
  const byB = v128.load64_splat(weights, 8);
  const byC = v128.load64_splat(weights, 16);
  const byD = v128.load64_splat(weights, 24);
  for (let at: usize = 0; at < 16 * panels; at += 16) {
    const upper = add(mul(byA, v128.load(rows + at)), mul(byB, v128.load(b + at)));
    const lower = add(mul(byC, v128.load(c + at)), mul(byD, v128.load(d + at)));
    v128.store(vector + at, sub(v128.load(vector + at), add(upper, lower)));
  }
}

/** A row of single-precision blocks times the vector, summed in double precision. */
export function blocksTimes(blocks: usize, vector: usize, panels: usize): v128 {
  let upper = both(0);
  let lower = both(0);
  for (let at: usize = 0; at < 16 * panels; at += 16) {
    const pair = v128.load(vector + at);
    upper = add(upper, mul(pair, f64x2.promote_low_f32x4(v128.load64_zero(blocks + at))));
    lower = add(lower, mul(pair, f64x2.promote_low_f32x4(v128.load64_zero(blocks + at, 8))));
  }
  return sums(upper, lower);
}

/** The same in single precision, for a vector laid out as `singleCharges` is. */
export function blocksTimesSingles(blocks: usize, vector: usize, panels: usize): v128 {
  const bytes: usize = 16 * panels;
  let even = f32x4.splat(0);
  let odd = f32x4.splat(0);
  let at: usize = 0;
  for (; at + 48 < bytes; at += 64) {
    even = f32x4.add(even, f32x4.add(blockAt(blocks, vector, at, 0), blockAt(blocks, vector, at, 16)));
    odd = f32x4.add(odd, f32x4.add(blockAt(blocks, vector, at, 32), blockAt(blocks, vector, at, 48)));
  }
  for (; at < bytes; at += 16) even = f32x4.add(even, blockAt(blocks, vector, at, 0));
  const all = f32x4.add(even, odd);
  return sums(f64x2.promote_low_f32x4(all), f64x2.promote_low_f32x4(seconds(all, all)));
}

function blockAt(blocks: usize, vector: usize, at: usize, further: usize): v128 {
  return f32x4.mul(v128.load(blocks + at + further), v128.load(vector + at + further));
}

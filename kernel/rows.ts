// Products of vectors with the two rows of one panel.
import { add, both, first, mul, second, sub, sums } from "./lanes";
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

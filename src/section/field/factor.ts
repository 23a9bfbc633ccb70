/**
 * A matrix as L U, where L has a unit diagonal. `lower` holds L by rows and `upper` holds U by columns, so every sum
 * runs along memory. The factors of a leading block of the matrix are the leading blocks of these.
 */
export interface Factors {
  readonly size: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

const BLOCK = 4;
let storage = new Float64Array(0);

/**
 * Factors, without pivoting, a matrix whose first `symmetric` rows and columns are symmetric and positive definite,
 * which halves the work on them. The factors are valid until the next call, which reuses their memory.
 * `size` must be even, and `fill` writes the matrix by rows.
 */
export function factor(size: number, symmetric: number, fill: (matrix: Float64Array) => void): Factors {
  // Spare rows let the last block be a whole one.
  const area = (size + BLOCK) * size;
  if (storage.length < 2 * area) storage = new Float64Array(3 * area);
  const lower = storage.subarray(0, area);
  const upper = storage.subarray(area, 2 * area);
  const factors = { size, lower, upper };
  fill(lower);
  for (let first = 0; first < size; first += BLOCK) {
    const end = Math.min(size, first + BLOCK);
    const isSymmetric = end <= symmetric;
    for (let i = first; i < end; i++) startColumn(factors, i);
    substituteBlock(lower, upper, size, first, false);
    if (!isSymmetric) substituteBlock(upper, lower, size, first, true);
    for (let i = first; i < end; i++) finishRow(factors, i, first, isSymmetric);
  }
  return factors;
}

/** Column `i` of the matrix, above the diagonal, is still in `lower`. */
function startColumn({ size, lower, upper }: Factors, i: number): void {
  for (let j = 0; j < i; j++) upper[i * size + j] = lower[j * size + i];
}

/**
 * Forward substitution of the four rows of `rows` from `first`, as far as column `first`. Nearly all the arithmetic
 * is here. Taking four rows and two columns at a time makes six reads serve eight products.
 */
function substituteBlock(
  triangle: Float64Array,
  rows: Float64Array,
  size: number,
  first: number,
  divide: boolean,
): void {
  const a = first * size;
  const b = a + size;
  const c = b + size;
  const d = c + size;
  for (let j = 0; j < first; j += 2) {
    const even = j * size;
    const odd = even + size;
    let a0 = rows[a + j];
    let b0 = rows[b + j];
    let c0 = rows[c + j];
    let d0 = rows[d + j];
    let a1 = rows[a + j + 1];
    let b1 = rows[b + j + 1];
    let c1 = rows[c + j + 1];
    let d1 = rows[d + j + 1];
    for (let k = 0; k < j; k++) {
      const t0 = triangle[(even + k) | 0];
      const t1 = triangle[(odd + k) | 0];
      const ak = rows[(a + k) | 0];
      a0 -= ak * t0;
      a1 -= ak * t1;
      const bk = rows[(b + k) | 0];
      b0 -= bk * t0;
      b1 -= bk * t1;
      const ck = rows[(c + k) | 0];
      c0 -= ck * t0;
      c1 -= ck * t1;
      const dk = rows[(d + k) | 0];
      d0 -= dk * t0;
      d1 -= dk * t1;
    }
    const scale0 = divide ? 1 / triangle[even + j] : 1;
    const scale1 = divide ? 1 / triangle[odd + j + 1] : 1;
    const link = triangle[odd + j] * scale0;
    rows[a + j] = a0 * scale0;
    rows[b + j] = b0 * scale0;
    rows[c + j] = c0 * scale0;
    rows[d + j] = d0 * scale0;
    rows[a + j + 1] = (a1 - a0 * link) * scale1;
    rows[b + j + 1] = (b1 - b0 * link) * scale1;
    rows[c + j + 1] = (c1 - c0 * link) * scale1;
    rows[d + j + 1] = (d1 - d0 * link) * scale1;
  }
}

/** Completes row `i` of L and column `i` of U from column `first` to the diagonal. */
function finishRow({ size, lower, upper }: Factors, i: number, first: number, isSymmetric: boolean): void {
  const row = i * size;
  if (isSymmetric) for (let j = 0; j < first; j++) lower[row + j] = upper[row + j] / upper[j * size + j];
  for (let j = first; j < i; j++) {
    upper[row + j] -= dot(lower, j * size, upper, row, j);
    lower[row + j] = (lower[row + j] - dot(lower, row, upper, j * size, j)) / upper[j * size + j];
  }
  upper[row + i] = lower[row + i] - dot(lower, row, upper, row, i);
}

/** Solves with the leading block that is as large as `rightSide`. */
export function solveWith({ size, lower, upper }: Factors, rightSide: Float64Array): Float64Array {
  const x = rightSide.slice();
  for (let i = 0; i < x.length; i++) x[i] -= dot(lower, i * size, x, 0, i);
  for (let i = x.length - 1; i >= 0; i--) {
    const value = x[i] / upper[i * size + i];
    x[i] = value;
    for (let k = 0; k < i; k++) x[k] -= value * upper[i * size + k];
  }
  return x;
}

export function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += a[aStart + k] * b[bStart + k];
  return sum;
}

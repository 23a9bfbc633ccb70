/**
 * A matrix as L U, where L has a unit diagonal. `lower` holds L by rows and `upper` holds U by columns, so every sum
 * runs along memory. The factors of a leading block of the matrix are the leading blocks of these.
 */
export interface Factors {
  readonly size: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

let storage = new Float64Array(0);

/**
 * Factors, without pivoting, a matrix whose first `symmetric` rows and columns are symmetric and positive definite,
 * which halves the work on them. The factors are valid until the next call, which reuses their memory.
 */
export function factor(size: number, symmetric: number, fillRow: (row: number, into: Float64Array) => void): Factors {
  const area = size * size;
  if (storage.length < 2 * area) storage = new Float64Array(3 * area);
  const lower = storage.subarray(0, area);
  const upper = storage.subarray(area, 2 * area);
  for (let i = 0; i < size; i++) fillRow(i, lower.subarray(i * size, (i + 1) * size));
  for (let i = 0; i < size; i++) {
    const row = i * size;
    if (i < symmetric) {
      for (let j = 0; j < i; j++) {
        upper[row + j] = lower[row + j] - dot(lower, j * size, upper, row, j);
        lower[row + j] = upper[row + j] / upper[j * size + j];
      }
    } else {
      for (let j = 0; j < i; j++) {
        upper[row + j] = lower[j * size + i] - dot(lower, j * size, upper, row, j);
        lower[row + j] = (lower[row + j] - dot(lower, row, upper, j * size, j)) / upper[j * size + j];
      }
    }
    upper[row + i] = lower[row + i] - dot(lower, row, upper, row, i);
  }
  return { size, lower, upper };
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

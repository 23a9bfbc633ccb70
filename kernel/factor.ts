// The metal's potentials as L D Lᵀ, where L has a unit diagonal. They are positive definite, so no pivoting is needed
// (Golub and Van Loan, Matrix Computations, chapter 4).
import { add, both, first, mul, second, sub, sums } from "./lanes";
import { rowsTimes, subtractRows } from "./rows";
import { inversePivots, metalCount, potentialRows, spareRows, stride } from "./workspace";

/** Replaces the metal's rows by L, four at a time. Their rows of L D are kept meanwhile in `spareRows`. */
export function factor(): void {
  const rowBytes = stride;
  const a = spareRows;
  const b = a + rowBytes;
  const c = b + rowBytes;
  const d = c + rowBytes;
  for (let panel: usize = 0; panel < metalCount; panel += 2) {
    const hasTwo = panel + 1 < metalCount;
    const rows = potentialRows(panel);
    for (let column: usize = 0; column <= panel + usize(hasTwo); column++) {
      const even = potentialRows(column);
      const odd = even + rowBytes;
      const done: usize = 16 * column;
      // Nearly all the arithmetic is here. Four rows and two columns at a time make six reads serve eight products.
      let a0 = both(0);
      let a1 = both(0);
      let b0 = both(0);
      let b1 = both(0);
      let c0 = both(0);
      let c1 = both(0);
      let d0 = both(0);
      let d1 = both(0);
      for (let at: usize = 0; at < done; at += 16) {
        const l0 = v128.load(even + at);
        const l1 = v128.load(odd + at);
        const ak = v128.load(a + at);
        a0 = add(a0, mul(ak, l0));
        a1 = add(a1, mul(ak, l1));
        const bk = v128.load(b + at);
        b0 = add(b0, mul(bk, l0));
        b1 = add(b1, mul(bk, l1));
        const ck = v128.load(c + at);
        c0 = add(c0, mul(ck, l0));
        c1 = add(c1, mul(ck, l1));
        const dk = v128.load(d + at);
        d0 = add(d0, mul(dk, l0));
        d1 = add(d1, mul(dk, l1));
      }
      const upper = rows + done;
      const lower = upper + 2 * rowBytes;
      if (column === panel) finishPivots(column, sums(a0, a1), sums(b0, b1));
      else if (column < panel) {
        finishRow(upper, a + done, column, sums(a0, a1));
        finishRow(upper + rowBytes, b + done, column, sums(b0, b1));
      }
      if (column > panel) finishPivots(column, sums(c0, c1), sums(d0, d1));
      else if (hasTwo) {
        finishRow(lower, c + done, column, sums(c0, c1));
        finishRow(lower + rowBytes, d + done, column, sums(d0, d1));
      }
    }
  }
}

/** The entry of L that ties a panel's slope to its own mean. */
function linkOf(panel: usize): usize {
  return potentialRows(panel) + stride + 16 * panel;
}

function finishPivots(panel: usize, upperSums: v128, lowerSums: v128): void {
  const link = linkOf(panel);
  const inverse = 1 / (load<f64>(link - stride) - first(upperSums));
  const lower = sub(v128.load(link), lowerSums);
  const ratio = first(lower) * inverse;
  store<f64>(link, ratio);
  v128.store(inversePivots + 16 * panel, f64x2(inverse, 1 / (second(lower) - first(lower) * ratio)));
}

function finishRow(entries: usize, scaledEntries: usize, column: usize, rowSums: v128): void {
  const scaled = lessLink(sub(v128.load(entries), rowSums), column);
  v128.store(scaledEntries, scaled);
  v128.store(entries, mul(scaled, v128.load(inversePivots + 16 * column)));
}

function lessLink(pair: v128, panel: usize): v128 {
  return sub(pair, v128.shuffle<f64>(both(0), mul(pair, v128.load64_zero(linkOf(panel))), 0, 2));
}

/** Replaces the metal's potentials in the vector by the charges that give them. */
export function substitute(vector: usize): void {
  for (let panel: usize = 0; panel < metalCount; panel++) {
    const at = vector + 16 * panel;
    v128.store(at, lessLink(sub(v128.load(at), rowsTimes(potentialRows(panel), vector, panel)), panel));
  }
  for (let at: usize = 0; at < 16 * metalCount; at += 16) {
    v128.store(vector + at, mul(v128.load(vector + at), v128.load(inversePivots + at)));
  }
  for (let panel = metalCount; panel-- > 0; ) {
    const at = vector + 16 * panel;
    const slope = load<f64>(at, 8);
    const pair = f64x2(load<f64>(at) - slope * load<f64>(linkOf(panel)), slope);
    v128.store(at, pair);
    subtractRows(potentialRows(panel), pair, vector, panel);
  }
}

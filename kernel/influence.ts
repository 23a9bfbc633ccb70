// What each charge does to each panel in free space, in units where a line charge q has the potential -q ln r.
// Row 2i is the mean over panel i, and row 2i + 1 the mean weighted by s. A flux is the field to the left of the panel's
// direction, as the mean of its two sides, times its half length.
import {
  bySeries,
  inClosedForm,
  LOGARITHM,
  MOMENTS_BYTES,
  PLACE_BYTES,
  prepare,
  THROUGH_LONGER,
  THROUGH_SHORTER,
} from "./integrals";
import { add, both, firsts, im, log, mul, re, seconds, sub, times } from "./lanes";
import {
  count,
  fluxRow,
  imageMoments,
  moments,
  nearPairs,
  order,
  panels,
  places,
  potentialRows,
  sorted,
  stride,
} from "./workspace";

/** Fills both matrices. Each panel has a mirror image in x = 0 with `parity` times its charge, unless that is 0. */
export function assemble(parity: f64): void {
  sortByLength();
  for (let rank: usize = 0; rank < count; rank++) {
    integrateRow(rank, 1, moments);
    if (parity !== 0) {
      integrateRow(rank, -1, imageMoments);
      addImages(rank, parity);
    }
    scatterRow(rank, 1 + parity);
  }
}

function squaredLength(panel: usize): f64 {
  const x = load<f64>(panels + 32 * panel, 16);
  const y = load<f64>(panels + 32 * panel, 24);
  return x * x + y * y;
}

function panelAt(rank: usize): usize {
  return load<usize>(order + 4 * rank);
}

function sortByLength(): void {
  for (let panel: usize = 0; panel < count; panel++) {
    const length = squaredLength(panel);
    let rank = panel;
    for (; rank > 0 && squaredLength(panelAt(rank - 1)) > length; rank--) {
      store<usize>(order + 4 * rank, panelAt(rank - 1));
    }
    store<usize>(order + 4 * rank, panel);
  }
  // The last is repeated, to fill its lane.
  for (let rank: usize = 0; rank <= count; rank++) {
    const panel = panels + 32 * panelAt(min(rank, count - 1));
    for (let k: usize = 0; k < 4; k++) store<f64>(sorted + k * stride + 8 * rank, load<f64>(panel + 8 * k));
  }
}

/** One panel with itself and each shorter one, or with their mirror images if `side` is -1. */
function integrateRow(rank: usize, side: f64, into: usize): void {
  const xs = sorted;
  const ys = xs + stride;
  const halfXs = ys + stride;
  const halfYs = halfXs + stride;
  const x = v128.load64_splat(xs + 8 * rank);
  const y = v128.load64_splat(ys + 8 * rank);
  // Dividing by minus the half vector takes the others into this panel's frame.
  const scale = 1 / squaredLength(panelAt(rank));
  const framer = times(-scale, v128.load64_splat(halfXs + 8 * rank));
  const framei = times(scale, v128.load64_splat(halfYs + 8 * rank));
  const duos = rank / 2 + 1;

  let near = nearPairs;
  for (let duo: usize = 0; duo < duos; duo++) {
    const dx = sub(times(side, v128.load(xs + 16 * duo)), x);
    const dy = sub(v128.load(ys + 16 * duo), y);
    const halfX = times(side, v128.load(halfXs + 16 * duo));
    const halfY = v128.load(halfYs + 16 * duo);
    const nearLanes = prepare(
      places + duo * PLACE_BYTES,
      re(dx, dy, framer, framei),
      im(dx, dy, framer, framei),
      re(halfX, halfY, framer, framei),
      im(halfX, halfY, framer, framei),
    );
    // Each lane is written down, and kept only if it is near: a branch here could not be predicted.
    store<usize>(near, 2 * duo);
    near += 4 * (nearLanes & 1);
    store<usize>(near, 2 * duo + 1);
    near += 2 * (nearLanes & 2);
  }
  for (let duo: usize = 0; duo < duos; duo++) bySeries(places + duo * PLACE_BYTES, into + duo * MOMENTS_BYTES);
  for (let at = nearPairs; at < near; at += 4) {
    const other = load<usize>(at);
    if (other <= rank) inClosedForm(laneOf(places, PLACE_BYTES, other), laneOf(into, MOMENTS_BYTES, other));
  }
}

function laneOf(records: usize, recordBytes: usize, rank: usize): usize {
  return records + (rank >> 1) * recordBytes + 8 * (rank & 1);
}

/** What the longer's image does to the shorter is what the longer does to the shorter's image, with left for right. */
function addImages(rank: usize, parity: f64): void {
  const sign = both(parity);
  for (let duo: usize = 0; duo <= (rank / 2) * MOMENTS_BYTES; duo += MOMENTS_BYTES) {
    for (let at = duo; at < duo + 64; at += 16) {
      const to = moments + at;
      const from = imageMoments + at;
      v128.store(to, add(v128.load(to, LOGARITHM), mul(sign, v128.load(from, LOGARITHM))), LOGARITHM);
      v128.store(to, add(v128.load(to, THROUGH_LONGER), mul(sign, v128.load(from, THROUGH_LONGER))), THROUGH_LONGER);
      v128.store(to, sub(v128.load(to, THROUGH_SHORTER), mul(sign, v128.load(from, THROUGH_SHORTER))), THROUGH_SHORTER);
    }
  }
}

/** `copies` is the net charge of a panel and its image, which carries the change from this panel's unit of length. */
function scatterRow(rank: usize, copies: f64): void {
  const longer = panelAt(rank);
  const longerFlux = fluxRow(longer);
  const unit = times(0.5 * copies, log(both(squaredLength(longer))));
  for (let other: usize = 0; other <= rank; other += 2) {
    const from = moments + (other >> 1) * MOMENTS_BYTES;
    // Past the end of the row, the second lane's blocks go to the first's place, which then overwrites them.
    const one = panelAt(other);
    const two = panelAt(min(other + 1, rank));
    const mean = f64x2.neg(add(v128.load(from, LOGARITHM), unit));
    const byT = f64x2.neg(v128.load(from, LOGARITHM + 16));
    const byS = f64x2.neg(v128.load(from, LOGARITHM + 32));
    const byBoth = f64x2.neg(v128.load(from, LOGARITHM + 48));
    storePotentials(longer, two, seconds(mean, byT), seconds(byS, byBoth));
    storePotentials(longer, one, firsts(mean, byT), firsts(byS, byBoth));
    storeFluxes(fluxRow(one) + 16 * longer, fluxRow(two) + 16 * longer, from + THROUGH_SHORTER, 16);
    storeFluxes(longerFlux + 16 * one, longerFlux + 16 * two, from + THROUGH_LONGER, 32);
  }
}

/** Two rows of the shorter panel's. Only the lower triangle is kept, so they may have to be transposed. */
function storePotentials(longer: usize, shorter: usize, upper: v128, lower: v128): void {
  const isBelow = longer > shorter;
  const block = potentialRows(select(longer, shorter, isBelow)) + 16 * select(shorter, longer, isBelow);
  const transpose = i64x2.splat(-i64(isBelow));
  v128.store(block, v128.bitselect(firsts(upper, lower), upper, transpose));
  v128.store(block + stride, v128.bitselect(seconds(upper, lower), lower, transpose));
}

/** Four moments of each lane, negated, as one block each. `column` is where the one for the source's slope lies. */
function storeFluxes(one: usize, two: usize, from: usize, column: usize): void {
  const upper = interleavedSingles(v128.load(from), v128.load(from + column));
  const lower = interleavedSingles(v128.load(from + 48 - column), v128.load(from + 48));
  v128.store(two, f32x4.neg(seconds(upper, lower)));
  v128.store(one, f32x4.neg(firsts(upper, lower)));
}

function interleavedSingles(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b), 0, 4, 1, 5);
}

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
import { add, both, first, im, log, mul, re, sub, times } from "./lanes";
import {
  count,
  fluxRows,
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
  const rowBytes = stride;
  const longerFlux = fluxRows(longer);
  const unit = f64x2(0.5 * copies * first(log(both(squaredLength(longer)))), 0);
  for (let other: usize = 0; other <= rank; other++) {
    const shorter = panelAt(other);
    const from = laneOf(moments, MOMENTS_BYTES, other);
    const isBelow = longer > shorter;
    const block = potentialRows(select(longer, shorter, isBelow)) + 16 * select(shorter, longer, isBelow);
    storeBlock(block, rowBytes, from + LOGARITHM, select<usize>(32, 16, isBelow), unit);
    storeBlock(fluxRows(shorter) + 16 * longer, rowBytes, from + THROUGH_SHORTER, 16, both(0));
    storeBlock(longerFlux + 16 * shorter, rowBytes, from + THROUGH_LONGER, 32, both(0));
  }
}

/** Four moments, negated, as two rows and two columns. `column` is where the one weighted by the source's slope lies. */
function storeBlock(block: usize, rowBytes: usize, from: usize, column: usize, extra: v128): void {
  const upper = v128.load64_lane(from + column, v128.load64_splat(from), 1);
  const lower = v128.load64_lane(from + 48, v128.load64_splat(from + 48 - column), 1);
  v128.store(block, sub(f64x2.neg(extra), upper));
  v128.store(block + rowBytes, sub(both(0), lower));
}

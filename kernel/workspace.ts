// Where everything lies in memory. Panels are numbered with the ground's first, then the rest of the metal, then the
// interfaces. Panel i has the unknowns 2i and 2i + 1, its mean charge and its slope, so they fill one vector of 16 bytes.
import { MOMENTS_BYTES, PLACE_BYTES } from "./integrals";

export let count: usize = 0;
export let groundCount: usize = 0;
export let metalCount: usize = 0;
/** From one row of a matrix to the next. */
export let stride: usize = 0;

/** From the caller: each panel's centre and the vector from there to its end, as x, y, x, y. */
export let panels: usize = 0;
/** Vectors that the caller reads and writes, with two numbers for each panel. */
export let charges: usize = 0;
export let results: usize = 0;

/** The lower triangle of the potentials. Its rows for the metal are replaced by their factor L. */
export let potentials: usize = 0;
export let inversePivots: usize = 0;
/**
 * A spare row, where the ground's flux is thrown away, and then a row for each other panel. An entry is a block of two
 * by two in single precision: these equations are well conditioned, and the time goes on moving them through the cache.
 */
let fluxes: usize = 0;
/** `charges` in single precision, with each panel's pair twice over to match a block. */
export let singleCharges: usize = 0;

/** The panels' numbers from the shortest to the longest, and their four coordinates in that order, a row for each. */
export let order: usize = 0;
export let sorted: usize = 0;
export let spareRows: usize = 0;
export let places: usize = 0;
export let moments: usize = 0;
export let imageMoments: usize = 0;
export let nearPairs: usize = 0;

const PAGE_BYTES: usize = 65536;
let end: usize = 0;

/** Makes room for a mesh, and returns false if there is none. */
export function reserve(all: usize, ground: usize, metal: usize): bool {
  count = all;
  groundCount = ground;
  metalCount = metal;
  stride = 16 * (all + 1);
  end = __heap_base;
  panels = take(2 * stride);
  charges = take(stride);
  results = take(stride);
  singleCharges = take(stride);
  inversePivots = take(stride);
  order = take(stride);
  nearPairs = take(stride);
  sorted = take(4 * stride);
  spareRows = take(4 * stride);
  places = take((all / 2 + 1) * PLACE_BYTES);
  moments = take((all / 2 + 1) * MOMENTS_BYTES);
  imageMoments = take((all / 2 + 1) * MOMENTS_BYTES);
  potentials = take(2 * (all + 1) * stride);
  fluxes = take((all - ground + 1) * stride);
  const missing = i32(end / PAGE_BYTES) + 1 - memory.size();
  return missing <= 0 || memory.grow(missing) >= 0;
}

function take(bytes: usize): usize {
  const start = (end + 63) & ~63;
  end = start + bytes;
  return start;
}

export function potentialRows(panel: usize): usize {
  return potentials + 2 * panel * stride;
}

export function fluxRow(panel: usize): usize {
  return fluxes + select<usize>(panel + 1 - groundCount, 0, panel >= groundCount) * stride;
}

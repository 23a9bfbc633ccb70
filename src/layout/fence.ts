import { DesignError } from "../design/problem.js";
import type { Point } from "../geometry/polygon.js";
import { mm } from "../synthesis/quantities.js";
import type { Transition } from "../synthesis/transition.js";

/** Distances between and round ground vias, in mm. */
export interface Spacing {
  /** Centre to centre: the closest that the fab can drill, and what we aim for. */
  readonly least: number;
  readonly pitch: number;
  /** From a via's centre to the edge of its ground. */
  readonly inset: number;
  /** From a fence's last via to its end; enough for another part to be set against it. */
  readonly endMargin: number;
}

/** A chord is a little shorter than its arc, and holes are rounded to the micrometre. */
const CHORD_ALLOWANCE = 1.005;

/**
 * The centre lines of the fences, each joined across the runs that it passes. They break where two leads meet, so a
 * part has the same vias alone, back to back and in a coupon.
 */
export function fenceLinesOf({ segments }: Transition, pad: number, inset: number): Point[][] {
  const lines: Point[][] = [];
  let open: Point[][] = [];
  segments.forEach((segment, index) => {
    const joinable = segment.kind === "lead" && segments[index - 1]?.kind === "lead" ? [] : open;
    open = [];
    if (segment.kind === "via") return;
    segment.slices[0].shape.fences.forEach((_, i) => {
      const points = clearOfEdge(
        segment.slices.map(({ x, shape }) => ({ x, y: shape.fences[i] })),
        pad / 2,
        inset,
      );
      const line = joinable.find((candidate) => Math.abs(candidate[candidate.length - 1].y - points[0].y) < pad) ?? [];
      if (line.length === 0) lines.push(line);
      for (const point of points) line.push(point);
      open.push(line);
    });
  });
  return lines;
}

/** `inset` is measured along y. Where the edge is too steep for that to hold a pad, the row moves out until it does. */
function clearOfEdge(points: readonly Point[], padRadius: number, inset: number): Point[] {
  return points.map(({ x, y }, i) => {
    const [before, after] = [points[Math.max(0, i - 1)], points[Math.min(points.length - 1, i + 1)]];
    const slope = Math.min(1, Math.abs(after.y - before.y) / Math.max(after.x - before.x, 1e-6));
    return { x, y: y + Math.sign(y) * Math.max(0, padRadius * Math.hypot(1, slope) - inset) };
  });
}

/** Evenly along the line, as near the wanted pitch as the drill allows. */
export function spaceAlong(line: readonly Point[], spacing: Spacing): { points: Point[]; pitch: number } {
  const [first, last] = [line[0], line[line.length - 1]];
  const distances = [0];
  for (let i = 1; i < line.length; i++) {
    const dx = line[i].x - line[i - 1].x;
    // A jog between two runs takes up no room.
    distances.push(distances[i - 1] + (dx === 0 ? 0 : Math.hypot(dx, line[i].y - line[i - 1].y)));
  }
  const xs = line.map((point) => point.x);
  const ys = line.map((point) => point.y);
  const pointAt = (distance: number): Point => ({
    x: lookUp(distances, xs, distance),
    y: lookUp(distances, ys, distance),
  });

  const room = last.x - first.x;
  if (room < 2 * spacing.endMargin - 1e-9) {
    const message = `a fenced ground is only ${mm(room)} long, and one via needs ${mm(2 * spacing.endMargin)}; make it longer`;
    throw new DesignError({ field: "taper.length", message });
  }
  const [start, end] = [first.x + spacing.endMargin, last.x - spacing.endMargin].map((x) => lookUp(xs, distances, x));
  const span = end - start;
  const steps = Math.min(Math.ceil(span / spacing.pitch - 1e-9), Math.floor(span / (CHORD_ALLOWANCE * spacing.least)));
  if (steps < 1) return { points: [pointAt((start + end) / 2)], pitch: 0 };
  return {
    points: Array.from({ length: steps + 1 }, (_, i) => pointAt(start + (span * i) / steps)),
    pitch: span / steps,
  };
}

/** Linear interpolation in a table whose keys never fall. */
function lookUp(keys: readonly number[], values: readonly number[], key: number): number {
  let [low, high] = [0, keys.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keys[middle] <= key) low = middle;
    else high = middle;
  }
  const width = keys[high] - keys[low];
  return width === 0 ? values[low] : values[low] + ((values[high] - values[low]) * (key - keys[low])) / width;
}

import * as z from "zod/mini";
import type { Footprint } from "./board/board.js";

/** The footprint's property that holds a `PartRecord` as JSON. */
export const RECORD_PROPERTY = "Tapersmith";

const SIZE = z.number().check(z.minimum(0), z.maximum(1e4));
const POSITIVE = z.number().check(z.minimum(1e-6), z.maximum(1e13));

const PORT = z.object({
  /** The signal's pad, and then that of a balanced line's second strip. */
  pads: z.array(z.string()).check(z.minLength(1), z.maxLength(2)),
  impedance: POSITIVE,
  /** Absent where no track is meant to continue the port's own line, as under a housing. */
  feed: z.optional(
    z.object({
      layer: z.string(),
      width: POSITIVE,
      /** Between the two strips of a pair on one layer. */
      pairGap: z.optional(POSITIVE),
      /** To the coplanar ground, where the line has one. */
      gap: z.optional(POSITIVE),
      /** The layers that must have no copper near the line. */
      clear: z.array(z.string()),
    }),
  ),
  /** The part is itself the connector or the probe's pads, so the board has no line at this port. */
  isEnd: z.optional(z.boolean()),
});

const RECORD = z.object({
  format: z.literal(1),
  bandHz: z.optional(z.tuple([z.number(), POSITIVE])),
  /** In the part's own order, which for a twin runs from B.Cu. Each layer has the dielectric that follows it. */
  stack: z.array(z.object({ layer: z.string(), copper: SIZE, height: z.optional(SIZE), er: z.optional(SIZE) })),
  covered: z.boolean(),
  /** What to do in place of flipping the part. */
  insteadOfFlipping: z.optional(z.string()),
  ports: z.array(PORT),
});

/** What one of our footprints says about itself, so that a board can be checked without the design. Lengths are in mm. */
export type PartRecord = z.infer<typeof RECORD>;
export type PortRecord = z.infer<typeof PORT>;

const LONGEST_TEXT = 10_000;
const NUMBER = String.raw`\d+(?:\.\d+)?`;
const LAYER = String.raw`(?:F|B|In\d+)\.Cu`;

/** Nothing for a footprint that is not ours. One that has no record, as those of release 0.1 have not, is read from its description. */
export function recordOf({
  properties,
  description,
}: Pick<Footprint, "properties" | "description">): PartRecord | undefined {
  const stored = z.safeParse(RECORD, jsonOf(properties.get(RECORD_PROPERTY) ?? ""));
  return stored.data ?? z.safeParse(RECORD, described(description.slice(0, LONGEST_TEXT))).data;
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function described(text: string): PartRecord | undefined {
  const [summary, rest] = text.split(". Only for this substrate: ");
  if (rest === undefined) return undefined;
  const all = (pattern: string, within: string): string[][] => [...within.matchAll(new RegExp(pattern, "g"))];
  const stack = all(`(${LAYER}) (${NUMBER}) um(?:, (${NUMBER}) mm er (${NUMBER}))?`, rest).map(
    ([, layer, copper, height, er]) => ({
      layer,
      copper: Number(copper) / 1000,
      ...(height !== undefined && { height: Number(height), er: Number(er) }),
    }),
  );
  const impedances = all(`(${NUMBER}) ohm`, summary).map(([, ohms]) => Number(ohms));
  const [band] = all(`(${NUMBER}) to (${NUMBER}) GHz`, summary);
  const ports = all(String.raw`Port ([12]): pads? (\d)(?: and (\d))?, (.*?)\.(?: |$)`, rest).map(
    ([, port, signal, second, line]) => ({
      pads: second === undefined ? [signal] : [signal, second],
      impedance: impedances.at(port === "1" ? 0 : -1) ?? 0,
      feed: describedFeed(
        line,
        second !== undefined,
        stack.map(({ layer }) => layer),
      ),
    }),
  );
  if (ports.length === 0) return undefined;
  return {
    format: 1,
    bandHz: band && Number(band[2]) > 0 ? [Number(band[1]) * 1e9, Number(band[2]) * 1e9] : undefined,
    stack,
    covered: rest.includes("lines under solder mask"),
    insteadOfFlipping: /Do not flip: (.*?)\.(?: |$)/.exec(rest)?.[1],
    ports,
  };
}

function describedFeed(line: string, isPair: boolean, layers: readonly string[]): PortRecord["feed"] {
  const [, width, layer] = new RegExp(`(${NUMBER}) mm wide on (${LAYER})`).exec(line) ?? [];
  if (width === undefined || line.includes("housing")) return undefined;
  const gap = new RegExp(`gap (${NUMBER}) mm`).exec(line)?.[1];
  const plane = new RegExp(`over ground on (${LAYER})`).exec(line)?.[1];
  const ends = [layers.indexOf(layer), layers.indexOf(plane ?? layer)];
  const others = line.includes("no ground beneath")
    ? layers.filter((other) => other !== layer)
    : layers.slice(Math.min(...ends) + 1, Math.max(...ends));
  const hasGround = gap !== undefined && !isPair;
  return {
    layer,
    width: Number(width),
    ...(gap !== undefined && { [isPair ? "pairGap" : "gap"]: Number(gap) }),
    clear: line.includes("no other copper") ? [...layers] : [...(hasGround ? [] : [layer]), ...others],
  };
}

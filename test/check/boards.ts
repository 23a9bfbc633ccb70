/** The text of small KiCad boards. Places are the board's own, in mm. */
import { type CheckOptions, type CheckReport, checkBoard } from "../../src/index.js";

export type XY = readonly [number, number];

export interface BoardStack {
  /** Between each copper layer and the next. */
  readonly heights: readonly number[];
  readonly er: number;
  readonly copper?: number;
  readonly mask?: number;
}

/** A bare strip of 0.38 mm on an outer layer is 50 Ω. */
export const FOUR: BoardStack = { heights: [0.2104, 1.065, 0.2104], er: 4.4 };
export const TWO: BoardStack = { heights: [1.5], er: 4.4 };
export const FIFTY = 0.38;

export function layersOf({ heights }: BoardStack): string[] {
  return [...heights.map((_, i) => (i === 0 ? "F.Cu" : `In${i}.Cu`)), "B.Cu"];
}

/** In the format of KiCad 9, whose nets are numbered. Items name theirs as `(net "RF")`. */
export function boardOf(stack: BoardStack, ...items: readonly (string | readonly string[])[]): string {
  const { heights, er, copper = 0.035, mask } = stack;
  const layers = layersOf(stack);
  const coat = (side: string): string =>
    mask ? `(layer "${side}.Mask" (type "Solder Mask") (thickness ${mask}) (epsilon_r 3.8))` : "";
  const sheets = layers.map((name, i) => {
    const sheet = `(layer "dielectric ${i + 1}" (type "core") (thickness ${heights[i]}) (epsilon_r ${er}) (loss_tangent 0.015))`;
    return `(layer "${name}" (type "copper") (thickness ${copper})) ${i < heights.length ? sheet : ""}`;
  });
  const numberOf = (name: string, i: number): number => (name === "B.Cu" ? 2 : i === 0 ? 0 : 2 * i + 2);
  const empty = `(kicad_pcb (version 20241229) (generator "test") (general (thickness 1.6))
(layers ${layers.map((name, i) => `(${numberOf(name, i)} "${name}" signal)`).join(" ")}
  (1 "F.Mask" user) (3 "B.Mask" user) (5 "F.SilkS" user) (7 "B.SilkS" user) (25 "Edge.Cuts" user) (31 "F.CrtYd" user) (29 "B.CrtYd" user))
(setup (stackup ${coat("F")} ${sheets.join("\n")} ${coat("B")} (copper_finish "None")) (pad_to_mask_clearance 0))
(net 0 "")
)
`;
  return withItems(empty, items.flat());
}

/** A board that has no nets yet, with items whose nets are given by name. */
export function withItems(empty: string, items: readonly string[]): string {
  const body = items.join("\n");
  const nets = [...new Set(["", ...[...body.matchAll(/\(net "([^"]*)"\)/g)].map(([, name]) => name)])];
  const numbered = body
    .replace(/\(net "([^"]*)"\)/g, (_, name) => `(net ${nets.indexOf(name)})`)
    .replace(/(\(pad [^\n]*?)\(net (\d+)\)/g, (_, pad, number) => `${pad}(net ${number} "${nets[number]}")`);
  return empty.replace('(net 0 "")', () => `${nets.map((name, i) => `(net ${i} "${name}")`).join(" ")}\n${numbered}`);
}

const xy = ([x, y]: XY): string => `${Number(x.toFixed(6))} ${Number(y.toFixed(6))}`;
export const pts = (points: readonly XY[]): string => `(pts ${points.map((point) => `(xy ${xy(point)})`).join(" ")})`;

export function track(net: string, width: number, points: readonly XY[], layer = "F.Cu"): string[] {
  return points
    .slice(1)
    .map(
      (to, i) =>
        `(segment (start ${xy(points[i])}) (end ${xy(to)}) (width ${width}) (layer "${layer}") (net "${net}"))`,
    );
}

export function arc(net: string, width: number, [from, middle, to]: readonly XY[], layer = "F.Cu"): string {
  return `(arc (start ${xy(from)}) (mid ${xy(middle)}) (end ${xy(to)}) (width ${width}) (layer "${layer}") (net "${net}"))`;
}

export function via(net: string, at: XY, more = ""): string {
  return `(via (at ${xy(at)}) (size 0.6) (drill 0.3) (layers "F.Cu" "B.Cu") ${more} (net "${net}"))`;
}

export function box([left, top]: XY, [right, bottom]: XY): XY[] {
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}

export const WHOLE = box([-10, -15], [40, 15]);

/** A zone over the whole board that holds just these pieces of copper. With none it is left for KiCad to fill. */
export function zone(
  layer: string,
  fills: readonly (readonly XY[])[],
  { net = "GND", outline = WHOLE, clearance = 0.2 } = {},
): string {
  return `(zone (net "${net}") (net_name "${net}") (layer "${layer}") (hatch edge 0.5) (connect_pads yes (clearance ${clearance}))
  (min_thickness 0.15) (filled_areas_thickness no) (fill ${fills.length > 0 ? "yes" : ""} (thermal_gap 0.3) (thermal_bridge_width 0.3) (island_removal_mode 1))
  (polygon ${pts(outline)}) ${fills.map((fill) => `(filled_polygon (layer "${layer}") ${pts(fill)})`).join(" ")})`;
}

export const plane = (layer: string, net = "GND"): string => zone(layer, [WHOLE], { net });

/** Ground on both sides of y = 0, up to `edge` from it. */
export function coplanar(edge: number, layer = "F.Cu"): string {
  return zone(layer, [box([-10, -15], [40, -edge]), box([-10, edge], [40, 15])]);
}

/** A row of ground vias on both sides of y = 0. */
export function fence(offset: number, pitch: number): string[] {
  return Array.from({ length: Math.ceil(34 / pitch) }, (_, i) =>
    [-offset, offset].map((y) => via("GND", [i * pitch - 2, y])),
  ).flat();
}

export function pad(number: string, net: string, at: XY, size: XY, layer = "F"): string {
  return `(pad "${number}" smd rect (at ${xy(at)}) (size ${xy(size)}) (layers "${layer}.Cu" "${layer}.Mask") (net "${net}"))`;
}

export function footprint(reference: string, at: XY, items: readonly string[], { angle = 0, value = "" } = {}): string {
  return `(footprint "test:${reference}" (layer "F.Cu") (at ${xy(at)} ${angle})
  (property "Reference" "${reference}" (at 0 0) (layer "F.SilkS")) (property "Value" "${value}" (at 0 0) (layer "F.SilkS"))
  ${items.join("\n  ")})`;
}

/** An 0402 along x. */
export function chip(reference: string, at: XY, [left, right]: readonly [string, string], value = ""): string {
  return footprint(reference, at, [pad("1", left, [-0.5, 0], [0.55, 0.6]), pad("2", right, [0.5, 0], [0.55, 0.6])], {
    value,
  });
}

/** A footprint file as KiCad places it, with nets by pad number. Its keep-outs stay where they were, so place it at 0, 0 to pour it. */
export function placed(
  text: string,
  reference: string,
  nets: Readonly<Record<string, string>>,
  at: XY = [0, 0],
): string {
  return text
    .replace(/\(layer "F.Cu"\)/, `$& (at ${xy(at)})`)
    .replace("REF**", reference)
    .replace(/\(pad "(\d)" (\w+) (\w+)/g, (whole, number) =>
      nets[number] ? `${whole} (net "${nets[number]}")` : whole,
    );
}

export const STRAIGHT: readonly XY[] = [
  [0, 0],
  [30, 0],
];

export function checked(board: string, options: CheckOptions = { nets: { RF: 50 } }): CheckReport {
  return checkBoard(board, options).report;
}

/** Such as "error impedance", for every finding on every net. */
export function kindsIn({ nets }: CheckReport): string[] {
  return nets.flatMap(({ findings }) => findings.map(({ severity, kind }) => `${severity} ${kind}`));
}

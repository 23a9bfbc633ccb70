/** Boards for KiCad to pour: one of lines, and one with every kind of copper. */
import { arc, boardOf, box, FOUR, footprint, layersOf, pad, pts, track, via, type XY, zone } from "./boards.js";

const OUTLINE = box([0, 0], [60, 60]);
const EDGE = `(gr_rect (start -1 -1) (end 61 61) (stroke (width 0.05) (type default)) (fill none) (layer "Edge.Cuts"))`;

/** Pours keep 0.2 mm on F.Cu and In2.Cu, and 0.45 mm on B.Cu. In1.Cu has no copper in the corner under DEEP. */
export function boardOfLines(): string {
  const turned = (points: XY[], [x, y]: XY, angle: number): XY[] =>
    points.map(([u, v]) => [
      x + u * Math.cos(angle) - v * Math.sin(angle),
      y + u * Math.sin(angle) + v * Math.cos(angle),
    ]);
  const hook = (net: string, width: number, at: XY, angle: number, layer: string, aside = 0): string[] => {
    const radius = 4 - aside;
    const bend: XY[] = [
      [10, aside],
      [10 + radius * Math.SQRT1_2, 4 - radius * Math.SQRT1_2],
      [10 + radius, 4],
    ];
    return [
      ...track(net, width, turned([[0, aside], bend[0]], at, angle), layer),
      arc(net, width, turned(bend, at, angle), layer),
    ];
  };
  const notched: XY[] = [
    [0, 0],
    [60, 0],
    [60, 44],
    [30, 44],
    [30, 60],
    [0, 60],
  ];
  return boardOf(
    FOUR,
    EDGE,
    hook("TOP", 0.36, [6, 5], 0.3, "F.Cu"),
    hook("INNER", 0.25, [36, 8], -0.17, "In2.Cu"),
    hook("BOTTOM", 0.3, [8, 19], 0.61, "B.Cu"),
    ["PAIR_P", "PAIR_N"].flatMap((net, i) => hook(net, 0.22, [36, 22], 0.23, "F.Cu", 0.2 - 0.4 * i)),
    ["BURIED+", "BURIED-"].flatMap((net, i) => hook(net, 0.15, [7, 42], 0.41, "In2.Cu", 0.175 - 0.35 * i)),
    hook("DEEP", 1.2, [38, 51], -0.05, "F.Cu"),
    footprint("J1", [2, 2], [pad("1", "GND", [0, 0], [1, 1])]),
    via("GND", [2, 2]),
    layersOf(FOUR).map((layer) =>
      zone(layer, [], { outline: layer === "In1.Cu" ? notched : OUTLINE, clearance: layer === "B.Cu" ? 0.45 : 0.2 }),
    ),
  );
}

const PADS = [
  'smd rect (at 0 0 20) (size 1.2 0.7) (layers "F.Cu" "F.Mask") (solder_mask_margin 0.1)',
  'smd oval (at 2 0 65) (size 1.4 0.6) (layers "F.Cu" "F.Mask")',
  'smd circle (at 4 0) (size 0.9 0.9) (layers "F.Cu" "F.Mask") (solder_mask_margin -0.1)',
  'smd roundrect (at 6 0 10) (size 1.4 0.9) (layers "F.Cu" "F.Mask") (roundrect_rratio 0.3)',
  'smd roundrect (at 0 2.5) (size 1.4 1) (layers "F.Cu") (roundrect_rratio 0.2) (chamfer_ratio 0.3) (chamfer top_left bottom_left)',
  'smd trapezoid (at 2.2 2.5 30) (size 1.2 0.8) (rect_delta 0 0.4) (layers "F.Cu" "F.Mask")',
  'smd trapezoid (at 4.2 2.5) (size 1.2 0.8) (rect_delta 0.3 0) (layers "B.Cu")',
  `smd custom (at 6.5 2.5 15) (size 0.4 0.4) (layers "F.Cu") (options (clearance outline) (anchor circle)) (primitives (gr_poly ${pts(
    [
      [0, 0],
      [1.2, -0.3],
      [0.8, 0.9],
    ],
  )} (width 0.1) (fill yes)) (gr_arc (start 0 0) (mid -0.5 0.2) (end -0.7 0.7) (width 0.2)) (gr_circle (center 0 -0.5) (end 0.4 -0.5) (width 0.15) (fill no)))`,
  'thru_hole oval (at 0 5 40) (size 2 1.2) (drill oval 1 0.5 (offset 0.3 0)) (layers "*.Cu" "*.Mask")',
  'thru_hole rect (at 3 5) (size 1.5 1.5) (drill 0.8) (layers "*.Cu") (remove_unused_layers yes) (keep_end_layers yes)',
  'thru_hole circle (at 6 5) (size 1.5 1.5) (drill 0.6) (layers "*.Cu") (padstack (mode front_inner_back) (layer "Inner" (shape rect) (size 1 1.3)) (layer "B.Cu" (shape oval) (size 2 1)))',
  'thru_hole circle (at 8.5 2.5) (size 1.2 1.2) (drill 0.6) (layers "F.Cu" "In1.Cu" "B.Cu")',
  'thru_hole circle (at 8.5 0) (size 1.2 1.2) (drill 0.6) (layers "F&B.Cu")',
  'np_thru_hole circle (at 8.5 5) (size 1 1) (drill 1) (layers "F&B.Cu")',
];

/** As a library holds it. */
export const EVERY_PAD = `(footprint "pads" (version 20241229) (layer "F.Cu")
${PADS.map((text, i) => `(pad "${i + 1}" ${text})`).join("\n")}
(fp_line (start 0 7) (end 4 8) (stroke (width 0.3) (type solid)) (layer "F.Cu"))
(fp_rect (start 5 7) (end 7 8) (stroke (width 0.1) (type solid)) (fill yes) (layer "F.Cu")))`;

/** A small pour, so that the other copper counts for much of the area. */
export function boardOfShapes(): string {
  const drawn = (shape: string, fill = "no", layer = "F.Cu"): string =>
    `(${shape} (stroke (width 0.25) (type solid)) (fill ${fill}) (layer "${layer}"))`;
  const teardrop = zone("F.Cu", [], {
    net: "A",
    outline: [
      [4, 39.8],
      [5.5, 39.9],
      [5.5, 40.1],
      [4, 40.2],
    ],
  });
  return boardOf(
    FOUR,
    EDGE,
    track("A", 0.2, [
      [4, 40],
      [9, 40],
      [13.3, 42.1],
    ]),
    arc("A", 0.5, [
      [13.3, 42.1],
      [16, 45],
      [12, 47],
    ]),
    via("A", [4, 40], "(tenting none)"),
    '(via blind (at 12 47) (size 0.7) (drill 0.3) (layers "F.Cu" "In2.Cu") (remove_unused_layers yes) (net "A"))',
    '(via micro (at 9 40) (size 0.3) (drill 0.1) (layers "F.Cu" "In1.Cu") (net "A"))',
    track(
      "A",
      0.3,
      [
        [12, 47],
        [6, 49],
      ],
      "In2.Cu",
    ),
    teardrop.replace("(hatch", "(priority 30000) (attr (teardrop (type padvia))) (hatch"),
    drawn("gr_circle (center 25 42) (end 27 42)"),
    drawn("gr_circle (center 31 42) (end 32 43)", "yes", "In1.Cu"),
    drawn("gr_rect (start 35 40) (end 38 44)"),
    drawn("gr_arc (start 40 40) (mid 43 42) (end 41 45)", "no", "B.Cu"),
    drawn(
      `gr_curve ${pts([
        [45, 40],
        [50, 38],
        [47, 46],
        [53, 44],
      ])}`,
    ),
    drawn("gr_poly (pts (xy 25 48) (arc (start 29 48) (mid 31 50) (end 29 52)) (xy 25 53))", "yes"),
    drawn("gr_rect (start 35 48) (end 38 52)", "yes", "F.Mask"),
    via("GND", [7, 52]),
    zone("In2.Cu", [], { outline: box([5, 46], [14, 54]) }),
  );
}

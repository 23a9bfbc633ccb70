// The board of the recipe for `check`, in docs/examples/radio/: an SMA launch, a line, a capacitor and a chip. It has two
// faults that KiCad's DRC does not see: a digital bus cuts the plane under the line, and the line narrows after the capacitor.
import { join } from "node:path";
import { buildTransition, transitionFiles } from "../../src/index.js";
import * as draw from "../../test/check/boards.js";
import { ROOT, writeTree } from "../../test/support/command.js";
import { PYTHON, run } from "../../test/support/tools.js";
import type { Studio } from "./studio.js";

export const RADIO = join(ROOT, "docs", "examples", "radio");

const STACK: draw.BoardStack = { ...draw.FOUR, mask: 0.015 };
const SIZE = { length: 42, halfWidth: 9 };
const GAP = 0.2;
const NECK = 0.13;
const X = { bus: 17, capacitor: 25, chip: 36 };

/** KiCad pours the zones and saves the board in its own format, in the middle of the sheet. */
const POUR = `
import sys, pcbnew
board = pcbnew.LoadBoard(sys.argv[1])
board.Move(pcbnew.VECTOR2I_MM(100, 100))
pcbnew.ZONE_FILLER(board).Fill(board.Zones())
pcbnew.SaveBoard(sys.argv[2], board, True)
`;

export function makeRadioBoard({ scratch }: Studio): void {
  const launch = buildTransition(
    {
      name: "sma",
      substrate: { board: "radio.kicad_pcb" },
      from: { connector: "sma-132289" },
      to: { line: "cbcpw", impedance: 50, gap: `${GAP}mm` },
      band: "DC:6GHz",
      mask: { er: 3.5 },
      fab: "jlcpcb-4-layer",
    },
    { readFile: (path) => (path.endsWith("_pcb") ? draw.boardOf(STACK) : undefined) },
  );
  const { length, ports } = launch.report;
  const footprint = String(transitionFiles(launch).get("sma.pretty/sma.kicad_mod"));
  const outline = draw.box([0, -SIZE.halfWidth], [SIZE.length, SIZE.halfWidth]);
  const along = (from: number, to: number): draw.XY[] => [
    [from, 0],
    [to, 0],
  ];
  const board = draw.boardOf(
    STACK,
    `(gr_poly ${draw.pts(outline)} (stroke (width 0.05) (type default)) (fill no) (layer "Edge.Cuts"))`,
    draw.placed(footprint, "J1", { 1: "SMA", 2: "ANT", 3: "GND" }),
    draw.track("ANT", ports[1].width, along(length, X.capacitor - 0.5)),
    draw.chip("C1", [X.capacitor, 0], ["ANT", "RF"], "100pF"),
    draw.track("RF", NECK, along(X.capacitor + 0.5, X.chip - 2)),
    chip(),
    bus(),
    stitching(length),
    draw.layersOf(STACK).map((layer) => draw.zone(layer, [], { outline, clearance: GAP })),
  );
  writeTree(scratch, { "radio.kicad_pcb": board });
  writeTree(RADIO, { "radio.kicad_pcb": "" });
  run(PYTHON, ["-c", POUR, join(scratch, "radio.kicad_pcb"), join(RADIO, "radio.kicad_pcb")]);
}

/** A QFN of twenty lands, with the RF pin in the middle of its left side and the clock at the top. */
function chip(): string {
  const steps = [-1.3, -0.65, 0, 0.65, 1.3];
  const lands = [-2, 2].flatMap((side) =>
    steps.flatMap((step): [draw.XY, draw.XY, string][] => [
      [[side, step], [0.8, 0.3], side < 0 && step === 0 ? "RF" : ""],
      [[step, side], [0.3, 0.8], side < 0 && step === 0 ? "CLK" : ""],
    ]),
  );
  const pads = lands.map(([at, size, net], i) => draw.pad(String(i + 1), net, at, size));
  return draw.footprint("U1", [X.chip, 0], [...pads, draw.pad("21", "GND", [0, 0], [2.4, 2.4])]);
}

/** Its two tracks cross under the line on the ground plane's own layer. */
function bus(): string[] {
  const track = (net: string, x: number, y: number, onwards: draw.XY[]): string[] => [
    draw.via(net, [x, 6.5]),
    ...draw.track(
      net,
      0.4,
      [
        [x, 6.5],
        [x, y],
      ],
      "In1.Cu",
    ),
    draw.via(net, [x, y]),
    ...draw.track(net, 0.2, [[x, y], ...onwards]),
  ];
  return [
    ...track("CLK", X.bus + 0.5, -5, [
      [X.chip - 1.5, -5],
      [X.chip, -3.5],
      [X.chip, -2],
    ]),
    ...track("DATA", X.bus - 0.5, -6.5, [[X.chip + 3, -6.5]]),
  ];
}

function stitching(start: number): string[] {
  const xs = Array.from({ length: 30 }, (_, i) => start + 0.8 + 1.5 * i).filter((x) => Math.abs(x - X.bus) > 1.5);
  const rows = [
    ...xs
      .filter((x) => x < X.chip - 2.8)
      .flatMap((x): draw.XY[] => [
        [x, -1],
        [x, 1],
      ]),
    ...xs
      .filter((x, i) => i % 2 === 0 && x < SIZE.length - 1)
      .flatMap((x): draw.XY[] => [
        [x, -8],
        [x, 4],
        [x, 8],
      ]),
  ];
  return [...rows, [X.chip, 0] as const].map((at) => draw.via("GND", at));
}

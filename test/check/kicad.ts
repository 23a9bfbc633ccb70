/** Boards that KiCad itself finishes. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Report } from "../../src/index.js";
import { blocksOf } from "../docs/blocks.js";
import { ROOT } from "../support/command.js";
import { PYTHON, run } from "../support/tools.js";
import { box, footprint, pad, track, via, withItems, type XY, zone } from "./boards.js";

export interface Part {
  library: string;
  name: string;
  reference: string;
  at: XY;
  angle?: number;
  flipped?: boolean;
  /** By the pads' numbers. Each must be on some other item of the board. */
  nets: Record<string, string>;
}

/** A track of this width is given that of its net class, as KiCad's router would. */
export const BY_CLASS = 0.001;

/** Writes the board, has KiCad place the parts and fill the zones, and returns what KiCad saved. */
export function finished(path: string, board: string, parts: Part[] = []): string {
  writeFileSync(path, board);
  run(PYTHON, [fileURLToPath(new URL("finish-board.py", import.meta.url)), path], { input: JSON.stringify(parts) });
  return readFileSync(path, "utf8");
}

export const GUIDE_PROJECT = join(ROOT, "test", "docs", "files", "my-board");

/** The design file that docs/kicad.md starts with. */
export function guideDesign(): string {
  const blocks = blocksOf(readFileSync(join(ROOT, "docs", "kicad.md"), "utf8"));
  return blocks.find(({ title }) => title === "feed.yaml")?.text ?? "";
}

export interface Routing {
  /** The nets on ports 1 and 2. */
  nets?: readonly [string, string];
  /** Of the two tracks, in place of their classes'. */
  widths?: readonly number[];
  part?: Partial<Part>;
  /** More of the board's items. */
  more?: string[];
}

/**
 * Steps 4 and 5 of docs/kicad.md, in a copy of the guide's project that has the part `feed` in its library: a straight
 * track of 10 mm from each port to a pad, some ground vias, and a pour with KiCad's own clearance on every layer.
 */
export function routeTheGuide(project: string, { length }: Pick<Report, "length">, routing: Routing = {}): string {
  const { nets = ["/feed_port1", "/feed_port2"], widths = [BY_CLASS, BY_CLASS], part, more = [] } = routing;
  const [start, y] = [50 - length / 2, 34];
  const ends: XY[] = [
    [start - 10, y],
    [start + length + 10, y],
  ];
  const outline = box([20, 20], [80, 60]);
  const items = [
    ...[start + 0.025, start + length - 0.025].flatMap((x, i) => track(nets[i], widths[i], [[x, y], ends[i]])),
    ...ends.map((at, i) => footprint(`J${i + 1}`, at, [pad("1", nets[i], [0, 0], [0.6, 0.6])])),
    ...[23, 32, 41, 50, 59, 68, 77].flatMap((x) => [24, 43].map((row) => via("GND", [x, row]))),
    ...["F.Cu", "In1.Cu", "In2.Cu", "B.Cu"].map((layer) => zone(layer, [], { outline, clearance: 0.5 })),
    ...more,
  ];
  const library = join(project, "tapersmith.pretty");
  const placed: Part = {
    library,
    name: "feed",
    reference: "TL1",
    at: [start, y],
    nets: { 1: nets[0], 2: nets[1], 3: "GND" },
    ...part,
  };
  const empty = readFileSync(join(GUIDE_PROJECT, "my-board.kicad_pcb"), "utf8");
  return finished(join(project, "my-board.kicad_pcb"), withItems(empty, items), [placed]);
}

import type { Build } from "../../build/build.js";
import { fileNameOf } from "../../design/names.js";
import { type Box, boundsOf, type Point, type Polygon } from "../../geometry/polygon.js";
import type { Layout } from "../../layout/layout.js";
import { backDrillPasses } from "../drilling.js";
import { decimal } from "../text.js";
import { planPads } from "./pad-plan.js";
import { copperPad, filledArea, stroke, viaPad } from "./pads.js";
import { partText } from "./part-text.js";
import { ruleAreas } from "./rule-areas.js";
import { formatNode, GENERATOR, KICAD_FORMAT, list, type Node, pts, quoted, xy } from "./s-expression.js";

const COURTYARD_MARGIN = 0.25;
const TEXT_SIZE = 1;
/** A pour that met the ground through thermal spokes would leave slots beside the line. */
const SOLID_TO_POURS = list("zone_connect", 2);

/** The `.kicad_mod` file of a part. */
export function footprintText(build: Build): string {
  const { layout } = build;
  const name = fileNameOf(build.design.name);
  const { areas, vias, ties } = planPads(layout);
  const footprint = [
    list(
      "footprint",
      quoted(name),
      list("version", KICAD_FORMAT),
      list("generator", GENERATOR),
      list("layer", quoted("F.Cu")),
      list("descr", quoted(description(build))),
      list("tags", quoted(partText(build).keywords)),
      list("clearance", localClearance(build)),
      list("attr", "exclude_from_pos_files", "exclude_from_bom", "allow_soldermask_bridges"),
      list("net_tie_pad_groups", ...ties.map((group) => quoted(group.join(", ")))),
    ),
    labels(layout, name),
    outlines(layout),
    machining(layout),
    layout.maskOpenings.flatMap(({ layer, polygon }) =>
      filledArea("fp_poly", layer === 0 ? "F.Mask" : "B.Mask", polygon),
    ),
    areas.map(({ number, layer, polygon, anchor }) =>
      copperPad(number, layout.stack.copper[layer].name, polygon, { anchor, extra: [SOLID_TO_POURS] }),
    ),
    vias.map(({ number, via }) => viaPad(number, via, [SOLID_TO_POURS])),
    ruleAreas(layout),
  ];
  return `${formatNode(footprint.flat())}\n`;
}

function description(build: Build): string {
  const { design, layout } = build;
  const { summary, substrate, routing } = partText(build);
  const backDrills = backDrillPasses(layout).map(
    ({ holes, keepLayer, stub }) =>
      `Order back-drilling for the via circled on User.Comments: ${decimal(holes[0].diameter, 3)} mm from B.Cu, ` +
      `keeping ${layout.stack.copper[keepLayer].name}, stub at most ${decimal(stub, 3)} mm`,
  );
  const sentences = [
    summary,
    `Only for this substrate: ${substrate}`,
    ...routing.map((tracks, index) => `Port ${index + 1}: ${tracks}`),
    design.mask ? "Widths are for lines under solder mask" : "Widths are for lines free of solder mask",
    ...backDrills,
    ...(layout.housings.length > 0 ? ["Needs the housing drawn on User.Drawings and in the DXF"] : []),
  ];
  return `${sentences.join(". ")}.`;
}

/** Overrides the net class, which is often wider than a coplanar gap. A micrometre spare allows for rounding. */
function localClearance({ design, checks }: Build): number {
  const gaps = checks.filter((check) => check.rule === "gap").map((check) => check.smallest);
  return (Math.floor(Math.min(design.fab.gap, ...gaps) * 1000 + 1e-6) - 1) / 1000;
}

function labels(layout: Layout, name: string): Node[] {
  const { minY, maxY } = extentOf(layout);
  const x = layout.length / 2;
  const text = (kind: string, value: string, at: Point, layer: string, size = TEXT_SIZE): Node => {
    const font = list("font", list("size", size, size), list("thickness", 0.15 * size));
    return list("fp_text", kind, quoted(value), xy("at", at), list("layer", quoted(layer)), list("effects", font));
  };
  const small = Math.min(TEXT_SIZE, layout.length / 8, (maxY - minY) / 4);
  return [
    // Ink stays outside the part, where it is out of the field.
    text("reference", "REF**", { x, y: maxY + COURTYARD_MARGIN + TEXT_SIZE }, "F.SilkS"),
    text("value", name, { x, y: minY - COURTYARD_MARGIN - TEXT_SIZE }, "F.Fab"),
    // biome-ignore lint/suspicious/noTemplateCurlyInString: KiCad's own variable
    text("user", "${REFERENCE}", { x, y: maxY - small }, "F.Fab", small),
    text("user", "1", { x: small, y: maxY - small }, "F.Fab", small),
    text("user", "2", { x: layout.length - small, y: maxY - small }, "F.Fab", small),
  ];
}

/** The courtyard is flush with the ports, so that a connector or another transition can abut them. */
function outlines(layout: Layout): Node[] {
  const { minX, minY, maxX, maxY } = extentOf(layout);
  const [down, up] = [Math.floor, Math.ceil].map((round) => (mm: number) => round(Number(decimal(mm * 100))) / 100);
  const courtyard = {
    minX: down(minX),
    minY: down(minY - COURTYARD_MARGIN),
    maxX: up(maxX),
    maxY: up(maxY + COURTYARD_MARGIN),
  };
  const fieldReachesBack =
    layout.apertures.length > 0 || layout.housings.length > 0 || layout.ports.some((port) => port.secondStrip);
  return [
    frame(boundsOf([layout.outline]), "F.Fab", 0.1),
    frame(courtyard, "F.CrtYd", 0.05),
    ...(fieldReachesBack ? [frame(courtyard, "B.CrtYd", 0.05)] : []),
  ];
}

/** KiCad 9 has no object for a housing or a back drill, so they are drawn for the eye. */
function machining(layout: Layout): Node[] {
  const pen = (layer: string): Node[] => [stroke(0.05), list("fill", "none"), list("layer", quoted(layer))];
  const plans = layout.housings.flatMap(({ body, cavity, lidSlots }): Polygon[] => [body, cavity, ...lidSlots]);
  const drills = backDrillPasses(layout).flatMap((pass) => pass.holes);
  return [
    ...plans.map(({ outer }) => list("fp_poly", pts(outer), ...pen("Dwgs.User"))),
    ...drills.map(({ x, y, diameter }) =>
      list("fp_circle", xy("center", { x, y }), xy("end", { x: x + diameter / 2, y }), ...pen("Cmts.User")),
    ),
  ];
}

function extentOf({ outline, housings }: Layout): Box {
  return boundsOf([outline, ...housings.map((housing) => housing.body)]);
}

function frame({ minX, minY, maxX, maxY }: Box, layer: string, width: number): Node {
  const corners = [xy("start", { x: minX, y: maxY }), xy("end", { x: maxX, y: minY })];
  return list("fp_rect", ...corners, stroke(width), list("fill", "none"), list("layer", quoted(layer)));
}

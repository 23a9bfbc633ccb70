import { LIGHT_SPEED_MM_PER_S } from "../../base/constants.js";
import type { Design } from "../../design/design.js";
import type { Connector } from "../../design/presets/connectors.js";
import { snap } from "../../geometry/polygon.js";
import type { EndLine } from "../../lines/definition.js";
import type { Dimensions } from "../../lines/dimensions.js";
import { type DrawingContext, sliceOf } from "../../lines/drawing-context.js";
import { lineOfImpedance } from "../../lines/end-lines.js";
import { hasGap, LINES } from "../../lines/lines.js";
import { openGap } from "../../lines/proportions.js";
import type { Shape } from "../../section/shape.js";
import { portOf } from "../../synthesis/line.js";
import { sizePort, sizePorts } from "../../synthesis/ports.js";
import { type Stage, type Station, solveStage } from "../../synthesis/stage.js";
import { runsOf } from "../../transition/compose.js";
import type { Run, SolvedTransition } from "../../transition/solved-transition.js";
import { LAND_LINE, landDrawing, launchError, SYSTEM_OHMS, solveLand } from "./land.js";

/** The least lengths, in substrate heights, of the relief's closing, the grounds' retreat and the line after them. */
const HEIGHTS = { relief: 8, grounds: 7, line: 5 } as const;
/** Two of these leave room for a tab on the thru, and the taper's stray fields have died away over one. */
const LEAST_LINE_MM = 4;
/** Copper round the lands and the holes. */
const LAND_MARGIN_MM = 0.6;
const STEEPEST_EDGE = 0.25;
const INTERVALS = 12;

/**
 * From the board's edge to the reference plane at 50 Ω: the connector's land, a taper, and a length of the line that
 * `design.from` names. That length grows until the launch has the least delay asked for, in seconds.
 */
export function solveLaunch(design: Design, connector: Connector, leastDelay: number): SolvedTransition {
  const sized = sizePorts(design);
  const { body, ground, holes, signal } = connector;
  const reaches = [body.width / 2, ground.y + ground.width / 2, holes ? holes.y + holes.diameter / 2 + 0.3 : 0];
  const halfWidth = Math.max(sized.context.halfWidth, Math.ceil((Math.max(...reaches) + LAND_MARGIN_MM) * 10) / 10);
  const context = { ...sized.context, halfWidth };
  const line = sizePort(design.from, "from", context, sized.ends[0].dimensions.gap);
  const landLength = Math.max(signal.length, ground.length, holes ? holes.x + holes.diameter / 2 : 0) + LAND_MARGIN_MM;

  try {
    const stages = stagesBetween(solveLand(connector, context, line.dimensions.gap), line, context);
    const solved = stages.map((stage) => ({
      stage,
      stations: solveStage(stage, () => SYSTEM_OHMS, INTERVALS, context),
    }));
    const segments: Run[] = [];
    let length = 0;
    const add = (kind: Run["kind"], span: number, stations: readonly { at: number; shape: Shape }[]): void => {
      const slices = stations.map(({ at, shape }) => sliceOf(shape, snap(length + at * span), SYSTEM_OHMS, context));
      segments.push({ kind, slices });
      length = snap(length + span);
    };
    const uniform = (shape: Shape): { at: number; shape: Shape }[] => [0, 1].map((at) => ({ at, shape }));

    const [land] = solved[0].stations;
    add("lead", landLength, uniform(land.shape));
    for (const { stage, stations } of solved) add("taper", gentleLength(stage, stations), stations);
    const port = portOf(line, context, hasGap(line.line));
    const forDelay =
      ((leastDelay - delayOf({ segments })) * LIGHT_SPEED_MM_PER_S) / Math.sqrt(port.effectivePermittivity);
    const lineLength = Math.max(LEAST_LINE_MM, HEIGHTS.line * context.sheet.thickness, forDelay);
    const lineShape = LINES[line.line].drawing(line.dimensions, context);
    add("lead", Math.ceil(2 * (length + lineLength)) / 2 - length, uniform(lineShape));

    const { effectivePermittivity } = segments[0].slices[0];
    const { width, gap } = land.dimensions;
    const landPort = { line: LAND_LINE, impedance: SYSTEM_OHMS, effectivePermittivity, width, gap } as const;
    return { route: [LAND_LINE, line.line], ports: [landPort, port], segments, length, halfWidth, warnings: [] };
  } catch (error) {
    throw launchError(error, connector, context);
  }
}

/** Quasi-static, in seconds. */
export function delayOf(transition: Pick<SolvedTransition, "segments">): number {
  const paths = runsOf(transition).flatMap(({ slices }) =>
    slices.slice(1).map(({ x, effectivePermittivity }, i) => {
      return (x - slices[i].x) * Math.sqrt((effectivePermittivity + slices[i].effectivePermittivity) / 2);
    }),
  );
  return paths.reduce((sum, path) => sum + path, 0) / LIGHT_SPEED_MM_PER_S;
}

/** The relief, if there is one, closes while the pad narrows; then the top grounds go to where the line has them. */
function stagesBetween(land: Dimensions, line: EndLine, context: DrawingContext): Stage[] {
  const scale = Math.max(context.sheet.thickness, context.fenceInset);
  const stage = (start: Dimensions, end: Dimensions, heights: number): Stage => ({
    kind: "stage",
    drawing: landDrawing,
    start,
    end,
    trims: ["width", "width", "width"],
    leastLength: heights * scale,
  });
  const atLine = { width: line.dimensions.width, gap: line.dimensions.gap ?? openGap(land, context) };
  if (land.aperture === undefined) return [stage(land, atLine, HEIGHTS.grounds)];
  const backed = lineOfImpedance(LAND_LINE, SYSTEM_OHMS, context, Math.min(land.gap ?? 0, openGap({}, context)));
  const grounds = stage(backed, { ...atLine, gap: line.dimensions.gap ?? openGap({}, context) }, HEIGHTS.grounds);
  return [{ ...stage(land, { ...backed, aperture: 0 }, HEIGHTS.relief), leader: "aperture" }, grounds];
}

function gentleLength({ leastLength }: Stage, stations: readonly Station[]): number {
  const slopes = stations.slice(1).map(({ at, dimensions }, i) => {
    return Math.abs(dimensions.width - stations[i].dimensions.width) / 2 / (at - stations[i].at);
  });
  return Math.max(leastLength, Math.max(...slopes) / STEEPEST_EDGE);
}

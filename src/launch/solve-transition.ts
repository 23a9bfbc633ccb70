import type { Design, PortSpec } from "../design/design.js";
import { SYSTEM_OHMS } from "../design/land.js";
import { type DrawingContext, drawingContextOf } from "../lines/drawing-context.js";
import { LINES } from "../lines/lines.js";
import { sizePorts } from "../synthesis/ports.js";
import { synthesize } from "../synthesis/synthesize.js";
import { joined, leadOf, mirrored, uniformLine } from "../transition/compose.js";
import type { Port, SolvedTransition } from "../transition/solved-transition.js";
import { heldByGap } from "./held-gap.js";
import { checkConnector, landWarnings } from "./land-advice.js";
import type { LaunchEnd } from "./land-section.js";
import { halfWidthOfLaunch, leadForTrack, solveLaunch } from "./launch.js";
import type { LaunchSection } from "./section.js";

const FIELDS = ["from", "to"] as const;
/** Top grounds this many heights from a microstrip lower it by under 1 %, so they can end there. */
const PARTING_HEIGHTS = 2;

/**
 * Solves a design, one way. A port with a land, or with both its width and its impedance given, gets a launch to an
 * ordinary line of that impedance, and the synthesis does the rest. Throws `DesignError` where it cannot be made.
 */
export function solveTransition(design: Design): SolvedTransition {
  const launched = FIELDS.filter((field) => needsLaunch(design[field]));
  if (launched.length === 0) return synthesize(withGapsHeld(design));

  for (const field of launched) {
    const { land } = design[field];
    if (land?.kind === "connector") checkConnector(land.connector, `${field}.connector`);
  }
  const inner = withGapsHeld(innerDesign(design));
  const { context: open, ends } = sizePorts(inner);
  const endAt = (index: number, line: { width: number; gap?: number }, ohms: number): LaunchEnd => {
    const spec = design[FIELDS[index]];
    return { field: FIELDS[index], spec, ohms: spec.launch?.impedance ?? ohms, line: sectionOfLine(line, open) };
  };
  const reaches = ends.map(({ dimensions, ohms }, i) =>
    needsLaunch(design[FIELDS[i]])
      ? halfWidthOfLaunch(endAt(i, dimensions, ohms), { ...open, halfWidth: Infinity })
      : 0,
  );

  const isDirect = JSON.stringify(inner.from) === JSON.stringify(inner.to) && !design.invert;
  const { length, ...anyLength } = design.taper;
  const between = synthesize(isDirect ? { ...inner, taper: anyLength } : inner, Math.max(...reaches));
  const lineLead = leadLengthOf(between);
  const core = isDirect ? uniformLine(between, 0, lineLead) : between;
  const context = { ...drawingContextOf(design), halfWidth: core.halfWidth };

  const [first, last] = core.ports.map((line: Port, i) => {
    if (!needsLaunch(design[FIELDS[i]])) return [];
    const end = endAt(i, line, line.impedance);
    // With no other taper, the length that was asked for is that of the launches.
    const shared = isDirect && length !== undefined ? { length: length / launched.length } : {};
    const spec = { ...end.spec, launch: { ...shared, ...end.spec.launch } };
    const lead = Math.max(lineLead, leadForTrack(spec.width ?? 0));
    const launch = solveLaunch({ ...end, spec }, line, lead, context);
    return [{ ...launch, warnings: [...launch.warnings, ...landWarnings(launch.ports[0], design)] }];
  });
  const [head, ...rest] = [...first, core, ...last.map(mirrored)];
  const whole = joined(head, ...rest);
  return whole.route.length > 1 ? whole : { ...whole, route: [whole.route[0], whole.route[0]] };
}

/** A strip over a plane can be relieved. Any other line of given width and impedance only has its gap. */
export function needsLaunch({ line, land, width, impedance }: PortSpec): boolean {
  return land !== undefined || (LINES[line].hub && width !== undefined && impedance !== undefined);
}

/** The section that a launch ends in. Where the line has no top grounds, that is where the launch's own leave off. */
export function sectionOfLine(line: { width: number; gap?: number }, context: DrawingContext): LaunchSection {
  const parting = Math.max(PARTING_HEIGHTS * context.sheet.thickness, 2 * context.leastGap);
  return { width: line.width, gap: line.gap ?? parting, topGrounds: line.gap !== undefined };
}

/** The design between the launches. A launch goes straight to the other port's line where it can. */
function innerDesign(design: Design): Design {
  const [from, to] = FIELDS.map((field, i): PortSpec => {
    const [own, other] = [design[field], design[FIELDS[1 - i]]];
    if (!needsLaunch(own)) return own;
    const isPlain = !needsLaunch(other);
    const byWidth = (): number => sizePorts({ ...design, from: other, to: other }).ends[0].ohms;
    const impedance = own.impedance ?? other.impedance ?? (isPlain ? byWidth() : SYSTEM_OHMS);
    const canReach = isPlain && LINES[other.line].hub && (own.line === other.line || LINES[own.line].gap !== undefined);
    if (!canReach) return { line: own.line, impedance };
    return own.impedance === undefined || own.impedance === other.impedance ? other : { line: other.line, impedance };
  });
  return { ...design, from, to };
}

/** The gaps are solved with endless grounds first, and again once the part has its width. */
function withGapsHeld(design: Design): Design {
  const isHeld = ({ width, impedance }: PortSpec): boolean => width !== undefined && impedance !== undefined;
  if (!isHeld(design.from) && !isHeld(design.to)) return design;
  const heldIn = (context: DrawingContext): Design => ({
    ...design,
    from: heldByGap(design.from, "from", context),
    to: heldByGap(design.to, "to", context),
  });
  return heldIn(sizePorts(heldIn(drawingContextOf(design))).context);
}

function leadLengthOf(transition: SolvedTransition): number {
  const { slices } = leadOf(transition, 0);
  return slices[slices.length - 1].x - slices[0].x;
}

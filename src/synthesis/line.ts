import type { Design, PortSpec } from "../design/design.js";
import { hasGap } from "../section/lines.js";
import { gapFor, LINE_DRAWINGS, lineOfWidth } from "./end-lines.js";
import { cavityFor, type EndLine, roomyCavity, sizePort } from "./ports.js";
import { parametersOf, type Site, siteOf } from "./site.js";
import type { Port } from "./transition.js";

/** Side grounds this many substrate heights from a stripline do not count. */
const FAR_HEIGHTS = 8;
/** The calculator's narrowest strip and gap, in substrate heights. */
const HAIRLINE_HEIGHTS = 1e-3;
const CAVITY_PASSES = 3;

/** A line on its own, with endless planes. The fab's limits only guide the choice of a gap that is not given. */
export function calculateLine(design: Design, spec: PortSpec): Port {
  const fabricable = { ...siteOf(design), cavity: roomyCavity(design) };
  const { height, cover = 0 } = design.substrate;
  const hairline = HAIRLINE_HEIGHTS * height;
  const free = { ...fabricable, leastTrack: hairline, leastGap: hairline };
  const gap = spec.line === "sl" ? FAR_HEIGHTS * (height + cover) : chosenGap(spec, fabricable);
  let site = free;
  let end = sizePort(spec, "from", site, gap);
  // The cavity follows the strip's width, and the width the cavity.
  for (let pass = 0; pass < CAVITY_PASSES && spec.line === "ssl"; pass++) {
    site = { ...free, cavity: design.housing?.width ?? cavityFor([end], fabricable) };
    end = sizePort(spec, "from", site);
  }
  return portOf(end, site, hasGap(spec.line));
}

export function portOf({ line, ohms, dimensions }: EndLine, site: Site, withGap: boolean): Port {
  const { effectivePermittivity } = parametersOf(LINE_DRAWINGS[line](dimensions, site), site);
  return {
    line,
    impedance: ohms,
    effectivePermittivity,
    width: dimensions.width,
    ...(withGap && { gap: dimensions.gap }),
  };
}

function chosenGap({ line, gap, impedance, width = 0 }: PortSpec, site: Site): number | undefined {
  if (!hasGap(line) || gap !== undefined) return gap;
  return impedance === undefined ? lineOfWidth(line, width, site).gap : gapFor(line, impedance, site);
}

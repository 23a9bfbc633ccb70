import type { Design, PortSpec } from "../design/design.js";
import type { DesignInput } from "../design/design-input.js";
import { decimal } from "./text.js";

/** A design in the keys of a design file, with every default and preset written out, so that it builds the same copper. */
export function designInputOf(design: Design): DesignInput {
  const { substrate, band, taper, fab, housing, mask } = design;
  const { board, stripline, stack } = substrate;
  const input: DesignInput = {
    name: design.name,
    substrate: {
      board,
      material: board === undefined ? substrate.material : undefined,
      er: substrate.er,
      lossTangent: substrate.lossTangent,
      height: length(substrate.height),
      copper: length(substrate.copper),
      cover: length(substrate.cover),
      roughness: length(substrate.roughness),
      reference: stack.copper.length > 2 ? stack.copper[substrate.referenceLayer].name : undefined,
      stripline: stripline && stack.copper[stripline.strip].name,
    },
    from: portInput(design.from),
    to: portInput(design.to),
    band: { low: frequency(band.low), high: frequency(band.high) },
    taper: { shape: taper.shape, returnLoss: `${taper.returnLossDb}dB`, length: length(taper.length) },
    fab: {
      track: length(fab.track),
      gap: length(fab.gap),
      drill: length(fab.drill),
      ring: length(fab.ring),
      holeToHole: length(fab.holeToHole),
      copperToEdge: length(fab.copperToEdge),
    },
    engine: design.engine,
    invert: design.invert,
    housing: housing && { above: length(housing.above), below: length(housing.below), width: length(housing.width) },
    mask: mask ? { thickness: length(mask.thickness), er: mask.er, lossTangent: mask.lossTangent } : "open",
    etchBias: length(design.etchBias),
    backToBack: design.backToBack,
  };
  // Drops the keys that are undefined.
  return JSON.parse(JSON.stringify(input));
}

function portInput({ line, impedance, width, gap }: PortSpec): DesignInput["from"] {
  return { line, impedance, width: length(width), gap: length(gap) };
}

function length(mm: number | undefined): string | undefined {
  return mm === undefined ? undefined : `${decimal(mm, 9)}mm`;
}

function frequency(hertz: number | undefined): string | undefined {
  return hertz === undefined ? undefined : `${decimal(hertz / 1e9, 9)}GHz`;
}

import { LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import { DesignError } from "../base/problem.js";
import { LINES } from "../lines/lines.js";
import type { Build } from "../part/part.js";
import type { LineParameters } from "../section/cross-section.js";
import { type Column, columnsOf } from "./columns.js";
import { cellCount, type Mesh, meshOf } from "./mesh.js";
import { type Planes, planesOf, type Source, sourceOf } from "./port.js";
import type { SimulationSettings } from "./settings.js";
import { staticField } from "./static-field.js";
import { structureOf } from "./structure.js";
import { timeStepOf } from "./time-step.js";

/** What a model is made from: a part that ends in the line that it starts with. */
export type Pair = Pick<Build, "design" | "transition" | "layout" | "band">;

/** A finite-difference time-domain model, as plain data. */
export interface Model {
  readonly settings: SimulationSettings;
  readonly mesh: Mesh;
  /** Whether a magnetic wall at y = 0 stands for the other half. */
  readonly symmetric: boolean;
  readonly columns: readonly Column[];
  readonly source: Source;
  readonly planes: Planes;
  /** The ports' line as the mesh holds it. Its distance from the field solver's value is a measure of the mesh. */
  readonly portLine: LineParameters;
  /** The pulse's spectrum has fallen by 20 dB here. */
  readonly highestHz: number;
  /** In a lossy model the dielectrics' conductivity matches their loss tangents here. */
  readonly lossHz: number;
  /** The simulated time, which is a whole number of steps. */
  readonly seconds: number;
  readonly steps: number;
}

/** The response is given up to this multiple of the band's top. */
const BEYOND_BAND = 1.1;
/** openEMS's Gaussian pulse lasts 9/π periods of its highest frequency. */
const PULSE_PERIODS = 9 / Math.PI;
/** The far end's echo is back after two passes; the rest is for resonances to die away. */
const PASSES = 4.5;
/** About 10 GB of openEMS's memory. */
const MOST_CELLS = 100e6;

export function modelOf({ design, transition, layout, band }: Pair, settings: SimulationSettings): Model {
  const structure = structureOf(layout, design.mask);
  const { symmetric } = structure;
  const mesh = meshOf(structure, band.high, settings.fineness);
  if (cellCount(mesh) > MOST_CELLS) {
    const cells = `${Math.round(cellCount(mesh) / 1e6)} million cells, and the limit is ${MOST_CELLS / 1e6} million`;
    throw new DesignError({ message: `the model would have ${cells}; lower --fineness, or narrow the band` });
  }
  const slices = transition.segments.flatMap((segment) => (segment.kind === "via" ? [] : segment.slices));
  const columns = columnsOf(structure, mesh, slices[0].shape.fences);
  const field = staticField(columns[0], mesh, symmetric);
  const highestHz = BEYOND_BAND * band.high;
  const slowest = slices.reduce((most, slice) => Math.max(most, slice.effectivePermittivity), 1);
  const secondsPerMm = Math.sqrt(slowest) / LIGHT_SPEED_MM_PER_S;
  const path = PASSES * layout.length - 2 * mesh.x[0];
  const seconds = settings.duration * (PULSE_PERIODS / highestHz + path * secondsPerMm);
  return {
    settings,
    mesh,
    symmetric,
    columns,
    source: sourceOf(field, mesh, symmetric),
    planes: planesOf(columns[0], mesh, symmetric, LINES[layout.ports[0].line].balanced),
    portLine: { impedance: field.impedance, effectivePermittivity: field.effectivePermittivity },
    highestHz,
    lossHz: (band.low + band.high) / 2,
    seconds,
    steps: Math.ceil(seconds / timeStepOf(columns, mesh)),
  };
}

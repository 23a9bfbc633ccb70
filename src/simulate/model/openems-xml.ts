import { FREE_SPACE_OHMS, LIGHT_SPEED_MM_PER_S } from "../../base/constants.js";
import { type Column, type Patch, PRIORITY } from "./columns.js";
import { placeOf } from "./graded-lines.js";
import type { Medium } from "./media.js";
import { ABSORBER_CELLS, type Mesh } from "./mesh.js";
import { type Model, planesOf } from "./model.js";
import type { Span } from "./probes.js";

export interface OpenEmsInput {
  readonly xml: string;
  /** Of all that decides the result. */
  readonly hash: string;
  /**
   * The files that openEMS writes, for each probe of each plane. Their names end in a hash of the rest of the model,
   * so results can never be taken for those of another model, wherever and by whomever openEMS was run.
   */
  readonly probeFiles: readonly (readonly string[])[];
}

type Range = readonly [number, number];

/** Samples in each half period of the highest frequency. */
const OVERSAMPLING = 4;
const FARADS_PER_METRE = 1000 / (FREE_SPACE_OHMS * LIGHT_SPEED_MM_PER_S);

export function openEmsInput(model: Model): OpenEmsInput {
  const namesWith = (hash: string): string[][] =>
    planesOf(model).map((probes, plane) => probes.map(({ kind }, n) => `${kind}-${plane + 1}-${n + 1}-${hash}`));
  const solids = [...materials(model), ...metals(model)];
  const hash = hashOf(documentOf(model, solids, namesWith("")));
  const probeFiles = namesWith(hash);
  return { xml: documentOf(model, solids, probeFiles), hash, probeFiles };
}

function documentOf(model: Model, solids: readonly string[], probeFiles: OpenEmsInput["probeFiles"]): string {
  const { mesh, drives, steps } = model;
  const absorber = `PML_${ABSORBER_CELLS}`;
  const probes = planesOf(model).flatMap((plane, p) =>
    plane.map((probe, n) => {
      const type = probe.kind === "voltage" ? 'Type="0"' : 'Type="1" NormDir="0"';
      return `<ProbeBox Name="${probeFiles[p][n]}" ${type} Weight="1">${primitives([sheet(probe)])}</ProbeBox>`;
    }),
  );
  const formula = (text: string): string => text.replaceAll("<", "&lt;");
  const sources = drives.flatMap(({ source }, n) => [
    `<Excitation Name="${n === 0 ? "mode" : `mode-${n + 1}`}" Type="0" Excite="0,1000,1000"${n === 0 ? "" : ` Delay="${digits(n * model.seconds)}"`}>`,
    `<Weight X="0" Y="${formula(source.fieldY)}" Z="${formula(source.fieldZ)}"/>`,
    `${primitives([sheet(source)])}</Excitation>`,
  ]);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<openEMS>",
    // openEMS tests its energy criterion by the wall clock, so a run ends by its count of steps to be repeatable.
    `<FDTD NumberOfTimesteps="${steps}" TimeStep="${digits((drives.length * model.seconds) / steps)}" endCriteria="1e-30" OverSampling="${OVERSAMPLING}" f_max="${digits(model.highestHz)}">`,
    `<Excitation Type="0" f0="0" fc="${digits(model.highestHz)}"/>`,
    `<BoundaryCond xmin="${absorber}" xmax="${absorber}" ymin="${model.symmetric ? "PMC" : "MUR"}" ymax="MUR" zmin="MUR" zmax="MUR"/>`,
    "</FDTD>",
    '<ContinuousStructure CoordSystem="0">',
    '<RectilinearGrid DeltaUnit="0.001" CoordSystem="0">',
    `<XLines>${mesh.x.map(mm).join(",")}</XLines>`,
    `<YLines>${mesh.y.map(mm).join(",")}</YLines>`,
    `<ZLines>${mesh.z.map(mm).join(",")}</ZLines>`,
    "</RectilinearGrid>",
    "<Properties>",
    ...solids,
    ...sources,
    ...probes,
    "</Properties>",
    "</ContinuousStructure>",
    "</openEMS>",
    "",
  ].join("\n");
}

function materials(model: Model): string[] {
  const groups = boxesByKey(model, ({ fills }) =>
    fills.map((fill) => ({ ...fill, key: propertiesOf(fill.medium, model) })),
  );
  return [...groups].map(
    ([properties, boxes], n) =>
      `<Material Name="dielectric-${n + 1}" Isotropy="0"><Property ${properties}/>${primitives(boxes)}</Material>`,
  );
}

function metals(model: Model): string[] {
  const groups = boxesByKey(model, ({ metal }) =>
    metal.map((part) => ({ ...part, key: part.net, priority: PRIORITY.metal })),
  );
  return [...groups].map(([net, boxes]) => `<Metal Name="${net}">${primitives(boxes)}</Metal>`);
}

function propertiesOf({ erX, erY, erZ, muZ, lossTangent }: Medium, { settings, lossHz }: Model): string {
  const permittivity = [erX, erY, erZ];
  const perEr = settings.lossless ? 0 : 2 * Math.PI * lossHz * FARADS_PER_METRE * lossTangent;
  const kappa = permittivity.map((er) => digits(er * perEr));
  return `Epsilon="${permittivity.map(digits).join(",")}" Mue="1,1,${digits(muZ)}" Kappa="${kappa.join(",")}"`;
}

/** Boxes as long in x as their patches stay the same, in groups of one key. */
function boxesByKey(
  { columns, mesh }: Model,
  patchesOf: (column: Column) => (Patch & { key: string; priority: number })[],
): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  const open = new Map<string, { start: number; patch: ReturnType<typeof patchesOf>[number] }>();
  for (let i = 0; i <= columns.length; i++) {
    const patches = i < columns.length ? patchesOf(columns[i]) : [];
    const here = new Map(patches.map((p) => [[p.key, p.priority, p.j0, p.j1, p.k0, p.k1].join(), p]));
    for (const [id, { start, patch }] of open) {
      if (here.has(id)) continue;
      const boxes = groups.get(patch.key) ?? [];
      boxes.push(block([mesh.x[start], mesh.x[i]], patch, mesh));
      groups.set(patch.key, boxes);
      open.delete(id);
    }
    for (const [id, patch] of here) if (!open.has(id)) open.set(id, { start: i, patch });
  }
  return groups;
}

function block(x: Range, { j0, j1, k0, k1, priority }: Patch & { priority: number }, { y, z }: Mesh): string {
  return box(priority, x, [y[j0], y[j1]], [placeOf(z, k0), placeOf(z, k1)]);
}

function sheet({ x, y, z }: Span): string {
  return box(0, [x, x], y, z);
}

function box(priority: number, x: Range, y: Range, z: Range): string {
  const corner = (n: 0 | 1): string => `<P${n + 1} X="${mm(x[n])}" Y="${mm(y[n])}" Z="${mm(z[n])}"/>`;
  return `<Box Priority="${priority}">${corner(0)}${corner(1)}</Box>`;
}

function primitives(boxes: readonly string[]): string {
  return ["<Primitives>", ...boxes, "</Primitives>"].join("\n");
}

/** A box's face and its mesh line must be the same text, or openEMS may find the line just outside the box. */
function mm(value: number): string {
  return String(Number(value.toFixed(6)));
}

function digits(value: number): string {
  return String(Number(value.toPrecision(5)));
}

/** Two 32-bit FNV-1a hashes, forwards and backwards. It tells models apart; it is no defence against a forger. */
function hashOf(text: string): string {
  let [forwards, backwards] = [0x811c9dc5, 0x811c9dc5];
  for (let i = 0; i < text.length; i++) {
    forwards = Math.imul(forwards ^ text.charCodeAt(i), 0x01000193);
    backwards = Math.imul(backwards ^ text.charCodeAt(text.length - 1 - i), 0x01000193);
  }
  return [forwards, backwards].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}

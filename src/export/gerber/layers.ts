import { ringsOf } from "../../geometry/polygon.js";
import type { Artwork, Hole, LayerArea } from "../../layout/layout.js";
import { type BackDrillPass, backDrillPasses, platedHoles } from "../../via/drilling.js";
import { hasPad } from "../../via/via.js";
import { excellonText } from "./excellon.js";
import { type GerberImage, gerberText } from "./image.js";

/** One Gerber or drill file. */
export interface CamFile {
  readonly role: "copper" | "mask" | "silkscreen" | "profile" | "plated" | "unplated" | "backDrill";
  /** For copper and masks. */
  readonly layer?: number;
  /** What follows the part's name and a hyphen in the file's name. */
  readonly suffix: string;
  readonly description: string;
  readonly fileFunction: string;
  readonly polarity: GerberImage["polarity"];
  readonly text: string;
}

type Identity = Pick<CamFile, "role" | "layer" | "suffix" | "description">;

/** Every image that the fab needs, named as KiCad names them, with Protel's extensions. */
export function camFiles(artwork: Artwork, title: string): CamFile[] {
  const count = artwork.stack.copper.length;
  const gerbers = [
    ...artwork.stack.copper.map((_, layer) => copperLayer(artwork, layer)),
    maskLayer(artwork, 0),
    maskLayer(artwork, count - 1),
    ...(artwork.silkscreen.length > 0 ? [silkscreenLayer(artwork)] : []),
    profileLayer(artwork),
    ...backDrillPasses(artwork).map((pass) => backDrillLayer(artwork, pass)),
  ];
  const plated = { role: "plated", suffix: "PTH.drl", description: "plated through holes" } as const;
  const unplated = { role: "unplated", suffix: "NPTH.drl", description: "unplated through holes" } as const;
  return [
    ...gerbers.map(([identity, image]) => {
      return {
        ...identity,
        fileFunction: image.fileFunction,
        polarity: image.polarity,
        text: gerberText(title, image),
      };
    }),
    ...drillFile(plated, `Plated,1,${count},PTH`, platedHoles(artwork)),
    ...drillFile(unplated, `NonPlated,1,${count},NPTH`, artwork.holes),
  ];
}

export function backDrillSuffix({ stack }: Artwork, { keepLayer }: BackDrillPass): string {
  return `Backdrill-from-L${stack.copper.length}-keep-L${keepLayer + 1}.gbr`;
}

function copperLayer({ stack, copper, vias }: Artwork, layer: number): [Identity, GerberImage] {
  const { name } = stack.copper[layer];
  const inner = layer > 0 && layer < stack.copper.length - 1;
  const [side, extension] = inner ? ["Inr", `g${layer + 1}`] : layer === 0 ? ["Top", "gtl"] : ["Bot", "gbl"];
  const suffix = `${name.replace(".", "_")}.${extension}`;
  return [
    { role: "copper", layer, suffix, description: `copper L${layer + 1} (${name})` },
    {
      fileFunction: `Copper,L${layer + 1},${side}`,
      polarity: "Positive",
      areas: { function: "Conductor", polygons: on(layer, copper) },
      discs: {
        function: "ViaPad",
        circles: vias.filter((via) => hasPad(via, layer)).map(({ x, y, pad }) => ({ x, y, diameter: pad })),
      },
    },
  ];
}

function maskLayer({ maskOpenings }: Artwork, layer: number): [Identity, GerberImage] {
  const [side, suffix, face] = layer === 0 ? ["Top", "F_Mask.gts", "front"] : ["Bot", "B_Mask.gbs", "back"];
  return [
    { role: "mask", layer, suffix, description: `solder mask openings, ${face}` },
    {
      fileFunction: `Soldermask,${side}`,
      polarity: "Negative",
      areas: { function: "Material", polygons: on(layer, maskOpenings) },
    },
  ];
}

function silkscreenLayer({ silkscreen }: Artwork): [Identity, GerberImage] {
  return [
    { role: "silkscreen", suffix: "F_Silkscreen.gto", description: "silkscreen, front" },
    { fileFunction: "Legend,Top", polarity: "Positive", areas: { function: "Material", polygons: silkscreen } },
  ];
}

function profileLayer({ outline }: Artwork): [Identity, GerberImage] {
  return [
    { role: "profile", suffix: "Edge_Cuts.gm1", description: "outline, on the centre of its line" },
    { fileFunction: "Profile,NP", polarity: "Positive", profile: ringsOf([outline]) },
  ];
}

/** Gerber rather than Excellon: an automatic order system would drill any `.drl` file right through, and the via with it. */
function backDrillLayer(artwork: Artwork, pass: BackDrillPass): [Identity, GerberImage] {
  return [
    { role: "backDrill", suffix: backDrillSuffix(artwork, pass), description: "back-drilling, NOT through holes" },
    {
      fileFunction: `NonPlated,${pass.keepLayer + 2},${artwork.stack.copper.length},Blind,Drill`,
      polarity: "Positive",
      discs: { function: "BackDrill", circles: pass.holes },
    },
  ];
}

/** None where there are no holes: readers reject a drill file without tools. */
function drillFile(identity: Identity, fileFunction: string, holes: readonly Hole[]): CamFile[] {
  if (holes.length === 0) return [];
  return [{ ...identity, fileFunction, polarity: "Positive", text: excellonText(fileFunction, holes) }];
}

function on(layer: number, areas: readonly LayerArea[]): LayerArea["polygon"][] {
  return areas.filter((area) => area.layer === layer).map((area) => area.polygon);
}

import { fileNameOf } from "../../base/names.js";
import { boundsOf, snap } from "../../geometry/polygon.js";
import type { Artwork } from "../../layout/layout.js";
import { boardThickness, type Stack } from "../../section/stack.js";
import type { FabJob } from "./job.js";
import type { CamFile } from "./layers.js";

/** The Gerber job file: the board's size, stack and rules, and the function of each file. */
export function jobFileText({ stack, outline }: Artwork, job: FabJob, files: readonly CamFile[]): string {
  const { minX, minY, maxX, maxY } = boundsOf([outline]);
  const { gap, track } = job.fab;
  const rules = { PadToPad: gap, PadToTrack: gap, TrackToTrack: gap, RegionToRegion: gap, MinLineWidth: track };
  const content = {
    Header: { GenerationSoftware: { Vendor: "tapersmith", Application: "tapersmith" } },
    GeneralSpecs: {
      ProjectId: { Name: job.name },
      Size: { X: snap(maxX - minX), Y: snap(maxY - minY) },
      LayerNumber: stack.copper.length,
      BoardThickness: snap(boardThickness(stack)),
    },
    DesignRules: (stack.copper.length > 2 ? ["Outer", "Inner"] : ["Outer"]).map((Layers) => ({ Layers, ...rules })),
    FilesAttributes: files.map(({ suffix, fileFunction, polarity }) => ({
      Path: `${fileNameOf(job.name)}-${suffix}`,
      FileFunction: fileFunction,
      FilePolarity: polarity,
      FileFormat: suffix.endsWith(".drl") ? "NC" : "Gerber",
    })),
    MaterialStackup: materialStackup(stack, job.material),
  };
  return `${JSON.stringify(content, undefined, 2)}\n`;
}

function materialStackup(stack: Stack, material: string | undefined): object[] {
  return stack.copper.flatMap(({ name, thickness }, layer) => [
    { Type: "Copper", Name: name, Thickness: snap(thickness) },
    ...(stack.dielectrics[layer] ?? []).map((sheet) => ({
      Type: "Dielectric",
      Material: sheet.material ?? material,
      Thickness: snap(sheet.thickness),
      DielectricConstant: sheet.er,
      LossTangent: sheet.lossTangent,
    })),
  ]);
}

import { buildTransition } from "../../src/index.js";
import { boardWith, copper, dielectric } from "../input/fixtures.js";

export const JLC_FOUR_LAYERS = [
  copper("F.Cu", 0.035),
  dielectric(0.2104, 4.4, "7628"),
  copper("In1.Cu", 0.0152),
  dielectric(1.065, 4.6, "Core"),
  copper("In2.Cu", 0.0152),
  dielectric(0.2104, 4.4, "7628"),
  copper("B.Cu", 0.035),
];

/** Rules of 0.1 mm, and KiCad's default net class. */
export const PROJECT = JSON.stringify({
  board: { design_settings: { rules: { min_clearance: 0.1, min_track_width: 0.1 } } },
  net_settings: {
    classes: [
      { name: "Default", clearance: 0.2 },
      { name: "RF", clearance: 0.3 },
    ],
  },
});

export const FOUR = { "my.kicad_pcb": boardWith(JLC_FOUR_LAYERS), "my.kicad_pro": PROJECT };

/** Builds a design on the board `my.kicad_pcb` among `files`. */
export function onBoard(files: Record<string, string>, { substrate = {}, ...keys }) {
  const design = { from: "msl:50", to: "cbcpw:50", band: "1GHz:6GHz", ...keys };
  return buildTransition(
    { ...design, substrate: { board: "my.kicad_pcb", ...substrate } },
    { readFile: (path) => files[path] },
  );
}

import { broadside } from "../../lines/drawings.js";
import { type Morph, stage } from "./morph.js";

const PLANE_NARROWS_HEIGHTS = 20;

export const MSL_PSL: Morph = {
  from: "msl",
  to: "psl",
  cost: 1,
  steps: (msl, psl, context) => [stage(broadside, msl, psl, PLANE_NARROWS_HEIGHTS, context, { leader: "plane" })],
};

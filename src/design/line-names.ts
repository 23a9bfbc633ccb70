import { LINE_NAMES, type LineType } from "../section/lines.js";
import type { Vocabulary } from "./vocabulary.js";

export const LINE_SPELLINGS: Vocabulary<LineType> = {
  msl: [LINE_NAMES.msl, "microstrip line", "ms", "mstrip", "ustrip", "µstrip", "mlin"],
  cbcpw: [
    LINE_NAMES.cbcpw,
    "conductor-backed cpw",
    "gcpw",
    "cpwg",
    "grounded cpw",
    "grounded coplanar",
    "grounded coplanar waveguide",
    "cpw with ground",
    "coplanar waveguide with ground",
    "coplanar waveguide with ground plane",
  ],
  cpw: [LINE_NAMES.cpw, "ungrounded cpw", "ungrounded coplanar waveguide"],
  cps: [LINE_NAMES.cps, "coplanar strip", "coplanar strips"],
  psl: [
    LINE_NAMES.psl,
    "parallel strip",
    "parallel strips",
    "paired strips",
    "dspsl",
    "double-sided parallel stripline",
  ],
  sl: [LINE_NAMES.sl, "triplate", "slin"],
  ssl: [LINE_NAMES.ssl, "suspended substrate stripline", "suspended substrate", "sss", "sssl"],
};

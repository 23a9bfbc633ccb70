import type { Design } from "../design/design.js";
import type { RuleCheck } from "../layout/fab-check.js";
import type { Layout } from "../layout/layout.js";
import type { Response } from "../synthesis/response.js";
import type { Transition } from "../synthesis/transition.js";

/** Everything that is known about one design, as plain data. Every output file is a pure function of it. */
export interface Build {
  readonly design: Design;
  /** With its mirror image where the design is back to back. */
  readonly transition: Transition;
  readonly layout: Layout;
  readonly response: Response;
  /** The design's band, with the low end that a fixed length reaches where none was asked for. */
  readonly band: { readonly low: number; readonly high: number };
  /** The worst predicted figures in the band. */
  readonly returnLossDb: number;
  readonly insertionLossDb: number;
  readonly checks: readonly RuleCheck[];
  readonly warnings: readonly string[];
}

import { expect, test } from "vitest";
import { designNumbered } from "../../scripts/sweep/designs.js";
import { outcomeOf } from "../../scripts/sweep/judge.js";

/** The first designs of `npm run sweep`, and some that are near a limit of the fab or of the match. */
const SEEDS = [...Array.from({ length: 8 }, (_, i) => i + 1), 113, 248, 249, 334, 736];

test.each(SEEDS)("design %i of the sweep builds, on its profile and with no neck", (seed) => {
  expect(outcomeOf(designNumbered(seed).design)).toMatchObject({ faults: [] });
});

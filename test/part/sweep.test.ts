import { expect, test } from "vitest";
import { designNumbered } from "../../scripts/sweep/designs.js";
import { outcomeOf } from "../../scripts/sweep/judge.js";

/** The first designs of `npm run sweep`, then a ground's bridge, ends that only just match, and a pair at the fab's limit. */
const SEEDS = [...Array.from({ length: 9 }, (_, i) => i + 1), 113, 248, 249];

test.each(SEEDS)("design %i of the sweep builds, on its profile and with no neck", (seed) => {
  expect(outcomeOf(designNumbered(seed).design)).toMatchObject({ faults: [] });
});

import { expect, test } from "vitest";
import { hasNeck } from "../../scripts/sweep/judge.js";
import { buildTransition } from "../../src/index.js";
import { worstCopperError } from "../support/cuts.js";
import { expectSound } from "../support/sound-layout.js";

/** The published transitions that the method's paper compares in its Table 2, with their bands in GHz. */
const PUBLISHED = [
  ["cps:185", "msl:50", "1.3-13.3"],
  ["cps:88", "msl:50", "5.1-6.1"],
  ["msl:50", "cpw:50", "2.8-7.5"],
  ["psl:50", "cpw:50", "1.3-9"],
  ["cps:148", "psl:50", "2.4-10.7"],
  ["cbcpw:50", "sl:50", "6-28.4"],
  ["psl:50", "msl:50", "1.0-30.0"],
  ["cpw:100", "msl:50", "7-40"],
  ["psl:50", "cpw:50", "0-27"],
  ["msl:50", "ssl:50", "0-30"],
  ["msl:50", "cps:147", "6-40"],
  ["cps:147", "psl:50", "6.4-40"],
];

test.each(PUBLISHED)("%s to %s over %s GHz builds on 10 mil RT/duroid 5880", (from, to, band) => {
  const isBuried = to.startsWith("sl");
  const { build } = buildTransition({
    substrate: { material: "5880", height: "10mil", copper: "17um", ...(isBuried && { cover: "10mil" }) },
    ...(to.startsWith("ssl") && { housing: "20mil" }),
    from,
    to,
    band: `${band} GHz`,
  });
  expect([build.band.low, build.band.high]).toEqual(band.split("-").map((edge) => Number(`${edge}e9`)));
  expectSound(build);
  expect(hasNeck(build)).toBe(false);
  expect(worstCopperError(build, 9)).toBeLessThan(0.01);
  // A via is matched as well as the fab's drill allows, which may be short of the taper's 26 dB.
  expect(build.returnLossDb).toBeGreaterThanOrEqual(isBuried ? 20 : 25.95);
});

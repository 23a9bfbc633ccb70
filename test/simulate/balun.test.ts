import { describe, expect, test } from "vitest";
import { balunOf, commonShareAt, radiationAt } from "../../src/balun/common-mode.js";
import { ESTIMATE_ERROR_DB } from "../../src/balun/estimate.js";
import { summaryOf } from "../../src/cli/io/build-summary.js";
import { designText } from "../../src/export/design-input.js";
import { buildReportHtml } from "../../src/export/report/build-report.js";
import { reportOf } from "../../src/export/report-json.js";
import { readDesign } from "../../src/input/read/read-design.js";
import { verdictOn } from "../../src/part/verdict.js";
import { cachedBuild, designOf } from "../support/pairs.js";

const THIN = { substrate: { er: 3, height: "0.381mm" }, housing: undefined, band: "6GHz:12GHz" };
const balun = (changes = {}) => cachedBuild(designOf("msl:50", "psl:50", { ...THIN, ...changes }));

describe("a step of imbalance on a thin wire", () => {
  const step = (span: number) =>
    balunOf(
      [0, 0.5].map((imbalance) => ({ x: imbalance / 1e3, impedance: 50, effectivePermittivity: 1, imbalance, span })),
    );

  // The conductance of an endless wire at a gap, 2 / (π η) ∫ dθ / (sin θ |H₀(ka sin θ)|²) over a half turn, by SciPy.
  test.for([
    [0.001, 0.001273],
    [0.01, 0.001921],
  ])("radiates what an endless antenna does, at ka = %f", ([ka, siemens]) => {
    const wire = step((4 * ka * 299.792458) / (2 * Math.PI));
    expect(radiationAt(wire, 1e9).single / (0.5 ** 2 * 50 * siemens)).toBeCloseTo(1, 1);
  });

  test("is undone by its mirror image", () => {
    expect(radiationAt(step(1), 1e9).pair).toBeLessThan(1e-9);
    expect(commonShareAt(step(1), 1e9)).toBeGreaterThan(0.01);
  });
});

describe("a build", () => {
  test.for([
    ["8mm", 28.5, 0.42],
    ["45mm", 32.4, 0.12],
  ] as const)(
    "of %s estimates the %f dB of balance and %f dB of radiation that openEMS finds",
    ([length, balanceDb, pairDb]) => {
      const { predicted } = reportOf(balun({ taper: { length } }));
      expect(Math.abs(predicted.balance - balanceDb)).toBeLessThan(predicted.balanceError);
      expect(Math.abs(predicted.pairRadiation - pairDb)).toBeLessThan(predicted.pairRadiationError);
    },
  );

  test("states the estimate and its error in the summary and the page", () => {
    const figure = `${balun().balun.balanceDb.toFixed(1)}`;
    expect(summaryOf(balun(), {}, "out")).toContain(`${figure} ± ${ESTIMATE_ERROR_DB.balance} dB estimated`);
    expect(buildReportHtml(balun())).toContain(
      `<strong>${figure} dB</strong>estimated, ± ${ESTIMATE_ERROR_DB.balance} dB`,
    );
  });

  test("estimates the same with its ports swapped, and back to back", () => {
    const swapped = cachedBuild(designOf("psl:50", "msl:50", THIN));
    for (const other of [swapped, balun({ backToBack: true })]) {
      expect(other.balun.balanceDb).toBeCloseTo(balun().balun.balanceDb, 3);
      expect(other.balun.pairRadiationDb).toBeCloseTo(balun().balun.pairRadiationDb, 3);
    }
  });

  test("that is no balun has no estimate, and says that it ignores taper.balance", () => {
    const { design, warnings } = readDesign({ ...THIN, from: "msl:50", to: "msl:50", taper: { balance: 30 } });
    expect(warnings).toEqual([expect.stringMatching(/^taper\.balance: not used/)]);
    expect(reportOf(cachedBuild(design)).predicted).not.toHaveProperty("balance");
  });
});

describe("taper.balance", () => {
  const taper = { balance: "33dB" };

  test("lengthens the part until the estimate is reached, and no further", () => {
    const build = balun({ taper });
    expect(build.layout.length).toBeGreaterThan(2 * balun().layout.length);
    expect(build.balun.balanceDb).toBeGreaterThan(32.95);
    expect(build.balun.balanceDb).toBeLessThan(33.5);
    expect(verdictOn(build).level).toBe("good");
    expect(readDesign(designText(build.design)).design.taper).toEqual(build.design.taper);
  });

  test("keeps the return loss of a taper between unequal impedances", () => {
    const build = cachedBuild(designOf("msl:50", "psl:80", { ...THIN, taper: { balance: 30 } }));
    expect(build.balun.balanceDb).toBeGreaterThan(29.95);
    expect(build.returnLossDb).toBeGreaterThan(25.95);
  });

  test("leaves alone a part that already has it", () => {
    expect(balun({ taper: { balance: 20 } }).layout).toEqual(balun().layout);
  });

  test("gives way to a size limit, with a bad verdict and a limit that works", () => {
    const build = balun({ taper, size: { maxLength: "25mm" } });
    expect(build.layout.length).toBeLessThanOrEqual(25);
    expect(build.layout.length).toBeGreaterThan(24.9);
    const { level, warnings } = verdictOn(build);
    expect(level).toBe("bad");
    const [, maxLength] = /short of the 33 dB.*raise size\.maxLength to ([\d.]+ mm)/.exec(warnings.join("\n"));
    expect(verdictOn(balun({ taper, size: { maxLength } })).level).toBe("good");
  });

  test.for([
    ["DC:12GHz", /taper\.balance: .*ground at DC/],
    ["10MHz:12GHz", /taper\.balance: no taper up to 2000 mm long/],
  ] as const)("is refused from %s", ([band, message]) => {
    expect(() => balun({ band, taper: { balance: 45 } })).toThrow(message);
  });

  test("is judged by a simulation once there is one", () => {
    const { level, warnings } = verdictOn(balun({ taper }), { balanceDb: 31, warnings: [] });
    expect([level, warnings]).toEqual(["warning", [expect.stringMatching(/only 31\.0 dB, short of the 33 dB/)]]);
  });
});

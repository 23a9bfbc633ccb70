import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildTransition, transitionFiles } from "../../src/index.js";
import { ROOT, scratchFolder } from "../support/command.js";
import { needPythonModule, PYTHON, run } from "../support/tools.js";

const balun = buildTransition(readFileSync(join(ROOT, "templates", "msl-cps.yaml")), { file: "msl-cps.yaml" });
const files = transitionFiles(balun);
const textOf = (path: string) => String(files.get(path));
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

test("a balun's .s2p, read by its option line alone, is matched once it has its load", (context) => {
  needPythonModule(context, "skrf");
  const cwd = scratchFolder({ "balun.s2p": textOf("msl-cps.s2p").replace(/!.*\n/g, "") });
  const script = `
import numpy, skrf
balun = skrf.Network("balun.s2p")["6-20ghz"]
load = (110 - 50) / (110 + 50)
s = balun.s
print(-20 * numpy.log10(abs(s[:, 0, 0] + s[:, 0, 1] * s[:, 1, 0] * load / (1 - s[:, 1, 1] * load)).max()))`;
  const printed = run(PYTHON, ["-c", script], { cwd });
  expect(textOf("msl-cps.s2p")).toMatch(/^# Hz S RI R 50$/m);
  expect(Math.abs(Number(printed.trim().split("\n").at(-1)) - 26.5)).toBeLessThan(0.3);
});

test("its .ts has the keywords of Touchstone 2.0 in order, and the library's response", () => {
  const lines = textOf("msl-cps.ts")
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("!"));
  const { points, referenceOhms } = balun.response;
  expect(referenceOhms).toEqual([expect.closeTo(50, 3), expect.closeTo(110, 3)]);
  expect(lines.filter((line) => /^[[#]/.test(line))).toEqual([
    "[Version] 2.0",
    "# Hz S RI R 50",
    "[Number of Ports] 2",
    "[Two-Port Data Order] 21_12",
    `[Number of Frequencies] ${points.length}`,
    "[Reference] 50 110",
    "[Network Data]",
    "[End]",
  ]);
  const { frequency, s11, s21, s12, s22 } = points[points.length - 1];
  // Predicted waves are written to seven decimals, so that a browser writes the same file.
  const parts = [s11, s21, s12, s22].flatMap(({ re, im }) => [re, im]).map((part) => Number(part.toFixed(7)));
  expect(lines[lines.length - 2].split(/ +/).map(Number)).toEqual([frequency, ...parts]);
});

test("every Gerber names the version that wrote it", () => {
  const gerbers = [...files.keys()].filter((path) => /^gerber\/.*\.g[tbm]\w$/.test(path));
  expect(gerbers.length).toBeGreaterThan(4);
  for (const path of gerbers)
    expect(textOf(path)).toContain(`%TF.GenerationSoftware,tapersmith,tapersmith,${version}*%`);
});

test("the job file has what the specification requires", () => {
  expect(JSON.parse(textOf("gerber/msl-cps-job.gbrjob"))).toMatchObject({
    Header: { GenerationSoftware: { Version: version }, CreationDate: expect.stringMatching(/^\d{4}-\d\d-\d\dT/) },
    GeneralSpecs: {
      ProjectId: { GUID: expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/), Revision: "1" },
    },
    MaterialStackup: [{ Name: "F.Cu" }, { Name: "F.Cu/B.Cu" }, { Name: "B.Cu" }],
  });
});

test("the drill file marks vias as vias, and the footprint warns that KiCad's own plot will not", () => {
  expect(textOf("gerber/msl-cps-PTH.drl")).toMatch(/^; #@! TA\.AperFunction,Plated,PTH,ViaDrill$/m);
  expect(textOf("msl-cps.pretty/msl-cps.kicad_mod")).toContain("tell the fab that they are vias");
});

test("the manual tells users to choose millimetres for the DXF, whose version has no units", () => {
  expect(textOf("msl-cps.dxf")).not.toContain("AC101");
  expect(readFileSync(join(ROOT, "docs", "outputs.md"), "utf8")).toContain("Choose millimetres when you import it");
});

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { predictionComments, touchstone } from "../../src/export/touchstone.js";
import { referredToPortOne } from "../../src/network/renormalise.js";
import { predictResponse } from "../../src/response/response.js";
import { scratchFolder } from "../support/command.js";
import { designOn, idealSlice, microstrip, solvedSlice, transitionOf, uniform } from "../support/made-up-lines.js";
import { needPythonModule, PYTHON, run } from "../support/tools.js";

const band = { low: 6e9, high: 20e9 };
const taper = transitionOf([{ kind: "taper", slices: [idealSlice(0, 50, 2.8), idealSlice(15, 123.4, 2)] }]);

function readBack(files: readonly { text: string; microstrip?: object }[]) {
  const folder = scratchFolder(Object.fromEntries(files.map(({ text }, i) => [`${i}.s2p`, text])));
  const input = JSON.stringify(files.map(({ microstrip }, i) => ({ path: join(folder, `${i}.s2p`), microstrip })));
  const printed = run(PYTHON, [fileURLToPath(new URL("read-touchstone.py", import.meta.url))], { input });
  return JSON.parse(printed.trim().split("\n").at(-1) ?? "");
}

test("scikit-rf refers both ports to port 1's impedance, whatever the comments say", (context) => {
  needPythonModule(context, "skrf");
  const hostile = [
    "Gamma 1 2",
    "Port Impedance 1 0 2 0",
    "a ! Port Impedance",
    "exported from HFSS",
    "x\n# GHz Z\r1 2",
    "巴伦 Ω",
  ];
  const unequal = predictResponse(taper, designOn({ copper: 0 }), band);
  const equal = predictResponse(uniform(idealSlice(0, 60, 2), 10, [75, 75]), designOn(), band);
  const [first, second] = readBack([unequal, equal].map((response) => ({ text: touchstone(response, hostile) })));

  expect(first).toMatchObject({ ohms: [[50, 50]], reciprocal: true });
  expect(second).toMatchObject({ ohms: [[75, 75]], reciprocal: true });
  expect(first.frequencies).toEqual(unequal.points.map(({ frequency }) => frequency));
  const { s11, s12, s21, s22 } = referredToPortOne(unequal).points[unequal.points.length - 1];
  expect(first.last).toEqual([s11, s12, s21, s22].map(({ re, im }) => [expect.closeTo(re, 9), expect.closeTo(im, 9)]));
  expect(first.gain).toBeLessThan(1 + 1e-10);
  expect(second.gain).toBeLessThan(1);
});

test("a 50 Ω microstrip's loss is within 10 % and its phase within 1 % of scikit-rf's", (context) => {
  needPythonModule(context, "skrf");
  const boards = [
    { er: 3.55, lossTangent: 0.0027, height: 0.508, width: 1.1, high: 20e9 },
    { er: 3.55, lossTangent: 0.0027, height: 0.508, width: 1.1, high: 20e9, roughness: 0.0028, copper: 0.017 },
    { er: 2.2, lossTangent: 0.0009, height: 0.254, width: 0.75, high: 40e9 },
    { er: 3.66, lossTangent: 0.0037, height: 0.254, width: 0.53, high: 30e9, roughness: 0 },
    { er: 10.2, lossTangent: 0.0023, height: 0.635, width: 0.57, high: 12e9 },
    { er: 4.5, lossTangent: 0.02, height: 1.6, width: 3, high: 8e9 },
  ];
  const files = boards.map(({ width, ...board }) => {
    const design = designOn(board);
    const { er, lossTangent, height, copper, roughness } = design.substrate;
    const line = uniform(solvedSlice(0, microstrip(width), design), 100);
    const text = touchstone(predictResponse(line, design, { low: 1e9, high: board.high }));
    return { text, microstrip: { er, lossTangent, height, copper, roughness, width, length: 100 } };
  });
  for (const { loss, phase, gain } of readBack(files)) {
    expect(loss).toBeLessThan(0.1);
    expect(phase).toBeLessThan(0.01);
    expect(gain).toBeLessThan(1);
  }
});

test("the file is ASCII, and says what copper the loss assumes", () => {
  const design = { ...designOn(), name: "巴伦" };
  const text = touchstone(predictResponse(taper, design, band), predictionComments(design, taper));
  expect(text).toMatch(/^[\n -~]+$/);
  expect(text).toContain("0.4 um RMS roughness, 58 MS/m");
});

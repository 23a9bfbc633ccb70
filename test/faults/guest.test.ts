import { expect, test } from "vitest";
import { buildTransition, solveLine, transitionFiles } from "../../src/index.js";
import { FOUR, onBoard } from "./boards.js";

const footprintsOf = (part) =>
  [...transitionFiles(part)].filter(([path]) => path.endsWith(".kicad_mod")).map(([, text]) => String(text));

test("a part with no inner copper still has its twin and its mark", () => {
  const footprints = footprintsOf(onBoard(FOUR, { to: "msl:60", substrate: { reference: "B.Cu" } }));
  expect(footprints).toEqual(Array(2).fill(expect.stringContaining("DO NOT FLIP")));
});

test("on a stack that is not symmetric, the twin has the widths of the back", () => {
  const sheet = (height, er) => [{ height, er }, { copper: "35um" }];
  const stack = [{ copper: "35um" }, ...sheet("0.254mm", 3.66), ...sheet("0.8mm", 4.4), ...sheet("0.4mm", 4.4)];
  const part = buildTransition({ substrate: { stack }, from: "msl:50", to: "msl:60", band: "4GHz:8GHz" });
  const [front, back] = footprintsOf(part).map((text) => /Port 1: pad 1, ([\d.]+) mm wide on (\S+),/.exec(text) ?? []);
  const widthOn = (height, er) => solveLine({ line: "msl", impedance: 50, height, er }).width;
  expect([front[2], back[2]]).toEqual(["F.Cu", "B.Cu"]);
  expect(Number(front[1]) / widthOn("0.254mm", 3.66)).toBeCloseTo(1, 1);
  expect(Number(back[1]) / widthOn("0.4mm", 4.4)).toBeCloseTo(1, 1);
});

test("a mixed stack is not named after one of its sheets", () => {
  const [footprint] = footprintsOf(onBoard(FOUR, { to: "sl:50" }));
  expect(footprint).toContain("Only for this substrate: F.Cu 35 um, 0.2104 mm er 4.4,");
});

test("on six layers the footprint names the sheets round its stripline, each with its own permittivity", () => {
  const sheet = (height, er) => [{ height, er }, { copper: "18um" }];
  const sheets = [
    sheet("0.1mm", 4.1),
    sheet("0.3mm", 3.5),
    sheet("0.25mm", 3.7),
    sheet("0.5mm", 4.6),
    sheet("0.1mm", 4.1),
  ];
  const substrate = { stack: [{ copper: "18um" }, ...sheets.flat()], stripline: "In2.Cu" };
  const [footprint] = footprintsOf(buildTransition({ substrate, from: "sl:50", to: "sl:45", band: "8GHz:12GHz" }));
  expect(footprint).toMatch(/0\.3 mm er 3\.5, In2\.Cu 18 um, 0\.25 mm er 3\.7/);
});

test("a board that KiCad 8 saved gets a footprint that KiCad 8 loads", () => {
  const old = { ...FOUR, "my.kicad_pcb": FOUR["my.kicad_pcb"].replace("20241229", "20240108") };
  const part = onBoard(old, {});
  expect(footprintsOf(part)[0]).toMatch(/^(?!.*padstack).*\(version 20221018\)/s);
  expect(part.notes).toContainEqual(expect.stringContaining("kicad: 9"));
  expect(footprintsOf(onBoard(old, { kicad: 9 }))[0]).toMatch(/\(version 20241229\).*padstack/s);
});

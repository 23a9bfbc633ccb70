import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readTree, scratchFolder, tapersmith } from "../support/command.js";
import { needProgram, run } from "../support/tools.js";

const design = (to: string) =>
  JSON.stringify({
    name: "part",
    substrate: { material: "RO4003C", height: "20mil" },
    from: "msl:50",
    to,
    band: "6GHz:20GHz",
  });
const NO_PROGRAMS = { PATH: "" };

describe("with openEMS", () => {
  test("a plain microstrip is matched to 30 dB, and has the predicted impedance, loss and phase", (context) => {
    needProgram(context, "openEMS");
    const cwd = scratchFolder({ "part.json": design("msl:50") });
    const { status, stdout, stderr } = tapersmith(["simulate", "part.json", "--json", "-j", "1"], { cwd });
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/million cells, \d+ steps: about \d+ s/);
    const [{ fullWave, predicted, line, warnings }] = JSON.parse(stdout);
    expect(warnings).toEqual([]);
    expect(fullWave.returnLossDb).toBeGreaterThan(30);
    expect(Math.abs(fullWave.insertionLossDb - predicted.insertionLossDb)).toBeLessThan(0.05);
    expect(Math.abs(line.simulated / 50 - 1)).toBeLessThan(0.015);

    const files = readTree(join(cwd, "out", "part"));
    const [, , , simulated, , , expected] = files["simulation/comparison.csv"].trim().split("\n").at(-1).split(",");
    // The pair is about 400° long there.
    expect(Math.abs(((simulated - expected + 540) % 360) - 180)).toBeLessThan(4);
    expect(files["simulation/part-full-wave.s2p"]).toMatch(/^# Hz S RI R 50/im);
    expect(JSON.parse(files["report.json"]).fullWave.returnLoss).toBeCloseTo(fullWave.returnLossDb, 1);
  });

  test("a model runs on its own elsewhere, and only its own complete result is picked up", (context) => {
    needProgram(context, "openEMS");
    const cwd = scratchFolder({ "part.json": design("cbcpw:50") });
    const simulate = (...flags: string[]) =>
      JSON.parse(tapersmith(["simulate", "part.json", "--json", ...flags], { cwd, env: NO_PROGRAMS }).stdout)[0];
    expect(simulate().finished).toBe(false);

    const [model, cluster] = [join(cwd, "out", "part", "simulation"), scratchFolder()];
    cpSync(model, cluster, { recursive: true });
    run("openEMS", ["model.xml", "--numThreads=1"], { cwd: cluster });
    const probes = readdirSync(cluster).filter((file) => /^(voltage|current)-/.test(file));
    for (const file of probes) cpSync(join(cluster, file), join(model, file));
    expect(simulate().fullWave.returnLossDb).toBeGreaterThan(20);
    expect(simulate("--height", "0.5mm").finished).toBe(false);
    expect(simulate().finished).toBe(true);

    const whole = readFileSync(join(model, probes[0]), "utf8");
    writeFileSync(join(model, probes[0]), whole.slice(0, whole.length / 2));
    expect(simulate().finished).toBe(false);
  });
});

test("without openEMS the model is written, with how to run it", () => {
  const cwd = scratchFolder({ "part.json": design("msl:60") });
  const { status, stdout, stderr } = tapersmith(["simulate", "part.json"], { cwd, env: NO_PROGRAMS });
  expect(status).toBe(0);
  expect(stdout).toMatch(/model written, not run[\s\S]*openEMS model\.xml/);
  expect(stderr).toMatch(/openEMS was not found/);
  expect(readTree(join(cwd, "out", "part"))["simulation/model.xml"]).toMatch(/^<\?xml/);
});

test.for([
  [["--fineness", "9"], /--fineness: give a number from 0\.7 to 4/],
  [["--duration", "soon"], /--duration: give a number/],
  [["--openems", "./nowhere"], /--openems: cannot start/],
  [["--band", "0.1GHz:60GHz", "--fineness", "4"], /million cells, and the limit is 100 million/],
] as const)("%j is refused, and nothing is written", ([flags, message]) => {
  const cwd = scratchFolder({ "part.json": design("msl:70") });
  const { status, stderr } = tapersmith(["simulate", "part.json", ...flags], { cwd });
  expect(stderr).toMatch(message);
  expect([status, readdirSync(cwd)]).toEqual([2, ["part.json"]]);
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readTree, scratchFolder, tapersmith } from "../support/command.js";
import { boardOf, FIFTY, FOUR, plane, STRAIGHT, track, zone } from "./boards.js";

const boardWith = (width: number): string => boardOf(FOUR, track("RF", width, STRAIGHT), plane("In1.Cu"));

it("exits with 3 on an error, prints what check.json holds, and leaves the project as it was", () => {
  const project = JSON.stringify({ net_settings: { classes: [{ name: "RF", nets: ["RF"] }] } });
  const cwd = scratchFolder({ "my/a.kicad_pcb": boardWith(0.2), "my/a.kicad_pro": project });
  const before = readTree(join(cwd, "my"));
  const { status, stdout } = tapersmith(["check", "my", "--class", "RF=50", "--json", "-o", "checks"], { cwd });
  const folder = join(cwd, "checks", "a-check");
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(readFileSync(join(folder, "check.json"), "utf8")));
  expect(JSON.parse(stdout)).toMatchObject({
    format: 1,
    nets: [{ name: "RF", target: 50, length: 30, findings: [{ severity: "error", y: 0 }] }],
  });
  expect(readdirSync(join(folder, "nets"))).toEqual(["RF.s2p"]);
  expect(readTree(join(cwd, "my"))).toEqual(before);
});

it("takes a fab's stack for a board that has no stackup, and without one says how", () => {
  const bare = boardWith(0.35).replace(/\(stackup.*\(copper_finish "None"\)\)/s, "");
  const cwd = scratchFolder({ "a.kicad_pcb": bare });
  const check = (...flags: string[]) => tapersmith(["check", "a.kicad_pcb", "--net", "RF=50", ...flags], { cwd });
  expect(check()).toMatchObject({ status: 2, stderr: expect.stringMatching(/no stackup.*--stack/) });
  expect(check("--material", "FR408", "--height", "0.2mm").stderr).toMatch(/^--material.*Did you mean[^\n]*\n$/);
  expect(check("--stack", "JLC04161H-7628")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Nothing wrong found in 1 routed net"),
  });
});

it("refuses a board whose zones are not filled, and writes nothing", () => {
  const cwd = scratchFolder({ "a.kicad_pcb": boardOf(FOUR, track("RF", FIFTY, STRAIGHT), zone("In1.Cu", [])) });
  expect(tapersmith(["check", "a.kicad_pcb", "--net", "RF=50"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^a\.kicad_pcb:\d+.*not filled \(GND on In1.Cu\).*press B/),
  });
  expect(readdirSync(cwd)).toEqual(["a.kicad_pcb"]);
  expect(tapersmith(["check", "a.kicad_pcb", "--list"], { cwd }).stdout).toMatch(/RF +30.0 mm/);
});

import { expect, test } from "vitest";
import { scratchFolder, tapersmith } from "../support/command.js";
import { FOUR } from "./boards.js";

function line(flags: string, cwd?: string) {
  const { status, stdout, stderr } = tapersmith(["line", ...flags.split(" "), "--json"], { cwd });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("line --board takes the board's layers, down to the one that is named", () => {
  const cwd = scratchFolder(FOUR);
  const onBoard = line("msl --board my.kicad_pcb --width 0.35mm", cwd);
  expect(onBoard.impedance).toBeCloseTo(line("msl --er 4.4 --height 0.2104mm --width 0.35mm").impedance, 2);
  // Hammerstad and Jensen's closed form, with its correction for thickness.
  expect(onBoard.impedance / 51.71).toBeCloseTo(1, 1.7);
  expect(line("msl --board my.kicad_pcb --width 0.35mm --reference In2.Cu", cwd).impedance).toBeGreaterThan(100);
});

test("line --board names a board that is not there", () => {
  const { status, stderr } = tapersmith("line msl --board lost.kicad_pcb --width 1mm".split(" "), {
    cwd: scratchFolder(),
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--board.*no file "lost.kicad_pcb"/)]);
});

test("line --mask-thickness covers the line, and a coat far thicker than the board embeds it", () => {
  const strip = "msl --er 4.4 --height 0.2mm --width 0.35mm";
  const [open, thin, thick] = ["", " --mask-thickness 10um", " --mask-thickness 40um"].map((mask) =>
    line(strip + mask),
  );
  expect(open.impedance - thin.impedance).toBeGreaterThan(0.4);
  expect(thin.impedance - thick.impedance).toBeGreaterThan(0.8);
  const buried = line("msl --er 4.4 --height 0.02mm --copper 2um --width 0.035mm --mask-thickness 0.2mm --mask-er 4.4");
  expect(buried.effectivePermittivity / 4.4).toBeCloseTo(1, 1.5);
});

test("line --frequency gives the effective permittivity and the loss there", () => {
  const found = line("msl --er 4.5 --loss-tangent 0.02 --height 1.6mm --width 3mm --copper 0um --frequency 5GHz");
  // scikit-rf 2.1.0's MLine, as in test/response/scikit-rf.json.
  expect(found.effectivePermittivity / 3.459188).toBeCloseTo(1, 2);
  expect(found.lossDbPerMm / 0.01585214).toBeCloseTo(1, 1);
});

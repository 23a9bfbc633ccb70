import { decimal } from "../../base/text.js";
import type { Design } from "../../design/design.js";
import { worstInBand } from "../../network/two-port.js";
import type { Build } from "../../part/part.js";
import { runsOf } from "../../transition/compose.js";
import type { ReportExtras } from "../report-json.js";
import { decibelText, fabFigure, returnLossText } from "./board-tables.js";
import { counted, type Verdict } from "./document.js";

/** Two equal reflections in phase. */
const PAIR_DB = 20 * Math.log10(2);
/** Sound shapes do better than this in full wave, back to back. */
const POOR_PAIR_DB = 15;
/** A shortfall that would not show in one decimal. */
const NEGLIGIBLE_DB = 0.05;

/** What the design asks of the part as drawn. It names a figure for one transition, and a pair may reflect twice that. */
export function askedReturnLossDb({ taper, backToBack }: Design): number {
  return taper.returnLossDb - (backToBack ? PAIR_DB : 0);
}

export function verdictOn(build: Build, { tolerance, fullWave }: ReportExtras): Verdict {
  const { design, transition, checks } = build;
  const warnings = [...build.warnings];
  const asked = `${decimal(design.taper.returnLossDb, 1)} dB asked${design.backToBack ? " of each half" : ""}`;
  const slices = runsOf(transition).flatMap((run) => run.slices);
  const error = slices.reduce((worst, { impedance, target }) => Math.max(worst, Math.abs(impedance / target - 1)), 0);
  const figures = [
    { label: "Return loss", value: returnLossText(build.returnLossDb), note: `predicted; ${asked}` },
    { label: "Insertion loss", value: decibelText(build.insertionLossDb, 2), note: "predicted, worst in band" },
    { label: "Length", value: `${transition.length.toFixed(2)} mm`, note: "leads included" },
    { label: "Impedance error", value: `${(100 * error).toFixed(2)} %`, note: "most from the target" },
    fabFigure(checks),
  ];
  if (tolerance) {
    const value = decibelText(tolerance.worstCorner.returnLossDb);
    figures.push({ label: "Worst corner", value, note: "return loss" });
  }
  if (fullWave) {
    const { returnLossDb } = worstInBand(fullWave, build.band);
    const value = decibelText(returnLossDb);
    if (returnLossDb < Math.min(POOR_PAIR_DB, design.taper.returnLossDb - PAIR_DB)) {
      warnings.push(`the simulated pair reaches a return loss of only ${value}. Trust that over the prediction`);
    }
    figures.push({ label: "Full wave", value, note: "return loss of a pair" });
  }
  return { ...judgementOf({ ...build, warnings }), figures, warnings };
}

function judgementOf({ design, checks, warnings, returnLossDb }: Build): Pick<Verdict, "level" | "headline"> {
  if (checks.some(({ passed }) => !passed)) return { level: "bad", headline: "Breaks the fab's limits" };
  const shortfall = askedReturnLossDb(design) - returnLossDb;
  if (shortfall > NEGLIGIBLE_DB) {
    return {
      level: "bad",
      headline: `Can be made, but is predicted to miss its return loss by ${decibelText(shortfall)}`,
    };
  }
  const headline = "Within the fab's limits, and predicted to meet its return loss";
  if (warnings.length === 0) return { level: "good", headline };
  return { level: "caution", headline: `${headline}, with ${counted(warnings.length, "warning")}` };
}

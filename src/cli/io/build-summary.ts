import { join } from "node:path";
import { hertzText, mm, ohmsText } from "../../base/quantities.js";
import type { Build } from "../../part/part.js";
import type { ToleranceAnalysis } from "../../response/tolerance.js";
import type { Port } from "../../transition/solved-transition.js";
import { table } from "./terminal.js";

/** The few lines that a build ends with. */
export function summaryOf(build: Build, tolerance: ToleranceAnalysis | undefined, folder: string): string {
  const { design, transition, band, warnings } = build;
  const heading = `${design.name}: ${transition.route.join(" → ")}${design.invert ? ", inverting" : ""}`;
  const rows = [
    ["length", mm(build.layout.length)],
    ["port 1", portText(transition.ports[0])],
    ["port 2", portText(transition.ports[1])],
    ["narrowest", narrowestText(build)],
    [
      "return loss",
      `${returnLossText(build.returnLossDb)} predicted, ${hertzText(band.low)} to ${hertzText(band.high)}`,
    ],
    ...(tolerance ? [["tolerance", toleranceText(tolerance)]] : []),
    ["warnings", warnings.length === 0 ? "none" : String(warnings.length)],
    ["files", `${folder}; start with ${join(folder, "report.html")}`],
  ];
  return `${heading}\n${table(rows, "  ")}`;
}

function portText({ line, impedance, width, gap }: Port): string {
  return `${ohmsText(impedance)} ${line}, width ${mm(width)}${gap === undefined ? "" : `, gap ${mm(gap)}`}`;
}

function narrowestText({ checks }: Build): string {
  return checks
    .filter(({ rule, smallest }) => (rule === "track" || rule === "gap") && Number.isFinite(smallest))
    .map(({ rule, smallest, limit }) => `${rule} ${mm(smallest)} (limit ${mm(limit)})`)
    .join(", ");
}

/** A uniform line reflects nothing in the prediction, and no real one comes near that. */
function returnLossText(decibels: number): string {
  return decibels > 60 ? "over 60 dB" : `${decibels.toFixed(1)} dB`;
}

function toleranceText({ worstCorner, factors }: ToleranceAnalysis): string {
  return `${returnLossText(worstCorner.returnLossDb)} at the worst corner; ${factors[0].factor} matters most`;
}

import { type BalunEstimate, type BalunFigures, ESTIMATE_ERROR_DB } from "../../balun/estimate.js";
import type { Build } from "../../part/part.js";
import { decibelText } from "./board-tables.js";
import { plotFigure, type Verdict } from "./document.js";
import { aside, type Markup, section, sideBySide } from "./markup.js";
import type { Curve, PageData } from "./page-data.js";
import { COLOURS, rounded } from "./plots.js";

/** For the verdict's box. */
export function balunFigures({ balun, design }: Build): Verdict["figures"] {
  if (!balun) return [];
  const asked = design.taper.balanceDb === undefined ? "" : `; ${design.taper.balanceDb} dB asked`;
  const radiationDb = design.backToBack ? balun.pairRadiationDb : balun.radiationDb;
  return [
    { label: "Radiation", value: decibelText(radiationDb, 2), note: "estimated; adds to the loss" },
    {
      label: "Balance",
      value: decibelText(balun.balanceDb),
      note: `estimated, ± ${ESTIMATE_ERROR_DB.balance} dB${asked}`,
    },
  ];
}

export function balunSection({ points, pairRadiationDb }: BalunEstimate): Markup {
  const { balance, pairRadiation } = ESTIMATE_ERROR_DB;
  return section(
    "Estimated balance and radiation",
    points.length > 1 &&
      sideBySide(
        plotFigure("estimatedBalance", "Balance: differential over common-mode current"),
        plotFigure("estimatedRadiation", "Lost to radiation and the common mode"),
      ),
    aside(
      `A back-to-back pair is estimated to radiate up to ${decibelText(pairRadiationDb, 2)}, which the predicted ` +
        `response leaves out. For the baluns of the full-wave set, these estimates are within ${balance} dB of ` +
        `openEMS for the worst balance, and ${pairRadiation} dB for a pair's worst loss. They hold for the part on its ` +
        "own, into a balanced line that has no path to ground. simulate --single finds this part's balance.",
    ),
  );
}

export function balunPlots({ points, balanceDb, radiationDb, pairRadiationDb }: BalunEstimate): PageData["plots"] {
  if (points.length < 2) return {};
  const curve = (label: string, colour: string, key: keyof BalunFigures): Curve => ({
    label,
    colour,
    y: points.map((point) => rounded(point[key])),
  });
  const axis = { along: "frequency", x: points.map(({ frequency }) => rounded(frequency / 1e9)), unit: "dB" } as const;
  const losses = [
    curve("One transition", COLOURS.blue, "radiationDb"),
    curve("A pair", COLOURS.orange, "pairRadiationDb"),
  ];
  const balances = [curve("Estimated", COLOURS.blue, "balanceDb")];
  return {
    estimatedBalance: [{ ...axis, curves: balances, range: [0, 10 * Math.ceil(balanceDb / 10) + 20] }],
    estimatedRadiation: [
      { ...axis, curves: losses, range: [0, rounded(1.2 * Math.max(0.1, radiationDb, pairRadiationDb))] },
    ],
  };
}

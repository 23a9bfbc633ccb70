import type { Design } from "../../design/design.js";
import type { Shape } from "../../section/shape.js";
import { rootMeanSquare } from "../statistics.js";
import { type Board, BoardModel, linearSolver, nominalBoard } from "./board.js";
import type { Evidence } from "./evidence.js";
import { covarianceOf, minimised, type Parameter, type Residuals } from "./least-squares.js";

export type Unknown = keyof Board;

export interface Fit {
  readonly board: Board;
  /** Those that the data could tell. The rest keep their starting values. */
  readonly fitted: readonly Unknown[];
  /** Those that were tried, and that the data could not tell. */
  readonly untold: readonly Unknown[];
  /** One standard deviation of each, with what the figures that were held could do to it. */
  readonly uncertainty: Board;
  readonly correlation: (a: Unknown, b: Unknown) => number;
}

export interface Task {
  readonly design: Design;
  /** Of the kit's line. */
  readonly shape: Shape;
  readonly evidence: readonly Evidence[];
  /** Near enough that no coupon's phase is a turn out. */
  readonly startingEr: number;
  /** The narrowest strip or gap as drawn, where coupons are among the evidence. Only they can tell the etch. */
  readonly finestFeature?: number;
}

interface Belief extends Parameter {
  /** How far from its starting value it may well be, before the measurement. */
  readonly spread: number;
  /** What is assumed of it where it is held, and what the data must improve on for it to be fitted. */
  readonly usual: number;
}

const UNKNOWNS = ["er", "lossTangent", "roughness", "plating", "etch", "height"] as const;
/** The first round moves far, and the second mends what being linear left. */
const ROUNDS = 2;

/** Least squares, with each group of evidence weighted by how well the model turns out to follow it. */
export function fitBoard(task: Task): Fit {
  const { design, shape, evidence } = task;
  const nominal = nominalBoard(design);
  const beliefs = UNKNOWNS.map((key) => beliefsAbout(nominal, task.finestFeature)[key]);
  const start = UNKNOWNS.map((key) => nominal[key]);
  const boardOf = (values: readonly number[]): Board => ({
    ...nominal,
    ...Object.fromEntries(UNKNOWNS.map((key, i) => [key, values[i]])),
  });
  const indicesOf = (keys: readonly Unknown[]): number[] => keys.map((key) => UNKNOWNS.indexOf(key));
  const spreads = beliefs.map(({ usual }) => usual);

  let fitted = candidatesOf(task);
  let values = start.with(0, task.startingEr);
  let covariance: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const solver = linearSolver(design.substrate, boardOf(values));
    const groupsAt = (at: readonly number[]): number[][] => {
      const model = new BoardModel(design, shape, boardOf(at), solver);
      return evidence.flatMap((compare) => compare(model));
    };
    let errors: number[] = [];
    const residuals: Residuals = (at) => [
      ...groupsAt(at).flatMap((group, g) => group.map((difference) => difference / errors[g])),
      ...at.map((value, i) => (value - start[i]) / beliefs[i].spread),
    ];
    const settle = (): void => {
      for (let pass = 0; pass < 2; pass++) {
        errors = groupsAt(values).map(errorOf);
        values = minimised(residuals, values, beliefs, indicesOf(fitted));
      }
      covariance = covarianceOf(residuals, values, beliefs, indicesOf(fitted), spreads);
    };
    settle();
    const untold = fitted.filter((key) => {
      const i = UNKNOWNS.indexOf(key);
      const deviation = Math.sqrt(covariance[i][i]);
      return i > 1 && deviation > beliefs[i].usual && Math.abs(values[i] - start[i]) < 2 * deviation;
    });
    if (round < ROUNDS - 1 || untold.length === 0) continue;
    fitted = fitted.filter((key) => !untold.includes(key));
    values = values.map((value, i) => (untold.includes(UNKNOWNS[i]) ? start[i] : value));
    settle();
  }
  const deviations = covariance.map((row, i) => Math.sqrt(row[i]));
  const correlation = (a: Unknown, b: Unknown): number => {
    const [i, j] = indicesOf([a, b]);
    return covariance[i][j] / (deviations[i] * deviations[j]);
  };
  const untold = candidatesOf(task).filter((key) => !fitted.includes(key));
  return { board: boardOf(values), fitted, untold, uncertainty: boardOf(deviations), correlation };
}

function candidatesOf({ design: { substrate }, finestFeature }: Task): Unknown[] {
  return [
    "er",
    "lossTangent",
    ...(substrate.copper > 0 ? (["roughness"] as const) : []),
    ...(substrate.copper > 0 && substrate.finish === "enig" ? (["plating"] as const) : []),
    ...(finestFeature === undefined ? [] : (["etch", "height"] as const)),
  ];
}

/** Our own choices, in mm. The spreads are wide, and only keep what the data cannot tell from running away. */
function beliefsAbout({ er, etch, height }: Board, finestFeature = Infinity): Record<Unknown, Belief> {
  const mostEtch = Math.min(0.15, 0.6 * finestFeature);
  return {
    er: { least: 1, most: 3 * er, scale: 0.01 * er, spread: er, usual: er },
    lossTangent: { least: 0, most: 0.2, scale: 0.001, spread: 0.05, usual: 0.05 },
    roughness: { least: 0, most: 0.02, scale: 0.0001, spread: 0.002, usual: 0.0005 },
    plating: { least: 0, most: 0.015, scale: 0.001, spread: 0.003, usual: 0.0015 },
    etch: {
      least: Math.min(etch, -mostEtch),
      most: Math.max(etch, mostEtch),
      scale: 0.005,
      spread: 0.06,
      usual: 0.015,
    },
    height: {
      least: 0.75 * height,
      most: 1.25 * height,
      scale: 0.01 * height,
      spread: 0.07 * height,
      usual: 0.035 * height,
    },
  };
}

/**
 * The error of one group, as a multiple of its least. A model's errors run smoothly across the band and do not average
 * out as noise does, so a group counts as no more than a few independent points.
 */
function errorOf(group: readonly number[]): number {
  const independent = 6;
  return Math.max(1, rootMeanSquare(group)) * Math.sqrt(Math.max(1, group.length / independent));
}

import { DesignError } from "../base/problem.js";
import type { Design } from "../design/design.js";
import { viaPad } from "../lines/drawing-context.js";
import { decibels } from "../network/complex.js";
import type { FrequencyRange } from "../network/two-port.js";
import { worstInBand } from "../network/two-port.js";
import type { LineParameters } from "../section/cross-section.js";
import { solveField } from "../section/field/solve.js";
import { type Shape, sectionOfShape } from "../section/shape.js";
import type { Stack } from "../section/stack.js";
import { runsOf } from "../transition/compose.js";
import type { Run, Segment, SolvedTransition } from "../transition/solved-transition.js";
import { predictResponse, responseAt } from "./response.js";

const FACTORS = ["etch", "height", "permittivity", "misregistration"] as const;

export type ToleranceFactor = (typeof FACTORS)[number];

/**
 * `etch` is mm added to every strip's width, half on each edge. `height` and `permittivity` are fractions added to every
 * dielectric sheet. `misregistration` is mm by which all copper under F.Cu moves towards +y.
 */
export type Deviation = Readonly<Record<ToleranceFactor, number>>;

/** How far each factor may stray either way. */
export type Spreads = Deviation;

/** Typical of a controlled-impedance board on a microwave laminate. They are assumptions, not any fab's promise. */
const USUAL_SPREADS: Spreads = { etch: 0.025, height: 0.07, permittivity: 0.02, misregistration: 0.05 };
const NOMINAL: Deviation = { etch: 0, height: 0, permittivity: 0, misregistration: 0 };
/** The shifts in impedance change far more slowly than the shapes, so few of a taper's slices are solved again. */
const STATIONS = 24;

/** The board as one deviation leaves it, between ports that keep their nominal impedances. */
export interface ToleranceCase {
  readonly deviation: Deviation;
  readonly returnLossDb: number;
  /** Of the lines at the two ends. */
  readonly endImpedances: readonly [number, number];
}

export interface ToleranceAnalysis {
  readonly spreads: Spreads;
  readonly nominal: ToleranceCase;
  /** Each factor alone at its two extremes, the one that costs most return loss first. */
  readonly factors: readonly {
    readonly factor: ToleranceFactor;
    readonly low: ToleranceCase;
    readonly high: ToleranceCase;
  }[];
  /** The least return loss of those and of every combination of extremes. */
  readonly worstCorner: ToleranceCase;
  /** The least and the greatest impedance of each end, over all the cases. */
  readonly endImpedanceRanges: readonly (readonly [number, number])[];
  /** The greatest reflection at either port over all the cases, across the band. */
  readonly envelope: readonly { readonly frequency: number; readonly reflectionDb: number }[];
}

interface Subject {
  readonly design: Design;
  readonly transition: SolvedTransition;
  readonly band: FrequencyRange;
}

/** Solves the cross-sections again as fabrication may leave them. Each deviation is the same along the whole length. */
export function analyseTolerance(subject: Subject, chosen: Partial<Spreads> = {}): ToleranceAnalysis {
  const { design, transition, band } = subject;
  const spreads = spreadsOf(chosen);
  const frequencies = predictResponse(transition, design, band)
    .points.map(({ frequency }) => frequency)
    .filter((frequency) => band.low <= frequency && frequency <= band.high);
  const envelope = frequencies.map((frequency) => ({ frequency, reflectionDb: -Infinity }));
  const asDrawn = solverFor(design, NOMINAL);
  const cases = new Map<string, ToleranceCase>();

  const caseOf = (changes: Partial<Deviation>): ToleranceCase => {
    const deviation = { ...NOMINAL, ...changes };
    const known = cases.get(JSON.stringify(deviation));
    if (known) return known;
    const made = deviated(transition, deviation, asDrawn, solverFor(design, deviation));
    const stack = deviatedStack(design.substrate.stack, deviation);
    const response = responseAt(made, { ...design, substrate: { ...design.substrate, stack } }, frequencies);
    response.points.forEach(({ s11, s22 }, i) => {
      envelope[i].reflectionDb = Math.max(envelope[i].reflectionDb, decibels(s11), decibels(s22));
    });
    const slices = runsOf(made).flatMap((run) => run.slices);
    const endImpedances = [slices[0].impedance, slices[slices.length - 1].impedance] as const;
    const result = { deviation, returnLossDb: worstInBand(response, band).returnLossDb, endImpedances };
    cases.set(JSON.stringify(deviation), result);
    return result;
  };

  const nominal = caseOf({});
  const factors = FACTORS.map((factor) => ({
    factor,
    low: caseOf({ [factor]: 0 - spreads[factor] }),
    high: caseOf({ [factor]: spreads[factor] }),
  }));
  const worseOf = ({ low, high }: (typeof factors)[number]): number => Math.min(low.returnLossDb, high.returnLossDb);
  for (const corner of cornersOf(spreads)) caseOf(corner);
  const all = [...cases.values()];
  return {
    spreads,
    nominal,
    factors: factors.toSorted((a, b) => worseOf(a) - worseOf(b)),
    worstCorner: all.reduce((worst, next) => (next.returnLossDb < worst.returnLossDb ? next : worst)),
    endImpedanceRanges: [0, 1].map((end) => {
      const ohms = all.map(({ endImpedances }) => endImpedances[end]);
      return [Math.min(...ohms), Math.max(...ohms)];
    }),
    envelope,
  };
}

function spreadsOf(chosen: Partial<Spreads>): Spreads {
  const spreads = { ...USUAL_SPREADS };
  for (const factor of FACTORS) {
    spreads[factor] = chosen[factor] ?? USUAL_SPREADS[factor];
    if (spreads[factor] >= 0 && spreads[factor] <= 0.5) continue;
    const unit = factor === "etch" || factor === "misregistration" ? "mm" : "as a fraction";
    throw new DesignError({ field: `tolerance.${factor}`, message: `the spread must be from 0 to 0.5 ${unit}.` });
  }
  return spreads;
}

function cornersOf(spreads: Spreads): Deviation[] {
  return FACTORS.reduce(
    (corners, factor) =>
      corners.flatMap((corner) => [0 - spreads[factor], spreads[factor]].map((by) => ({ ...corner, [factor]: by }))),
    [NOMINAL],
  );
}

type Solver = (shape: Shape) => LineParameters;

/** Leads, joints and the two halves of a back-to-back share their shapes, so each is solved once. */
function solverFor(design: Design, deviation: Deviation): Solver {
  const stack = deviatedStack(design.substrate.stack, deviation);
  const solved = new Map<string, LineParameters>();
  return (shape) => {
    const key = JSON.stringify(shape);
    const line =
      solved.get(key) ??
      solveField(sectionOfShape(deviatedShape(shape, deviation), stack, design.mask, viaPad(design)));
    solved.set(key, line);
    return line;
  };
}

function deviated(
  transition: SolvedTransition,
  deviation: Deviation,
  asDrawn: Solver,
  asMade: Solver,
): SolvedTransition {
  const tapered = transition.segments.reduce((total, run) => total + (run.kind === "taper" ? run.slices.length : 0), 0);
  const stride = Math.max(1, Math.ceil(tapered / STATIONS));
  const segments = transition.segments.map((segment): Segment => {
    if (segment.kind !== "via") return deviatedRun(segment, stride, asDrawn, asMade);
    // A via's match rests on its drill and clearances, which no cross-section holds. Only its filling is followed.
    const denser = 1 + deviation.permittivity;
    return { ...segment, ladder: segment.ladder.map((rung) => scaled(rung, 1 / Math.sqrt(denser), denser)) };
  });
  return { ...transition, segments };
}

function deviatedRun({ kind, slices }: Run, stride: number, asDrawn: Solver, asMade: Solver): Run {
  const last = slices.length - 1;
  const spans = Math.max(Math.min(last, kind === "taper" ? 4 : 1), Math.ceil(last / stride));
  const stations = Array.from({ length: spans + 1 }, (_, i) => {
    const { x, shape } = slices[Math.round((i * last) / spans)];
    const [before, after] = [asDrawn(shape), asMade(shape)];
    const permittivity = after.effectivePermittivity / before.effectivePermittivity;
    return { x, impedance: after.impedance / before.impedance, permittivity };
  });
  const shifted = slices.map((slice) => {
    const next = stations.findIndex(({ x }, i) => i > 0 && x >= slice.x);
    const [from, to] = [stations[next - 1], stations[next]];
    const part = to.x > from.x ? (slice.x - from.x) / (to.x - from.x) : 0;
    const between = (key: "impedance" | "permittivity"): number => from[key] + (to[key] - from[key]) * part;
    return scaled(slice, between("impedance"), between("permittivity"));
  });
  return { kind, slices: shifted };
}

function scaled<Line extends LineParameters>(line: Line, impedance: number, permittivity: number): Line {
  const effectivePermittivity = line.effectivePermittivity * permittivity;
  return { ...line, impedance: line.impedance * impedance, effectivePermittivity };
}

function deviatedShape(shape: Shape, { etch, misregistration }: Deviation): Shape {
  const strips = shape.strips.map((strip) => {
    const shift = strip.layer === 0 ? 0 : misregistration;
    return { ...strip, left: strip.left - etch / 2 + shift, right: strip.right + etch / 2 + shift };
  });
  const [signal, ...grounds] = strips;
  const touches = grounds.some(
    ({ layer, left, right }) => layer === signal.layer && left <= signal.right && right >= signal.left,
  );
  if (touches || strips.some(({ left, right }) => right <= left)) {
    const fate = touches ? "closes a gap" : "removes a strip";
    const message = `an etch error of ${Math.abs(etch)} mm ${fate}. Use a smaller spread, or wider lines and gaps.`;
    throw new DesignError({ field: "tolerance.etch", message });
  }
  return { ...shape, strips };
}

function deviatedStack({ copper, dielectrics }: Stack, { height, permittivity }: Deviation): Stack {
  const deviatedSheets = dielectrics.map((sheets) =>
    sheets.map((sheet) => ({
      ...sheet,
      thickness: sheet.thickness * (1 + height),
      er: Math.max(1, sheet.er * (1 + permittivity)),
    })),
  );
  return { copper, dielectrics: deviatedSheets };
}

// The library. Every name here is a promise to users; test/api pins the list and docs/api.md describes it.
export { type Line, type LineOptions, solveLine, solveSections } from "./api/calculators.js";
export { type BoardCheck, checkBoard, checkFiles, routedNets } from "./api/check.js";
export { buildCoupons, type Coupons } from "./api/coupons.js";
export { type Measured, measure } from "./api/measure.js";
export { readSimulation, simulationFiles } from "./api/simulation.js";
export {
  addToProject,
  type BuildOptions,
  buildTransition,
  type Files,
  type Transition,
  transitionFiles,
} from "./api/transitions.js";
export { DesignError, type Problem } from "./base/problem.js";
export type { CheckReport } from "./check/check-format.js";
export type { CheckOptions } from "./check/settings.js";
export type { Report } from "./export/report-format.js";
export type { LineInput } from "./input/read/read-line.js";
export type { DesignInput } from "./input/schema/design-input.js";
export type { MeasuredReport } from "./measure/output/measured-format.js";
export type { MeasureOptions } from "./measure/read/read-measurement.js";
export type { MeasurementInput } from "./measure/read/schema.js";
export { type Network, readTouchstone } from "./network/touchstone/read.js";
export type { Response as SParameters } from "./network/two-port.js";
export type { ModelSection } from "./section/models.js";

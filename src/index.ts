// The library. Every name here is a promise to users; test/api pins the list and docs/api.md describes it.
export { type Line, solveLine, solveSections } from "./api/calculators.js";
export { buildCoupons, type Coupons } from "./api/coupons.js";
export { readSimulation, simulationFiles } from "./api/simulation.js";
export {
  addToProject,
  type BuildOptions,
  buildTransition,
  type Files,
  type Transition,
  transitionFiles,
} from "./api/transitions.js";
export type { DesignInput } from "./design/design-input.js";
export { DesignError, type Problem } from "./design/problem.js";
export type { LineInput } from "./design/read-line.js";
export type { Report } from "./export/report-format.js";
export type { ModelSection } from "./section/models.js";
export type { Response as SParameters } from "./synthesis/response.js";

/** Written by `npm run via-fit`, from the openEMS results in scripts/via-fit. docs/vias.md says what each weighs. */
export const WEIGHTS = {
  channelL: 1.071,
  overAntipadL: 0.985,
  overPadL: 0.821,
  entryL: 0.848,
  entryFarL: 0.618,
  barrelL: 0.786,
  ringL: 0.673,
  channelC: 1.209,
  overAntipadC: 0.762,
  outerPadC: 0.772,
  innerPadC: 0.891,
  drillC: 0.529,
  entryC: 0.894,
  barrelC: 0.959,
  stubC: 0.869,
  stubDelay: 0.731,
};

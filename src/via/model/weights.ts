/** Written by `npm run via-fit`, from the openEMS results in scripts/via-fit. docs/vias.md says what each weighs. */
export const WEIGHTS = {
  channelL: 1,
  overAntipadL: 1,
  overPadL: 0.9,
  entryL: 0.7,
  bendL: 0.3,
  barrelL: 1,
  ringL: 1,
  channelC: 1,
  overAntipadC: 0.55,
  outerPadC: 0.85,
  innerPadC: 0.85,
  barrelC: 1,
  stubC: 1,
  stubDelay: 1,
};

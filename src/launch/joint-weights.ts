/** Written by `npm run launches -- fit`, from the openEMS results in scripts/launches. joint.ts says what each weighs. */
export const JOINT_WEIGHTS = {
  spanPh: 6.06,
  setbackPh: 522,
  reliefPh: 66.5,
  spanFf: 0.748,
  endFf: 57.8,
  reliefFf: 38.9,
};

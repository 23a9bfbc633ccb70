/** Bounds on the work that one input can ask for. Each lies well above real use; docs/design-file.md lists them. */
export const LIMITS = {
  lengthMm: 2000,
  slices: 20_000,
  vias: 20_000,
} as const;

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export interface ResponsePoint {
  /** Hz. */
  readonly frequency: number;
  readonly s11: Complex;
  readonly s21: Complex;
  readonly s12: Complex;
  readonly s22: Complex;
}

/** Two-port S-parameters in rising frequency, each port referred to its own real impedance. */
export interface Response {
  readonly referenceOhms: readonly [number, number];
  readonly points: readonly ResponsePoint[];
}

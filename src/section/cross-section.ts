/**
 * An axis-aligned rectangle of a cross-section, in mm. `left` and `right` run across the line (the layout's y) and may
 * be infinite. `bottom` and `top` run through the board. A conductor may have no height (a sheet) or no width (a wall).
 */
export interface Rect {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** The two conductors of a line. On a balanced line, `ground` is the second strip. */
export type Net = "signal" | "ground";

/** Conductors of one net may touch or overlap. */
export interface Conductor extends Rect {
  readonly net: Net;
}

export interface Dielectric extends Rect {
  readonly er: number;
  readonly lossTangent?: number;
}

/**
 * A uniform line, seen end on. Where dielectrics overlap the later one counts, conductors displace dielectrics, and all
 * other space is air. The conductors together carry no net charge, which is what makes a balanced line come out right.
 */
export interface CrossSection {
  readonly conductors: readonly Conductor[];
  readonly dielectrics: readonly Dielectric[];
}

/** The quasi-static parameters of a line. */
export interface LineParameters {
  /** Ohms. */
  readonly impedance: number;
  readonly effectivePermittivity: number;
}

/** What the field of a cross-section says about its loss, beside its line parameters. */
export interface FieldSolution extends LineParameters {
  /** The dielectrics' loss tangents, weighted by their shares of the electric energy: G = ωC times this. */
  readonly effectiveLossTangent: number;
  /** Series resistance per mm over the metal's surface resistance, in 1/mm. Ideally thin conductors add nothing. */
  readonly resistanceFactorPerMm: number;
  /** The part of that resistance on faces open to the air, which a finish plates. None where it is left out. */
  readonly exposedShare?: number;
}

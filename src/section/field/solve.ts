import { FREE_SPACE_OHMS } from "../../base/constants.js";
import type { CrossSection, FieldSolution } from "../cross-section.js";
import { dot, type Factors, factor, solveWith } from "./factor.js";
import { gridOf } from "./grid.js";
import { type Influence, influenceOf } from "./influence.js";
import { type Mesh, meshOf } from "./mesh.js";
import { squaredDensity } from "./resistance.js";

/**
 * Solves a cross-section by Galerkin boundary elements. Free and bound charge together sit in free space, on the metal
 * and on the dielectric interfaces. They hold each net at one potential and leave no free charge on an interface.
 * This is the total-charge method of Wei, Harrington, Mautz and Sarkar (IEEE Trans. MTT-32, 1984), which holds while
 * the section is small beside a wavelength.
 * The metal's unknowns come first, so the same line in air is the leading block of the same factored matrix.
 */
export function solveField(section: CrossSection): FieldSolution {
  return solveAtFineness(section, 1);
}

/** A `fineness` of 2 gives about three times the panels and a tenth of the error, which shows what the error is. */
export function solveAtFineness(section: CrossSection, fineness: number): FieldSolution {
  const grid = gridOf(section);
  const mesh = meshOf(grid, fineness);
  const influence = influenceOf(mesh);
  const factors = factorEquations(mesh, influence);
  const inAir = chargesAtOneVolt(mesh, factors, mesh.metalCount);
  const filled = chargesAtOneVolt(mesh, factors, mesh.panels.length);

  const copies = mesh.mirrored ? 2 : 1;
  const airCharge = signalCharge(mesh, inAir.charges);
  const { freeCharge, lossyCharge } = fluxOf(mesh, influence, filled);
  const density = squaredDensity(mesh, inAir.charges);
  return {
    impedance: FREE_SPACE_OHMS / (2 * Math.PI * copies * Math.sqrt(airCharge * freeCharge)),
    effectivePermittivity: freeCharge / airCharge,
    effectiveLossTangent: lossyCharge / freeCharge,
    resistanceFactorPerMm: density.whole / (copies * airCharge ** 2 * grid.mmPerUnit),
    exposedShare: density.whole > 0 ? density.exposed / density.whole : 0,
  };
}

interface Charges {
  /** q0 and q1 of each panel. */
  readonly charges: Float64Array;
  /** Against infinity. */
  readonly groundPotential: number;
}

function factorEquations({ panels, metalCount }: Mesh, { size, potential, field }: Influence): Factors {
  return factor(size, 2 * metalCount, (matrix) => {
    matrix.set(potential.subarray(0, 2 * metalCount * size));
    for (let row = 2 * metalCount; row < size; row++) {
      const { face, halfLength } = panels[row >> 1];
      const contrast = (face.ahead.er - face.behind.er) / (face.ahead.er + face.behind.er);
      for (let at = row * size; at < (row + 1) * size; at++) matrix[at] = contrast * field[at];
      matrix[row * size + row] += ownField(row, halfLength);
    }
  });
}

/** The field that leaves each side of a panel for a unit of its own q0 or q1. */
function ownField(row: number, halfLength: number): number {
  return Math.PI / ((row & 1 ? 6 : 2) * halfLength);
}

/** The charges on the first `count` panels with the signal 1 V above the ground, which floats so that they sum to 0. */
function chargesAtOneVolt({ panels, metalCount }: Mesh, factors: Factors, count: number): Charges {
  const signalRaised = new Float64Array(2 * count);
  const bothRaised = new Float64Array(2 * count);
  for (let i = 0; i < metalCount; i++) {
    signalRaised[2 * i] = panels[i].face.net === "signal" ? 1 : 0;
    bothRaised[2 * i] = 1;
  }
  const charges = solveWith(factors, signalRaised);
  const common = solveWith(factors, bothRaised);
  const groundPotential = -netCharge(charges) / netCharge(common);
  for (let k = 0; k < charges.length; k++) charges[k] += groundPotential * common[k];
  return { charges, groundPotential };
}

function netCharge(charges: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < charges.length; k += 2) sum += charges[k];
  return sum;
}

function signalCharge({ panels, metalCount }: Mesh, charges: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < metalCount; i++) if (panels[i].face.net === "signal") sum += charges[2 * i];
  return sum;
}

/**
 * The signal's free charge is the flux of D from it; taken so, its error is of second order. The energy in each
 * dielectric is the potential times that flux round its boundary, and `lossyCharge` weights it by the loss tangent.
 */
function fluxOf(
  { panels }: Mesh,
  { size, potential, field }: Influence,
  { charges, groundPotential }: Charges,
): { freeCharge: number; lossyCharge: number } {
  let freeCharge = 0;
  let lossyCharge = 0;
  for (let row = 0; row < size; row++) {
    const { face, halfLength } = panels[row >> 1];
    const isMean = (row & 1) === 0;
    if (face.net === "ground" || (face.net === "signal" && !isMean)) continue;
    const own = ownField(row, halfLength) * charges[row];
    const others = dot(field, row * size, charges, 0, size);
    const ahead = (face.ahead.er * (own + others) * halfLength) / Math.PI;
    const behind = (face.behind.er * (own - others) * halfLength) / Math.PI;
    const lossy = face.ahead.lossTangent * ahead + face.behind.lossTangent * behind;
    if (face.net === "signal") {
      freeCharge += ahead + behind;
      lossyCharge += lossy;
    } else {
      const moment = dot(potential, row * size, charges, 0, size);
      lossyCharge += lossy * (isMean ? moment - groundPotential : 3 * moment);
    }
  }
  return { freeCharge, lossyCharge };
}

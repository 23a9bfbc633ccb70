/** Made-up panels on unlike boards and with every kind of kit. */
import { expect, test } from "vitest";
import { measure } from "../../src/index.js";
import { analyser, measuredFiles, measurementIn, panelOf, piecesOf, sweep } from "./made-up.js";

const fourLayers = (er: number, lossTangent: number) => [
  { copper: "35um" },
  { height: "0.2104mm", er, lossTangent },
  { copper: "15um" },
  { height: "1.065mm", er: 4.6, lossTangent: 0.02 },
  { copper: "15um" },
  { height: "0.2104mm", er, lossTangent },
  { copper: "35um" },
];
const multiline = { connector: "southwest-1092", calibration: "multiline-trl" };

test.each([
  {
    name: "fr4-sma, by its 2x-thru",
    source: "fr4-sma",
    made: { substrate: { er: 4.2, lossTangent: 0.016 }, etch: -0.04 },
    er: 4.2,
    top: 6e9,
    unlike: 1,
  },
  {
    name: "balun-sweep, by TRL",
    source: "balun-sweep",
    made: { substrate: { er: 3.7, lossTangent: 0.0035, roughness: "1um" }, etch: 0.02 },
    er: 3.7,
    top: 20e9,
  },
  {
    name: "four layers of FR-4",
    source: {
      ...multiline,
      substrate: { stack: fourLayers(4.4, 0.02) },
      band: "1GHz:10GHz",
      coupons: [
        { from: "msl:50", to: "cbcpw:50", middle: "10mm" },
        { from: "msl:50", to: "msl:60", middle: "5mm" },
      ],
    },
    made: { substrate: { stack: fourLayers(4.15, 0.017) }, etch: -0.02 },
    er: 4.15,
    top: 10e9,
  },
  {
    name: "5 mil of PTFE to 60 GHz",
    source: {
      ...multiline,
      substrate: { material: "RO3003", height: "5mil", copper: "18um" },
      fab: { track: "0.075mm", gap: "0.075mm", drill: "0.15mm", ring: "0.075mm", holeToHole: "0.15mm" },
      band: "20GHz:60GHz",
      coupons: [
        { from: "msl:50", to: "cbcpw:50", middle: "3mm" },
        { from: "msl:50", to: "msl:70", middle: "2mm" },
      ],
    },
    made: { substrate: { er: 3.12, lossTangent: 0.0015, roughness: "0.8um" }, etch: -0.015 },
    er: 3.12,
    top: 60e9,
  },
])("$name gives back its laminate within 1 % and its etch within 5 µm", ({ name, source, made, er, top, unlike }) => {
  const panel = panelOf(source);
  const files = { ...panel, ...measuredFiles(piecesOf(panel, made, sweep(top / 120, top, 120)), analyser({ unlike })) };
  const { fit, devices } = measure(measurementIn(panel), { readFile: (path) => files[path] }).report;
  const [erError, etchError] = [fit.er / er - 1, fit.etch - made.etch];
  console.info(`${name}: er off by ${(100 * erError).toFixed(2)} %, etch by ${(1000 * etchError).toFixed(1)} µm`);
  expect(Math.abs(erError)).toBeLessThan(0.01);
  expect(Math.abs(etchError)).toBeLessThan(0.005);
  expect(Math.max(...devices.map(({ fitted }) => fitted.distance))).toBeLessThan(0.01);
});

// On so thick a board the standards' ground is narrow enough to matter.
const thick = { substrate: { material: "FR-4", height: "1.53mm" }, coupons: [{ from: "msl:50", to: "cpw:60" }] };
const layered = {
  substrate: { stack: "JLC04161H-7628" },
  coupons: [
    { from: "msl:50", to: "sl:50", middle: "10mm" },
    { from: "msl:50", to: "cbcpw:50", middle: "10mm", mask: "covered" },
    { from: "msl:50", to: "diff:100", middle: "5mm" },
  ],
};

test.each([
  ["1.6 mm FR-4", "2x-thru", thick, 4.5],
  ["1.6 mm FR-4", "trl", thick, 4.5],
  ["a via's stub, a mask and a pair", "trl", layered, 4.4],
])("the panel's own predictions for %s, by %s, give back its design", (_, calibration, keys, er) => {
  const panel = panelOf({ ...keys, band: "2GHz:6GHz", connector: "southwest-1092", calibration });
  const options = { readFile: (path) => panel[path], readMeasured: (name) => panel[`s2p/with-launches/${name}`] };
  const { report, warnings } = measure(measurementIn(panel), options);
  expect([warnings, report.impedance]).toEqual([[], 50]);
  expect(Math.abs(report.fit.er - er)).toBeLessThan(Math.min(0.02, report.fit.uncertainty.er));
  expect(Math.abs(report.fit.etch)).toBeLessThan(0.002);
  expect(Math.max(...report.devices.map(({ fitted }) => fitted.distance))).toBeLessThan(0.002);
});

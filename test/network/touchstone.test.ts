import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DesignError, readTouchstone } from "../../src/index.js";

const OPTIONS = "# GHz S RI R 50";
const ROW = "1 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8";
const SECOND_ROW = ROW.replace("1", "2");
const VERSION_2 = `[Version] 2.0\n${OPTIONS}\n[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Number of Frequencies] 1`;

/** Row by row, each as its real and imaginary parts. */
const partsOf = ({ s }) => s.flat().flatMap(({ re, im }) => [re, im].map((part) => Number(part.toFixed(5)) + 0));

function problemOf(source: string | Uint8Array, file = "a.s2p") {
  try {
    readTouchstone(source, { file });
  } catch (error) {
    if (error instanceof DesignError) return error.problems[0];
    throw error;
  }
}

describe("one two-port, as it may be written", () => {
  test.each([
    ["plainly", `${OPTIONS}\n${ROW}`],
    ["with comments, tabs and CRLF", `! Saved by\r\n\t${OPTIONS} ! µ\r\n\r\n ${ROW.replaceAll(" ", "\t")} ! one\r\n`],
    ["with the options in any order and case", `#ri r50 s ghz\n${ROW}`],
    ["in hertz with exponents", `# HZ S RI R 50.00\n1.0E+009 1e-1 +2E-1 .3 4.e-1 0.5 0.6 0.7 0.8`],
    ["with decimal commas", `# GHz S RI R 50,0\n${ROW.replaceAll(".", ",")}`],
    ["with commas between the numbers", `${OPTIONS}\n${ROW.replaceAll(" ", ",")}`],
    ["over two lines", `${OPTIONS}\n1 0.1 0.2 0.3 0.4\n0.5 0.6 0.7 0.8`],
    ["with its option line twice", `${OPTIONS}\n${OPTIONS}\n${ROW}`],
    ["by the defaults, GHz and MA", "#\n1 0.223607 63.4349 0.5 53.1301 0.781025 50.1944 1.063015 48.8141"],
    ["in decibels", "# MHz S DB R 50\n1000 -13.0103 63.4349 -6.0206 53.1301 -2.1467 50.1944 0.53078 48.8141"],
    ["with noise data", `${OPTIONS}\n${ROW}\n0.5 1.2 0.3 40 0.2\n1 1.3 0.3 45 0.2`],
    ["as version 2", `${VERSION_2}\n[Network Data]\n${ROW}\n[End]\nanything`],
    ["row by row", `${VERSION_2.replace("21_12", "12_21")}\n[Network Data]\n1 0.1 0.2 0.5 0.6 0.3 0.4 0.7 0.8\n[End]`],
    [
      "with information",
      `${VERSION_2}\n[Begin Information]\n[Maker] 1 2\nx\n[End Information]\n[Network Data]\n${ROW}`,
    ],
    ["in UTF-16", Buffer.from(`\ufeff${OPTIONS}\r\n${ROW}\r\n`, "utf16le")],
    ["in Windows-1252, ending in Ctrl-Z", Buffer.from(`! 23 \xb0C\n${OPTIONS}\n${ROW}\n\x1a`, "latin1")],
  ])("%s", (_, source) => {
    for (const file of ["a.S2P", undefined]) {
      const { ports, referenceOhms, points } = readTouchstone(source, { file });
      expect([ports, referenceOhms, points.map(({ frequency }) => frequency)]).toEqual([2, [50, 50], [1e9]]);
      expect(partsOf(points[0])).toEqual([0.1, 0.2, 0.5, 0.6, 0.3, 0.4, 0.7, 0.8]);
    }
  });
});

test.each([
  ["Full", "11 0 21 0 31 0\n21 0 22 0 32 0\n31 0 32 0 33 0"],
  ["Lower", "11 0\n21 0 22 0\n31 0 32 0 33 0"],
  ["Upper", "11 0 21 0 31 0\n22 0 32 0\n33 0"],
])("a %s matrix of three ports, each with its own impedance", (format, numbers) => {
  const header = `[Version] 2.1\n${OPTIONS}\n[Number of Ports] 3\n[Reference] 50 75\n100\n[Matrix Format] ${format}`;
  const { referenceOhms, points } = readTouchstone(`${header}\n[Network Data]\n5 ${numbers}\n[End]`);
  expect(referenceOhms).toEqual([50, 75, 100]);
  expect(points[0].s.flat().map(({ re }) => re)).toEqual([11, 21, 31, 21, 22, 32, 31, 32, 33]);
});

test("a solver's port impedances are given, and nothing is renormalised", () => {
  const [point] = readTouchstone(`${OPTIONS}\n${ROW}\n! Gamma 0 1 0 1\n! Port Impedance48.5 -0.2\n! 71 0`).points;
  expect(point.portOhms).toEqual([
    { re: 48.5, im: -0.2 },
    { re: 71, im: 0 },
  ]);
  expect(point.s[0][0]).toEqual({ re: 0.1, im: 0.2 });
});

test("the frequency that two segments of a sweep share is kept once, with a warning", () => {
  const { points, warnings } = readTouchstone([OPTIONS, ROW, ROW, SECOND_ROW].join("\n"));
  expect(points).toHaveLength(2);
  expect(warnings).toEqual([expect.stringContaining("line 3 repeats")]);
});

test.each([
  ["Z-parameters", `! a\n# GHz Z RI R 50\n${ROW}`, 2, "no S-parameters"],
  ["no data", OPTIONS, undefined, "no S-parameters"],
  ["no option line", `Freq,S11\n${ROW}`, 1, "Is this Touchstone?"],
  ["a word for a number", `${OPTIONS}\n${ROW}\n${SECOND_ROW.replace("0.4", "NaN")}`, 3, '"NaN" is not a number'],
  ["a number too large", `${OPTIONS}\n${ROW.replace("0.4", "1e999")}`, 2, "not a number"],
  ["a missing number", `${OPTIONS}\n${ROW.slice(0, -4)}\n${SECOND_ROW}`, 2, "8 numbers"],
  ["a file cut short", `${OPTIONS}\n${ROW}\n2 0.1 0.2`, 3, "cut short"],
  ["one port under the name of two", `${OPTIONS}\n1 0.1 0.2\n2 0.1 0.2\n3 0.1 0.2`, 2, "extension"],
  ["a falling frequency", `${OPTIONS}\n${SECOND_ROW}\n${ROW}`, 3, "must rise"],
  ["a negative frequency", `${OPTIONS}\n-${ROW}`, 2, "not a frequency"],
  ["two different option lines", `${OPTIONS}\n${ROW}\n# MHz S RI R 50`, 3, "differs from the first"],
  ["an impedance of nothing", `# GHz S RI R 0\n${ROW}`, 1, "usually 50"],
  ["fewer points than stated", `${VERSION_2.replace(/1$/, "2")}\n${ROW}`, 6, "1 of the 2"],
  ["mixed modes", `${VERSION_2}\n[Mixed-Mode Order] D1,2 C1,2`, 6, "single-ended"],
  ["too many ports", "[Version] 2.0\n[Number of Ports] 65", 2, "limit of 64"],
  ["too many frequencies", "[Version] 2.0\n[Number of Frequencies] 200002", 2, "limit of 200001"],
  ["bytes that are no text", Uint8Array.of(80, 75, 3, 4, 0, 0, 65), undefined, "not a text file"],
])("%s is refused, with the file and the line", (_, source, line, words) => {
  const problem = problemOf(source);
  expect([problem?.file, problem?.line]).toEqual(["a.s2p", line]);
  expect(problem?.message).toContain(words);
});

describe("fuzzed", () => {
  const part = fc.integer({ min: -99_999, max: 99_999 }).map((whole) => whole / 1e5);
  const written = fc
    .record({ ports: fc.integer({ min: 1, max: 5 }), count: fc.integer({ min: 1, max: 3 }) })
    .chain(({ ports, count }) => {
      const matrix = fc.array(fc.tuple(part, part), { minLength: ports ** 2, maxLength: ports ** 2 });
      return fc.record({
        ports: fc.constant(ports),
        matrices: fc.array(matrix, { minLength: count, maxLength: count }),
        unit: fc.constantFrom(["Hz", 1], ["kHz", 1e3], ["MHZ", 1e6], ["ghz", 1e9]),
        format: fc.constantFrom("RI", "MA", "DB"),
        version: fc.constantFrom(1, 2),
        mark: fc.constantFrom(".", ","),
        space: fc.constantFrom(" ", "\t", "   "),
        ending: fc.constantFrom("\n", "\r\n", "\r", " ! note\n"),
      });
    })
    .map((choices) => ({ ...choices, text: textOf(choices), file: `a.s${choices.ports}p` }));

  function textOf({ ports, matrices, unit: [unit, hertz], format, version, mark, space, ending }) {
    const pairOf = ([re, im]) => {
      const [size, angle] = [Math.hypot(re, im), (Math.atan2(im, re) * 180) / Math.PI];
      return { RI: [re, im], MA: [size, angle], DB: [20 * Math.log10(size), angle] }[format];
    };
    const rows = matrices.flatMap((matrix, i) => {
      const pairs = (ports === 2 ? [0, 2, 1, 3].map((k) => matrix[k]) : matrix).map(pairOf);
      const lines = ports <= 2 ? [pairs] : Array.from({ length: ports }, () => pairs.splice(0, ports));
      return lines.map((line, k) => [...(k ? [] : [((i + 1) * 2.5e8) / hertz]), ...line.flat()].join(space));
    });
    const keywords = [`[Number of Ports] ${ports}`, `[Number of Frequencies] ${matrices.length}`, "[Network Data]"];
    const [options, data] = [`# ${unit} S ${format} R 50`, rows.map((row) => row.replaceAll(".", mark))];
    return (version === 1 ? [options, ...data] : ["[Version] 2.0", options, ...keywords, ...data, "[End]"]).join(
      ending,
    );
  }

  test("any network comes back as it was written", () => {
    const isRead = ({ text, file, matrices }) => {
      const { points } = readTouchstone(text, { file });
      expect(points.map(({ frequency }) => frequency)).toEqual(matrices.map((_, i) => (i + 1) * 2.5e8));
      expect(points.map(partsOf)).toEqual(matrices.map((matrix) => matrix.flat()));
    };
    fc.assert(fc.property(written, isRead), { seed: 15, numRuns: 300 });
  });

  test("any damage gives a whole network, or a short refusal with a line that the file has", () => {
    const words = ["", "\n", "!", "#", "[", "]", ",", ";", "-", "e", "1e308", "-inf", "\0", "R", "Z", "[End]", " 7 "];
    const keywords = [
      "[Reference] ",
      "[Noise Data]",
      "[Matrix Format] Lower",
      "[Number of Ports] 9",
      "! Port Impedance ",
    ];
    const insert = fc.oneof(fc.constantFrom(...words, ...keywords.map((keyword) => `\n${keyword}`)), fc.string());
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), insert), { minLength: 1, maxLength: 4 });
    const outcomes = { read: 0, refused: 0 };
    const isSafe = ({ text, file }, damage, isNamed) => {
      const broken = damage.reduce((now, [seed, cut, added]) => {
        const at = seed % (now.length + 1);
        return now.slice(0, at) + added + now.slice(at + cut);
      }, text);
      const name = isNamed ? file : "a.txt";
      const problem = problemOf(broken, name);
      outcomes[problem ? "refused" : "read"]++;
      if (problem) {
        expect(problem.line ?? 1).toBeLessThanOrEqual(broken.split(/\r\n|\r|\n/).length);
        expect(problem.message).toMatch(/^.{10,250}$/);
        return;
      }
      const { ports, points, referenceOhms } = readTouchstone(broken, { file: name });
      expect(referenceOhms.filter((ohms) => ohms > 0)).toHaveLength(ports);
      points.forEach(({ frequency, s }, i) => {
        expect(frequency).toBeGreaterThan(points[i - 1]?.frequency ?? -1);
        expect(s.flat().filter(({ re, im }) => Number.isFinite(re + im))).toHaveLength(ports ** 2);
      });
    };
    fc.assert(fc.property(written, edits, fc.boolean(), isSafe), { seed: 15, numRuns: 2000 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
  });
});

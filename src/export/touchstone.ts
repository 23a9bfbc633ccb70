import type { Design } from "../design/design.js";
import { LINES } from "../lines/lines.js";
import type { Response, ResponsePoint } from "../network/two-port.js";
import { COPPER_SIEMENS_PER_M } from "../response/line-loss.js";
import type { SolvedTransition } from "../transition/solved-transition.js";

/**
 * A Touchstone 1.0 two-port. That version has one reference impedance, and scikit-rf 0.15 cannot read a valid 2.0
 * two-port, so unequal ports follow each row in HFSS's comment form, which old and new versions both read.
 */
export function touchstone({ referenceOhms, points }: Response, comments: readonly string[] = []): string {
  const [first, second] = referenceOhms.map((ohms) => Number(ohms.toPrecision(7)));
  const unequal = first !== second;
  const reference = [
    `! Port 1 is referred to ${first} ohm and port 2 to ${second} ohm. The option line can state only the first:`,
    "! where a reader ignores the comment after each row, set port 2's impedance by hand.",
    // scikit-rf 0.15 looks for the port impedances only when it has met the last three words.
    "! Those comments have the form that readers know from files exported from HFSS.",
  ];
  const afterRow = unequal ? [`! Port Impedance ${first} 0 ${second} 0`] : [];
  return [
    ...comments.map(commentLine),
    ...(unequal ? reference : []),
    `# Hz S RI R ${first}`,
    "! frequency, then S11, S21, S12 and S22, each as real and imaginary part",
    ...points.flatMap((point) => [row(point), ...afterRow]),
    "",
  ].join("\n");
}

/** What a reader of the file must know about a predicted response. */
export function predictionComments({ name, substrate }: Design, { ports }: SolvedTransition): string[] {
  const { er, height, lossTangent, copper, roughness } = substrate;
  const short = (value: number): number => Number(value.toPrecision(5));
  return [
    `${name}: ${LINES[ports[0].line].name} to ${LINES[ports[1].line].name}, between the ends of the copper`,
    "Predicted by tapersmith from its cross-sections, not measured. No radiation, and no mode but the quasi-TEM one.",
    `Laminate: er ${short(er)}, loss tangent ${short(lossTangent)}, height ${short(height)} mm`,
    `Copper: ${short(copper * 1000)} um thick, ${short(roughness * 1000)} um RMS roughness, ${COPPER_SIEMENS_PER_M / 1e6} MS/m`,
  ];
}

function row({ frequency, s11, s21, s12, s22 }: ResponsePoint): string {
  const parts = [s11, s21, s12, s22].flatMap(({ re, im }) => [re, im]);
  // Cut towards zero, not rounded, so that a lossless line stays passive.
  const cut = (part: number): string => (Math.trunc(part * 1e11) / 1e11 + 0).toFixed(11).padStart(14);
  return [frequency, ...parts.map(cut)].join(" ");
}

/** One line of ASCII. Readers act on "! Gamma", "! Port" and HFSS's phrase; the indent and the escapes disarm them. */
function commentLine(text: string): string {
  const escaped = text.replace(/[^ -~]|!/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `!  ${escaped.replace(/(from) (hfss)/gi, "$1  $2")}`;
}

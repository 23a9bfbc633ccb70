import { Command } from "commander";
import type { LineFlags } from "./line-run.js";
import { engineOption, examples, jsonOption } from "./options.js";

export function lineCommand(): Command {
  const command = new Command("line")
    .summary("calculate one line: its width from an impedance, or the reverse")
    .description(
      "Find a uniform line's impedance from its width, or its width from an impedance. Lengths carry their unit.",
    )
    .argument("<type>", "msl, cbcpw, cpw, cps, psl, sl or ssl, or a usual name such as microstrip")
    .option("--width <length>", "the strip's width, to find its impedance")
    .option("--impedance <ohms>", "the impedance, to find its width")
    .option("--gap <length>", "for cbcpw, cpw and cps (default: chosen to suit)")
    .option("--material <name>", "a laminate, such as RO4003C")
    .option("--er <number>", "relative permittivity")
    .option("--height <length>", "dielectric thickness, such as 20mil")
    .option("--copper <length>", "copper thickness, such as 1oz (default: 35um)")
    .option("--cover <length>", "for sl, the dielectric above the strip; for ssl, both air gaps")
    .option("--above <length>", "for ssl, the air gap to the lid")
    .option("--below <length>", "for ssl, the air gap to the floor")
    .option("--cavity <length>", "for ssl, the housing's width (default: chosen to suit)")
    .option("--mask <state>", "solder mask over the line: covered, or open (the default)")
    .addOption(engineOption())
    .addOption(jsonOption())
    .action(async (type: string, flags: LineFlags) => (await import("./line-run.js")).runLine(type, flags));
  return examples(command, [
    ["The width of 50 ohm microstrip", "tapersmith line msl --material RO4003C --height 20mil --impedance 50"],
    [
      "The impedance of a grounded coplanar line",
      "tapersmith line cbcpw --er 3.66 --height 0.508mm --copper 35um --width 0.9mm --gap 0.2mm --json",
    ],
  ]);
}

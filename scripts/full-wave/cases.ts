/** One back-to-back pair of the gallery: a template, with the flags that change it. */
export interface Case {
  readonly name: string;
  readonly template: string;
  readonly flags?: Readonly<Partial<Record<"from" | "to" | "height" | "band", string>>>;
  /** The worst return loss in the band must be at least this. */
  readonly leastReturnLossDb: number;
}

export interface Group {
  readonly title: string;
  readonly cases: readonly Case[];
}

export const GREATEST_INSERTION_LOSS_DB = 1;
export const GREATEST_INVERSION_ERROR_DEGREES = 10;

/** With equal impedances the prediction is a perfect match, so all that is reflected comes from the shape. */
function even(name: string, template: string, flags?: Case["flags"]): Case {
  return { name, template, flags, leastReturnLossDb: 20 };
}

/** A taper's two ripples add in a pair, which costs 6 dB. */
function asItStands(template: string): Case {
  return { name: template, template, leastReturnLossDb: 15 };
}

export const GROUPS: readonly Group[] = [
  {
    title: "Each morph between equal impedances",
    cases: [
      even("msl-cbcpw", "msl-cbcpw"),
      even("cbcpw-cpw-70", "cbcpw-cpw", { from: "cbcpw:70", to: "cpw:70" }),
      even("msl-cpw-50", "msl-cpw", { to: "cpw:50", band: "1GHz:20GHz" }),
      even("msl-psl", "msl-psl"),
      even("msl-psl-40ghz", "msl-psl", { height: "10mil", band: "2GHz:40GHz" }),
      even("msl-cps-100", "msl-cps", { from: "msl:100", to: "cps:100" }),
      even("cbcpw-cps-100", "msl-cps", { from: "cbcpw:100", to: "cps:100" }),
      even("cps-psl-110", "cps-psl", { to: "psl:110" }),
      even("cbcpw-ssl-70", "cbcpw-ssl", { from: "cbcpw:70", to: "ssl:70" }),
      even("cpw-ssl-130", "cbcpw-ssl", { from: "cpw:130", to: "ssl:130" }),
    ],
  },
  { title: "Through a signal via", cases: ["cbcpw-sl", "msl-psl-inverted"].map(asItStands) },
  {
    title: "Between unequal impedances",
    cases: ["msl-msl", "cbcpw-cpw", "msl-cpw", "msl-cps", "msl-cps-paper", "cps-psl", "cbcpw-ssl"].map(asItStands),
  },
];

/** The cases that are run again with half the cell size. */
export const HALVED = ["msl-cbcpw", "cbcpw-cpw-70", "msl-msl"];

/** The ports' own floor: a length of one line, taken from port 1 of a design. */
export const PLAIN_LINES: readonly Case[] = ["msl:50", "cbcpw:50", "cpw:70", "cps:110", "psl:50"].map((from) => ({
  name: `plain-${from.split(":")[0]}`,
  template: "msl-cpw",
  flags: { from, to: from },
  leastReturnLossDb: 30,
}));

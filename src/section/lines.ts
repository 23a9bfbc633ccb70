export const LINE_TYPES = ["msl", "cbcpw", "cpw", "cps", "psl", "sl", "ssl"] as const;

export type LineType = (typeof LINE_TYPES)[number];

export const LINE_NAMES: Readonly<Record<LineType, string>> = {
  msl: "microstrip",
  cbcpw: "conductor-backed coplanar waveguide",
  cpw: "coplanar waveguide",
  cps: "coplanar stripline",
  psl: "parallel stripline",
  sl: "stripline",
  ssl: "suspended stripline",
};

/** A balanced line has two equal strips and no ground. */
export function isBalanced(line: LineType): boolean {
  return line === "cps" || line === "psl";
}

/** Whether the line has a coplanar gap for the user to choose. */
export function hasGap(line: LineType): boolean {
  return line === "cbcpw" || line === "cpw" || line === "cps";
}

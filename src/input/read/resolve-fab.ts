import { DesignError } from "../../base/problem.js";
import { figure, listed } from "../../base/wording.js";
import type { Fab } from "../../design/design.js";
import { FABS, type FabLimits } from "../../design/presets/fabs.js";
import type { ProjectRules } from "../../kicad/project-rules.js";
import type { DesignValues } from "../schema/design-schema.js";
import { tidied } from "../text/units.js";
import type { Board } from "./board-files.js";
import type { Reading } from "./reading.js";

const LIMIT_KEYS = ["track", "gap", "drill", "ring", "holeToHole", "copperToEdge"] as const;

/** Each limit comes from the design, or else its preset, or else the board's project, or else `generic`. */
export function resolveFab(values: DesignValues["fab"], board: Board | undefined, reading: Reading): Fab {
  const { preset, ...own } = values ?? {};
  const fromProject = board && preset === undefined ? projectLimits(board, own, reading) : undefined;
  const limits: FabLimits = { ...(fromProject ?? FABS[preset ?? "generic"]), ...own };
  if (preset !== undefined) {
    reading.notes.push(`The ${preset} preset is ${describeLimits(FABS[preset])}. Confirm these limits with the fab.`);
  }
  if (board?.rules && !(board.rules instanceof DesignError)) {
    for (const key of LIMIT_KEYS) {
      const least = board.rules[key] ?? 0;
      if (limits[key] >= least) continue;
      const comparison = `${figure(limits[key])} mm is under the ${figure(least)} mm that ${board.projectName} asks for`;
      reading.warn(
        `fab.${key}`,
        `${comparison}, so KiCad's DRC may object. Leave fab out to use the project's limits.`,
      );
    }
  }
  const custom = fromProject !== undefined || Object.keys(own).length > 0;
  return { name: custom ? "custom" : (preset ?? "generic"), ...limits };
}

function projectLimits(
  { projectName, rules }: Board,
  own: Partial<FabLimits>,
  reading: Reading,
): FabLimits | undefined {
  if (rules === undefined) {
    reading.notes.push(`There is no ${projectName} beside the board, so the fab's limits start from generic.`);
    return undefined;
  }
  if (rules instanceof DesignError) {
    reading.refuse("substrate.board", `${rules.message.replace(/\.$/, "")}, or name a preset in fab.`);
    return undefined;
  }
  const { viaDiameter, holeToCopper, ...minimums } = rules;
  const stated = { ...FABS.generic, ...minimums };
  const limits = { ...stated, ring: ringThatPasses({ ...stated, ...own, ring: stated.ring }, rules) };
  const unset = LIMIT_KEYS.filter((key) => rules[key] === undefined);
  reading.notes.push(
    [
      `Read from ${projectName}: ${describeLimits(stated)}.`,
      ...(unset.length > 0 ? [`It sets no minimum for ${listed(unset)}, where generic's stands in.`] : []),
      ...(limits.ring > stated.ring
        ? [`Its least via diameter and hole clearance need a ${figure(limits.ring)} mm ring.`]
        : []),
    ].join(" "),
  );
  return limits;
}

/** The DRC also holds a via to a least diameter, and its hole to a clearance from other nets. */
function ringThatPasses({ drill, gap, ring }: FabLimits, { viaDiameter = 0, holeToCopper = 0 }: ProjectRules): number {
  return tidied(Math.max(ring, (viaDiameter - drill) / 2, holeToCopper - gap));
}

function describeLimits(limits: FabLimits): string {
  return `${LIMIT_KEYS.map((key) => `${key} ${figure(limits[key])}`).join(", ")} mm`;
}

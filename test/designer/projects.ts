import { join } from "node:path";
import { ROOT, readTree, scratchFolder } from "../support/command.js";

/** A folder that holds the manual's four-layer project as `my-board/`, and whatever else is given. */
export function folderWithProject(others: Record<string, string> = {}): string {
  return scratchFolder({ ...readTree(join(ROOT, "test", "docs", "files", "my-board"), "my-board/"), ...others });
}

export const ON_THE_BOARD = `name: feed
substrate: { board: my-board.kicad_pcb }
from: msl:50
to: msl:60
band: 6GHz:12GHz
`;

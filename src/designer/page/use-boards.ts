import { useState } from "preact/hooks";
import { decodeText } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { DesignError } from "../../base/problem.js";
import { byteCount } from "../../base/wording.js";
import { BOARD, BOARD_FILE, type Project } from "../project-api.js";
import type { BoardFiles } from "../worker/board-files.js";
import { fetchBoard } from "./project-client.js";

/** The KiCad boards that the page knows: those that were dropped on it, and those of the served project. */
export interface Boards {
  readonly files: BoardFiles;
  readonly names: readonly string[];
  /** Asks the user for files, which are then taken as if they had been dropped. */
  browse(): void;
  /** Fetches a board of the project afresh, as it was last saved. */
  reload(board: string): Promise<void>;
}

export interface Opened {
  readonly board?: string;
  readonly design?: string;
}

const DESIGN_FILE = /\.(ya?ml|json|txt)$/i;

export function useBoards(
  project: Project | undefined,
  firstFiles: BoardFiles,
  onOpened: (opening: Promise<Opened>) => void,
): Boards & { open(files: readonly File[]): void } {
  const [files, setFiles] = useState(firstFiles);
  const add = (more: BoardFiles): void => setFiles((before) => new Map([...before, ...more]));
  const read = async (dropped: readonly File[]): Promise<Opened> => {
    const kicad = dropped.filter(({ name }) => BOARD_FILE.test(name));
    const design = dropped.find(({ name }) => DESIGN_FILE.test(name));
    if (kicad.length === 0 && !design) {
      const message = "this is neither a KiCad board (.kicad_pcb, with its .kicad_pro) nor a design file (.yaml).";
      throw new DesignError({ file: dropped[0].name, message });
    }
    const contents = await Promise.all(
      kicad.map(async (file) => [file.name, await bytesOf(file, LIMITS.boardBytes)] as const),
    );
    const text = design && decodeText(await bytesOf(design, LIMITS.fileBytes), LIMITS.fileBytes, design.name);
    if (contents.length > 0) add(new Map(contents));
    return { board: kicad.find(({ name }) => BOARD.test(name))?.name, design: text };
  };
  const open = (dropped: readonly File[]): void => {
    if (dropped.length > 0) onOpened(read(dropped));
  };
  return {
    files,
    names: [...new Set([...files.keys(), ...(project?.files ?? [])])].filter((name) => BOARD.test(name)),
    open,
    browse() {
      const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
      input.accept = ".kicad_pcb,.kicad_pro,.kicad_dru,.yaml,.yml,.json";
      input.addEventListener("change", () => open(Array.from(input.files ?? [])));
      input.click();
    },
    async reload(board) {
      if (project?.files.includes(board)) add(await fetchBoard(board, project));
    },
  };
}

async function bytesOf(file: File, limitBytes: number): Promise<Uint8Array> {
  if (file.size <= limitBytes) return new Uint8Array(await file.arrayBuffer());
  throw new DesignError({
    file: file.name,
    message: `the file is larger than the size limit of ${byteCount(limitBytes)}.`,
  });
}

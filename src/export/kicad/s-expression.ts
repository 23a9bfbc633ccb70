import { decimal, oneLine } from "../../base/text.js";
import type { Point, Ring } from "../../geometry/polygon.js";

/** KiCad 7's board and footprint format: the oldest with net ties, and one that every later version loads. */
export const KICAD_FORMAT = 20221018;
export const GENERATOR = "tapersmith";

/** A string is written as it stands, so anything that a user typed goes through `quoted`. */
export type Node = string | number | readonly Node[];

const COLUMNS = 120;

export function list(head: string, ...items: readonly (Node | false | undefined)[]): Node {
  return [head, ...items.filter((item) => item !== false && item !== undefined)];
}

export function quoted(text: string): string {
  return `"${oneLine(text).replace(/["\\]/g, "\\$&")}"`;
}

/** KiCad's y points down. */
export function xy(head: string, { x, y }: Point): Node {
  return [head, x, -y];
}

export function pts(ring: Ring): Node {
  return ["pts", ...ring.map((point) => xy("xy", point))];
}

/** Lists that hold no list fill the line; every other list starts a line of its own. There is no final line break. */
export function formatNode(node: Node, indent = ""): string {
  if (typeof node === "string") return node;
  if (typeof node === "number") return decimal(node);
  const items = node.map((item) => formatNode(item, `${indent}  `));
  const flat = `(${items.join(" ")})`;
  if (!isNested(node) || (indent.length + flat.length <= COLUMNS && !flat.includes("\n"))) return flat;

  const lines = [`(${items[0]}`];
  for (let i = 1; i < items.length; i++) {
    const line = lines[lines.length - 1];
    const joins = !isNested(node[i]) && !isNested(node[i - 1]) && line.length + items[i].length < COLUMNS;
    if (joins || (lines.length === 1 && !Array.isArray(node[i]))) lines[lines.length - 1] = `${line} ${items[i]}`;
    else lines.push(`${indent}  ${items[i]}`);
  }
  return `${lines.join("\n")}\n${indent})`;
}

function isNested(node: Node): boolean {
  return Array.isArray(node) && node.some(Array.isArray);
}

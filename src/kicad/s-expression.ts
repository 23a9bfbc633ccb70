import { LIMITS } from "../base/limits.js";
import { DesignError } from "../base/problem.js";
import { byteCount } from "../base/wording.js";

/** KiCad's syntax. `start` and `end` are offsets into the text, the end exclusive, brackets and quotes included. */
export type SExpression = SList | SAtom;

export interface SList {
  readonly kind: "list";
  readonly items: readonly SExpression[];
  readonly start: number;
  readonly end: number;
}

export interface SAtom {
  readonly kind: "atom";
  /** Without its quotes and escapes. */
  readonly text: string;
  readonly quoted: boolean;
  readonly start: number;
  readonly end: number;
}

const OPEN = 0x28;
const CLOSE = 0x29;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const HASH = 0x23;
const SPACE = 0x20;
const NEWLINE = 0x0a;
const BYTE_ORDER_MARK = 0xfeff;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };

interface Input {
  readonly text: string;
  readonly file?: string;
}

/** Parses text that holds exactly one list, such as a library table. */
export function parseSExpression(text: string, file?: string): SList {
  const input = { text, file };
  const list = listAt(input, startOfRoot(input), 1);
  const rest = skipBlanks(text, list.end);
  if (rest < text.length) throw syntaxError(input, rest, "there is text after the last closing bracket");
  return list;
}

/**
 * Parses only the first child called `name` of the text's list, which must be called `root`. The children before it are
 * skipped without being stored and those after it are not read, so the time is linear and the memory small.
 */
export function parseChild(text: string, root: string, name: string, file?: string): SList | undefined {
  const input = { text, file };
  const start = startOfRoot(input);
  if (!startsWithWord(text, start, root)) throw syntaxError(input, start, `it does not start with "(${root}"`);
  for (let at = skipBlanks(text, start + 1), depth = 1; depth > 0; at = skipBlanks(text, tokenEnd(input, at))) {
    if (at >= text.length) throw syntaxError(input, start, "this bracket is never closed");
    const code = text.charCodeAt(at);
    if (code === CLOSE) depth--;
    if (code !== OPEN) continue;
    if (depth === 1 && startsWithWord(text, at, name)) return listAt(input, at, 2);
    if (++depth > LIMITS.kicadNesting) throw tooDeep(input, at);
  }
  return undefined;
}

/** The word that a list starts with. */
export function headOf(node: SExpression): string | undefined {
  return node.kind === "list" ? textOf(node.items[0]) : undefined;
}

export function childrenNamed(list: SList, name: string): SList[] {
  return list.items.filter((item): item is SList => headOf(item) === name);
}

/** The value of the child `(name value)`. */
export function valueNamed(list: SList, name: string): string | undefined {
  return textOf(childrenNamed(list, name)[0]?.items[1]);
}

export function textOf(node: SExpression | undefined): string | undefined {
  return node?.kind === "atom" ? node.text : undefined;
}

/** Counted from 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (text.charCodeAt(at) === NEWLINE) line++;
  return line;
}

function startOfRoot(input: Input): number {
  const start = skipBlanks(input.text, 0);
  if (input.text.charCodeAt(start) !== OPEN) throw syntaxError(input, start, "it does not start with a bracket");
  return start;
}

function startsWithWord(text: string, open: number, word: string): boolean {
  const at = skipBlanks(text, open + 1);
  return text.startsWith(word, at) && endsAtom(text.charCodeAt(at + word.length));
}

function listAt(input: Input, start: number, depth: number): SList {
  if (depth > LIMITS.kicadNesting) throw tooDeep(input, start);
  const { text } = input;
  const items: SExpression[] = [];
  for (let at = skipBlanks(text, start + 1); at < text.length; ) {
    const code = text.charCodeAt(at);
    if (code === CLOSE) return { kind: "list", items, start, end: at + 1 };
    if (tokenEnd(input, at) - start > LIMITS.kicadListBytes) {
      throw syntaxError(input, start, `this list is longer than the limit of ${byteCount(LIMITS.kicadListBytes)}`);
    }
    const item = code === OPEN ? listAt(input, at, depth + 1) : atomAt(input, at);
    items.push(item);
    at = skipBlanks(text, item.end);
  }
  throw syntaxError(input, start, "this bracket is never closed");
}

function atomAt(input: Input, start: number): SAtom {
  const end = tokenEnd(input, start);
  const typed = input.text.slice(start, end);
  const quoted = typed.startsWith('"');
  const text = quoted ? typed.slice(1, -1).replace(/\\(.)/gs, (whole, mark) => ESCAPES[mark] ?? whole) : typed;
  return { kind: "atom", text, quoted, start, end };
}

function tokenEnd(input: Input, start: number): number {
  const { text } = input;
  const first = text.charCodeAt(start);
  let at = start + 1;
  if (first === OPEN || first === CLOSE) return at;
  if (first !== QUOTE) {
    while (at < text.length && !endsAtom(text.charCodeAt(at))) at++;
    return at;
  }
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
  }
  throw syntaxError(input, start, "this quote is never closed");
}

function endsAtom(code: number): boolean {
  return code <= SPACE || code === OPEN || code === CLOSE;
}

/** As in KiCad, a line that starts with `#` is a comment. */
function skipBlanks(text: string, from: number): number {
  let lineStart = from === 0;
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === NEWLINE) lineStart = true;
    else if (code === HASH && lineStart) {
      at = text.indexOf("\n", at);
      if (at < 0) break;
    } else if (code > SPACE && code !== BYTE_ORDER_MARK) return at;
  }
  return text.length;
}

function tooDeep(input: Input, offset: number): DesignError {
  return syntaxError(input, offset, `its nesting is deeper than the limit of ${LIMITS.kicadNesting} levels`);
}

function syntaxError({ text, file }: Input, offset: number, reason: string): DesignError {
  return new DesignError({ file, line: lineAt(text, offset), message: `cannot be read as a KiCad file: ${reason}.` });
}

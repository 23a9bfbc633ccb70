import type { PanelOptions } from "../../design/coupon-file.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The spacing of a panel's parts, in mm. */
export interface Spacing extends Pick<PanelOptions, "maxWidth" | "maxHeight" | "rail" | "slot"> {
  /** The opening at each end of a piece. Neighbours in a row share one. */
  readonly room: number;
}

/** Pieces side by side between two cross bars. `left` and `top` are distances from the panel's top left corner. */
export interface Row<T> {
  readonly top: number;
  readonly height: number;
  readonly places: readonly { readonly item: T; readonly left: number }[];
}

export interface Sheet<T> extends Size {
  readonly rows: readonly Row<T>[];
}

/** Every piece hangs between two bars rather than from its neighbours, so that each can be broken out alone. */
const BAR_MM = 3;
const WIDTHS_TRIED = 16;

interface OpenRow<T> {
  height: number;
  /** Where the next piece would start. */
  right: number;
  readonly places: { item: T; left: number }[];
}

/**
 * Packs the items in rows, in their order as far as it wastes no room, on as few sheets as it can. Every sheet starts
 * with the `repeated` items. Each item must fit on a sheet with those; `fitsOneSheet` tells.
 */
export function pack<T extends Size>(items: readonly T[], repeated: readonly T[], spacing: Spacing): Sheet<T>[] {
  const narrowest = Math.max(...[...items, ...repeated].map((item) => sheetSizeFor(item, spacing).width));
  const trials = Array.from({ length: WIDTHS_TRIED + 1 }, (_, i) => {
    const maxWidth = spacing.maxWidth - ((spacing.maxWidth - narrowest) * i) / WIDTHS_TRIED;
    return fill(items, repeated, { ...spacing, maxWidth });
  });
  return trials
    .filter((sheets) => sheets.every((sheet) => sheet.height <= spacing.maxHeight))
    .reduce((best, sheets) => ((sheets.length - best.length || cost(sheets) - cost(best)) < 0 ? sheets : best));
}

export function fitsOneSheet(items: readonly Size[], spacing: Spacing): boolean {
  const rows: OpenRow<Size>[] = [];
  return items.every((item) => place(item, rows, spacing));
}

/** The smallest sheet that holds one item. */
export function sheetSizeFor({ width, height }: Size, { rail, slot, room }: Spacing): Size {
  return { width: width + 2 * (rail + room), height: height + 2 * (rail + slot) };
}

/** Laminate is paid for by area, and a long thin panel bends. */
function cost(sheets: readonly Size[]): number {
  return sheets.reduce((sum, { width, height }) => sum + width * height + 0.05 * (width - height) ** 2, 0);
}

function fill<T extends Size>(items: readonly T[], repeated: readonly T[], spacing: Spacing): Sheet<T>[] {
  const sheets: OpenRow<T>[][] = [];
  for (const item of items) {
    const last = sheets.at(-1);
    if (last && place(item, last, spacing)) continue;
    const rows: OpenRow<T>[] = [];
    // A trial width that is too narrow shows as a sheet that is too high.
    for (const next of [...repeated, item]) {
      if (!place(next, rows, spacing)) place(next, rows, { ...spacing, maxHeight: Infinity });
    }
    sheets.push(rows);
  }
  return sheets.map((rows) => finish(rows, spacing));
}

/** Puts the item in the first row that has room, or in a new one. */
function place<T extends Size>(item: T, rows: OpenRow<T>[], spacing: Spacing): boolean {
  const { rail, room, slot, maxWidth, maxHeight } = spacing;
  const spareHeight = maxHeight - heightOf(rows, spacing);
  const fresh: OpenRow<T> = { height: 0, right: rail + room, places: [] };
  const row = [...rows, fresh].find((candidate) => {
    const growth = candidate === fresh ? item.height + 2 * slot + BAR_MM : item.height - candidate.height;
    return candidate.right + item.width + room + rail <= maxWidth + 1e-9 && growth <= spareHeight;
  });
  if (!row) return false;
  if (row === fresh) rows.push(fresh);
  row.places.push({ item, left: row.right });
  row.right += item.width + room;
  row.height = Math.max(row.height, item.height);
  return true;
}

function heightOf(rows: readonly { height: number }[], { rail, slot }: Spacing): number {
  return rows.reduce((sum, row) => sum + row.height + 2 * slot + BAR_MM, 2 * rail - BAR_MM);
}

function finish<T>(open: readonly OpenRow<T>[], spacing: Spacing): Sheet<T> {
  const { rail, slot } = spacing;
  let top = rail + slot;
  const rows = open.map(({ height, places }) => {
    const row = { top, height, places };
    top += height + 2 * slot + BAR_MM;
    return row;
  });
  const width = Math.min(Math.ceil(Math.max(...open.map((row) => row.right)) + rail), spacing.maxWidth);
  return { width, height: heightOf(open, spacing), rows };
}

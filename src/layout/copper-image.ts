import { union } from "../geometry/boolean.js";
import { circle, type Polygon } from "../geometry/polygon.js";
import type { Net } from "../section/cross-section.js";
import { hasPad } from "../via/via.js";
import type { Artwork } from "./layout.js";

/** All the copper that is etched on a layer, via pads included; of one net when that is given. */
export function copperImage(artwork: Pick<Artwork, "copper" | "vias">, layer: number, net?: Net): Polygon[] {
  const wanted = (item: { readonly net: Net }): boolean => net === undefined || item.net === net;
  const pieces = artwork.copper.filter((piece) => piece.layer === layer && wanted(piece));
  const pads = artwork.vias.filter((via) => wanted(via) && hasPad(via, layer)).map((via) => circle(via, via.pad));
  return union([...pieces.map((piece) => piece.polygon), ...pads]);
}

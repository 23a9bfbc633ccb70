import { mapPolygon, type Point, type Polygon, snap } from "../../geometry/polygon.js";
import type { Artwork } from "../../layout/layout.js";
import type { Stack } from "../../section/stack.js";

export function blankArtwork(stack: Stack, outline: Polygon): Artwork {
  const empty = { copper: [], vias: [], holes: [], maskOpenings: [], silkscreen: [], apertures: [], housings: [] };
  return { stack, outline, ...empty };
}

export function shifted(artwork: Artwork, by: Point): Artwork {
  return moved(artwork, ({ x, y }) => ({ x: x + by.x, y: y + by.y }));
}

/** The mirror image that has at `length` what the artwork has at x = 0. */
export function flipped(artwork: Artwork, length: number): Artwork {
  return moved(artwork, ({ x, y }) => ({ x: length - x, y }));
}

/** Everything in the parts, on the first one's board. Nothing is merged. */
export function overlaid(parts: readonly Artwork[]): Artwork {
  return {
    stack: parts[0].stack,
    outline: parts[0].outline,
    copper: parts.flatMap((part) => part.copper),
    vias: parts.flatMap((part) => part.vias),
    holes: parts.flatMap((part) => part.holes),
    maskOpenings: parts.flatMap((part) => part.maskOpenings),
    silkscreen: parts.flatMap((part) => part.silkscreen),
    apertures: parts.flatMap((part) => part.apertures),
    housings: parts.flatMap((part) => part.housings),
  };
}

function moved(artwork: Artwork, move: (point: Point) => Point): Artwork {
  const shape = (polygon: Polygon): Polygon => mapPolygon(polygon, move);
  const area = <T extends { polygon: Polygon }>(item: T): T => ({ ...item, polygon: shape(item.polygon) });
  const point = <T extends Point>(item: T): T => {
    const { x, y } = move(item);
    return { ...item, x: snap(x), y: snap(y) };
  };
  return {
    stack: artwork.stack,
    outline: shape(artwork.outline),
    copper: artwork.copper.map(area),
    vias: artwork.vias.map(point),
    holes: artwork.holes.map(point),
    maskOpenings: artwork.maskOpenings.map(area),
    silkscreen: artwork.silkscreen.map(shape),
    apertures: artwork.apertures.map(area),
    housings: artwork.housings.map((housing) => ({
      ...housing,
      body: shape(housing.body),
      cavity: shape(housing.cavity),
      lidSlots: housing.lidSlots.map(shape),
    })),
  };
}

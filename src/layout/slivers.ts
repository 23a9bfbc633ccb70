/** Gaps within the ground net at via pads. They are no short, but the resist in one flakes off and spoils the etch. */
import type { Fab } from "../design/design.js";
import { union } from "../geometry/boolean.js";
import { type Clearance, nearestCircles } from "../geometry/clearance.js";
import { contains, type Point, type Polygon, polygonThrough, ringsOf } from "../geometry/polygon.js";
import { hasPad, type Via } from "../via/via.js";
import type { Artwork, CopperPiece } from "./layout.js";

type Copper = Pick<Artwork, "copper" | "vias">;

/** A pad that stands clear of the ground on its layer, and the nearest point of that ground. */
interface BarePad {
  readonly via: Via;
  readonly nearest?: Point;
  readonly gap: number;
}

/** A bridge reaches this far into the ground, so that rounding cannot part them. */
const OVERLAP_MM = 0.01;
/** A bridge is a little narrower than its pad, so that their edges cross and do not touch. */
const BRIDGE_SHARE = 0.98;

/** The narrowest gap on a layer between two bare pads, or between one and the ground. Pads that overlap have none. */
export function narrowestAtBarePads(artwork: Copper, layer: number): (Clearance | undefined)[] {
  const bare = barePadsOn(artwork, layer);
  return [
    nearestCircles(
      bare.map(({ via: { x, y, pad } }) => ({ x, y, diameter: pad })),
      0,
    ),
    ...bare.map(({ nearest, gap }) => (nearest && gap > 0 ? { distance: gap, at: nearest } : undefined)),
  ];
}

/** The copper with a bridge wherever a ground via's pad would come nearer to a ground's edge than the fab's gap. */
export function withoutSlivers({ copper, vias }: Copper, { gap: leastGap }: Pick<Fab, "gap">): CopperPiece[] {
  return [...new Set(copper.map(({ layer }) => layer))].flatMap((layer) => {
    const pieces = copper.filter((piece) => piece.layer === layer);
    const bridges = barePadsOn({ copper, vias }, layer).flatMap(({ via, nearest, gap }) =>
      nearest && gap > 0 && gap < leastGap ? [bridge(via, nearest)] : [],
    );
    if (bridges.length === 0) return pieces;
    const grounds = pieces.filter(({ net }) => net === "ground").map(({ polygon }) => polygon);
    const bridged = union([...grounds, ...bridges]).map((polygon): CopperPiece => ({ layer, net: "ground", polygon }));
    return [...pieces.filter(({ net }) => net === "signal"), ...bridged];
  });
}

function barePadsOn({ copper, vias }: Copper, layer: number): BarePad[] {
  const grounds = copper
    .filter((piece) => piece.layer === layer && piece.net === "ground")
    .map(({ polygon }) => polygon);
  const rings = ringsOf(grounds);
  return vias
    .filter((via) => via.net === "ground" && hasPad(via, layer) && !grounds.some((ground) => contains(ground, via)))
    .map((via) => {
      let [nearest, least]: [Point | undefined, number] = [undefined, Infinity];
      for (const ring of rings) {
        ring.forEach((a, i) => {
          const point = nearestOnEdge(via, a, ring[(i + 1) % ring.length]);
          const distance = Math.hypot(point.x - via.x, point.y - via.y);
          if (distance < least) [nearest, least] = [point, distance];
        });
      }
      return { via, nearest, gap: least - via.pad / 2 };
    });
}

function nearestOnEdge({ x, y }: Point, a: Point, b: Point): Point {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = Math.min(1, Math.max(0, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy)));
  return { x: a.x + along * dx, y: a.y + along * dy };
}

/** From just behind the via's centre to the ground. */
function bridge(via: Via, to: Point): Polygon {
  const length = Math.hypot(to.x - via.x, to.y - via.y);
  const [ux, uy, half] = [(to.x - via.x) / length, (to.y - via.y) / length, (BRIDGE_SHARE * via.pad) / 2];
  const corner = (along: number, across: number): Point => ({
    x: via.x + along * ux - across * uy,
    y: via.y + along * uy + across * ux,
  });
  const [near, far] = [-OVERLAP_MM, length + OVERLAP_MM];
  return polygonThrough([corner(near, -half), corner(far, -half), corner(far, half), corner(near, half)]);
}

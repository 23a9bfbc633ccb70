/**
 * The common mode that a balun sets up, derived from its cross-sections. Seen from afar, all the metal is one wire, whose
 * potential lies a share h of the line's voltage V above the ground's. Wherever h changes, that potential jumps, so the
 * wire has a source V·dh in series with it. These sources drive a current along the wire, which is the common mode, and
 * what they give to it is lost. The wire is taken to run on without end both ways, as a port's line does.
 */
import { FREE_SPACE_OHMS, LIGHT_SPEED_MM_PER_S } from "../base/constants.js";
import { type Complex, complex, magnitude, over, plus, polar, scaled, times, ZERO } from "../network/complex.js";
import type { Station } from "./profile.js";

/** A stretch of the balun over which the imbalance changes evenly. In mm. */
interface Stretch {
  /** Of its middle, from the balanced port. */
  readonly distance: number;
  readonly length: number;
  /** The same two in mm of free space, for the line's own wave. */
  readonly electricalDistance: number;
  readonly electricalLength: number;
  /** V·dh, where the line carries √Z volts. */
  readonly volts: number;
  /** A strip carries a current as a wire of a quarter of its width does. */
  readonly radius: number;
}

export interface Balun {
  readonly stretches: readonly Stretch[];
  /** Of the balanced port. */
  readonly ohms: number;
  readonly radius: number;
  readonly length: number;
}

/** Shares of the power that goes in. */
export interface Radiation {
  readonly single: number;
  readonly pair: number;
}

/** e^γ / 2, from the Hankel function of a small argument. */
const HANKEL_SCALE = 0.8905;
/** Stretches are joined up to this change of imbalance, and this share of the balun's length. */
const FINEST = { imbalance: 0.02, length: 1 / 24 } as const;
/** Directions are summed in u = ln cot(θ/2). Past this one, 2° off the axis, their phases are those of the axis. */
const WIDEST_U = 4;
const DIRECTIONS = { least: 24, perRadian: 4, most: 400 } as const;

export function balunOf(stations: readonly Station[]): Balun {
  const [first, port] = [stations[0], stations[stations.length - 1]];
  const stretches: Stretch[] = [];
  let [near, electrical, nearElectrical] = [port, 0, 0];
  for (let i = stations.length - 2; i >= 0; i--) {
    const [far, next] = [stations[i], stations[i + 1]];
    electrical += (next.x - far.x) * Math.sqrt((far.effectivePermittivity + next.effectivePermittivity) / 2);
    const [change, length] = [near.imbalance - far.imbalance, near.x - far.x];
    if (i > 0 && Math.abs(change) < FINEST.imbalance && length < FINEST.length * (port.x - first.x)) continue;
    stretches.push({
      distance: port.x - (near.x + far.x) / 2,
      length,
      electricalDistance: (nearElectrical + electrical) / 2,
      electricalLength: electrical - nearElectrical,
      volts: change * (near.impedance * far.impedance) ** 0.25,
      radius: Math.sqrt(near.span * far.span) / 4,
    });
    [near, nearElectrical] = [far, electrical];
  }
  return { stretches, ohms: port.impedance, radius: port.span / 4, length: port.x - first.x };
}

/** |I₁ + I₂| / |I₁ − I₂| at the balanced port. */
export function commonShareAt({ stretches, ohms, radius }: Balun, frequency: number): number {
  const k = wavenumberAt(frequency);
  const current = stretches.reduce((sum, stretch) => {
    // A wave on a lone wire spreads as it goes. Its field reaches about √(2d/k) from the wire, as if that were a coaxial
    // line's outer radius, and the source sees one such line on each side.
    const reach = 2 * Math.hypot(k * stretch.distance, 1);
    const logarithm = Math.log1p(reach / (2 * HANKEL_SCALE * k * k * radius * stretch.radius));
    const wireOhms = scaled(complex(logarithm, -Math.PI / 2), FREE_SPACE_OHMS / (2 * Math.PI));
    return plus(sum, over(sourceOf(stretch, k, -1, 1), wireOhms));
  }, ZERO);
  return (magnitude(current) * Math.sqrt(ohms)) / 2;
}

/**
 * By reciprocity, a source radiates at an angle θ as well as a wave from there drives a current through it. On a wire of
 * radius a that goes as 1 / H₀(ka sin θ). A pair's second half is the mirror image, with its sources the other way round.
 */
export function radiationAt({ stretches, length }: Balun, frequency: number): Radiation {
  const k = wavenumberAt(frequency);
  const directions = Math.min(DIRECTIONS.most, DIRECTIONS.least + Math.ceil(DIRECTIONS.perRadian * k * length));
  const step = (2 * WIDEST_U) / directions;
  const fattest = Math.max(...stretches.map(({ radius }) => radius));
  const logarithmAt = (u: number, radius: number): number => Math.log1p(Math.cosh(u) / (HANKEL_SCALE * k * radius));
  // Beyond the last direction only the logarithm still changes, as u does, so that tail has an integral of its own.
  const last = logarithmAt(WIDEST_U, fattest);
  const tail = (last ** 2 + Math.PI ** 2 / 4) * (2 / Math.PI) * Math.atan(Math.PI / 2 / last);
  let [single, pair] = [0, 0];
  for (let n = 0; n <= directions; n++) {
    const u = -WIDEST_U + n * step;
    const cosine = Math.tanh(u);
    let [own, mirrored] = [ZERO, ZERO];
    for (const stretch of stretches) {
      const coupling = over(complex(1, 0), complex(logarithmAt(u, stretch.radius), -Math.PI / 2));
      own = plus(own, times(coupling, sourceOf(stretch, k, -cosine, 1)));
      mirrored = plus(mirrored, times(coupling, sourceOf(stretch, k, -cosine, -1)));
    }
    const weight = n === 0 || n === directions ? step / 2 + tail : step;
    single += weight * magnitude(own) ** 2;
    pair += weight * magnitude(plus(own, scaled(mirrored, -1))) ** 2;
  }
  const scale = Math.PI / (2 * FREE_SPACE_OHMS);
  return { single: scale * single, pair: scale * pair };
}

function wavenumberAt(frequency: number): number {
  return (2 * Math.PI * frequency) / LIGHT_SPEED_MM_PER_S;
}

/** With the line's phase less that of a wave that gains `slope` · k a millimetre. `side` is -1 beyond the port. */
function sourceOf(stretch: Stretch, k: number, slope: number, side: 1 | -1): Complex {
  const half = (k * (stretch.electricalLength + slope * stretch.length)) / 2;
  const mean = Math.abs(half) < 1e-9 ? 1 : Math.sin(half) / half;
  return polar(mean * stretch.volts, side * k * (stretch.electricalDistance + slope * stretch.distance));
}

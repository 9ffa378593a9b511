// The paint on a brush or a knife. The tool is a row of points across the stroke. Each has its own load, picks up the
// paint that it meets, and leaves a mixture of the two.
import { clamp, type Color, mixPigments, type Random } from "nibhost/plugin";
import { smoothstep } from "../_noise.ts";
import { noiseAt } from "./noise.ts";
import { BLUE, CONTACT, type Edge, GREEN, type MetPaint, POINT_SIZE, RED, type Surface, THICKNESS } from "./strip.ts";
import { asPigment } from "../_pigment.ts";

/** The params that both tools have. */
export interface OilParams {
  readonly size: number;
  readonly load: number;
  readonly mix: number;
  readonly thickness: number;
}

/** A point of the tool, somewhere along a stroke. */
export interface Spot {
  /** From -1 at the tool's left end to 1 at its right. */
  aside: number;
  /** Canvas pixels across the stroke, and along it. Both start at random, so that no two strokes are alike. */
  across: number;
  along: number;
  size: number;
}

/** What makes a brush differ from a knife. */
export interface OilTool extends Surface {
  /** Half of its width, as a share of the most, for a sample's `width`. */
  spread(width: number): number;
  /** The marks that it drags in the paint: about -1 in a furrow and 1 on a ridge. */
  streak(spot: Spot): number;
  /** The height of those marks, of the ridges at its sides and of small lumps, beside the paint's own thickness. */
  readonly streakHeight: number;
  readonly rimHeight: number;
  readonly lumpHeight: number;
  /** How much the furrows thin the paint. */
  readonly streakContact: number;
  /** How much the paint thins out as the tool lifts, 0 to 1. */
  readonly feather: number;
  /** How far a point reaches past the stroke's start or its end, in half widths. `seed` differs from end to end. */
  reach(aside: number, across: number, seed: number, size: number, end: boolean): number;
}

/** What all the points share in one step. */
export interface Step {
  readonly length: number;
  /** From the touch-down. It is below 0 in the print behind that. */
  readonly distance: number;
  readonly pastEnd: number;
  readonly pressure: number;
  readonly color: Color;
  /** How far each side of the stroke wavers inward, 0 to about 2. */
  readonly leftInset: number;
  readonly rightInset: number;
}

/** Canvas pixels between the points. */
const POINT_GAP = 0.7;
const MAX_POINTS = 400;

/** The paint on one tool, for one stroke. */
export class PaintLoad {
  /** How many points there are. */
  readonly count: number;
  /** Where this stroke starts in the noise. */
  readonly offsets: { readonly across: number; readonly along: number };
  /** For each point: the paint that it has picked up, and how much. */
  readonly #carried: Color[];
  readonly #amounts: Float32Array;
  readonly #spot: Spot;

  constructor(readonly tool: OilTool, readonly params: OilParams, random: Random) {
    this.count = Math.round(clamp(params.size / POINT_GAP, 12, MAX_POINTS));
    this.offsets = { across: 1e4 * random(), along: 1e5 * random() };
    this.#carried = Array.from({ length: this.count }, () => ({ r: 0, g: 0, b: 0, a: 1 }));
    this.#amounts = new Float32Array(this.count);
    this.#spot = { aside: 0, across: 0, along: 0, size: params.size };
  }

  /** Works out what one point of the edge leaves, and lets it pick up the paint that it has met. */
  exchange({ half, points }: Edge, index: number, step: Step, met: MetPaint): void {
    const { tool, params: { size, load, mix, thickness } } = this;
    const { distance, pastEnd, pressure } = step;
    const spot = this.#spot;
    const aside = spot.aside = 2 * index / (this.count - 1) - 1;
    const along = spot.along = this.offsets.along + distance;
    // Hairs wander from side to side, and clump together.
    const wander = 0.035 * size * noiseAt(aside * 1.7 + 50, along / (0.9 * size + 8));
    const across = spot.across = this.offsets.across + aside * size / 2 + wander;
    const streak = tool.streak(spot);
    const clump = noiseAt(across / (0.13 * size + 1), along / (6 * size));

    // How far inside the stroke's outline it is, in pixels.
    const fromSide = half * (1 - Math.abs(aside)) -
      (0.07 * half + 0.4) * (aside > 0 ? step.rightInset : step.leftInset);
    const fromStart = distance > half
      ? Infinity
      : distance + half * tool.reach(aside, across, this.offsets.along, size, false);
    const reach = pastEnd && half * tool.reach(aside, across, this.offsets.along + 99, size, true);
    const inside = Math.min(fromSide, fromStart, pastEnd ? reach - pastEnd : Infinity);
    const lifting = pastEnd ? tool.feather * clamp(pastEnd / Math.max(reach, 1)) : 0;

    const lasts = load * size * (1 + 0.35 * clump + 0.15 * streak) * (1 - 0.25 * aside * aside);
    const own = load > 0 ? Math.max(1 - Math.max(distance, 0) / lasts, 0) : 0;
    // Some hairs dig into the old paint, and some ride over it on their own.
    const digs = 0.5 * noiseAt(across / (0.06 * size + 1.5), along / (1.6 * size + 20) + 40) +
      0.4 * noiseAt(across / 1.6, along / (size + 20) + 80) - 0.4 * streak;
    const grip = 0.12 + 2.2 * smoothstep(-0.45, 0.75, digs);
    const travel = step.length / (0.6 * size + 12);
    const taken = inside > 0
      ? Math.min(2.2 * mix * grip * travel, 1) * met.a * Math.min(0.6 + 0.2 * met.thickness, 1)
      : 0;
    const amount = this.#amounts[index] = this.#amounts[index] * Math.max(1 - (0.9 + 0.5 * clump) * travel, 0) + taken;
    const below = asPigment({ r: met.r, g: met.g, b: met.b, a: 1 });
    if (taken > 0) this.#carried[index] = mixPigments(this.#carried[index], below, taken / amount);

    const ownShare = load > 0 ? 1.6 * own * own + 0.12 : 0;
    const fresh = unevenlyMixed(step.color, spot);
    // Where the tool only grazes wet paint, as it lands and lifts, it leaves less of its own.
    const grazing = Math.max(lifting, tool.feather * clamp(-1.5 * distance / half)) * met.a * Math.min(3 * mix, 1);
    const mixed = amount > 1e-3 ? mixPigments(fresh, this.#carried[index], amount / (amount + ownShare)) : fresh;
    const color = grazing > 0 ? mixPigments(mixed, below, clamp(grazing * (0.6 + 0.25 * grip), 0, 0.9)) : mixed;
    const paint = Math.min(own + 0.6 * amount * (1 - own), 1) * (1 - 0.9 * lifting);
    const pressed = Math.min(1.9 * Math.sqrt(paint), 1.1 + 0.4 * paint) * (0.3 + 0.85 * smoothstep(0, 0.65, pressure));
    const contact = pressed * (1 - 0.5 * lifting) * (1 + tool.streakContact * streak * (1.15 - 0.7 * paint));
    // Paint is pushed into a ridge at each side, and where the tool lands and lifts.
    const rimWidth = 0.04 * size + 1.2;
    const rim = inside > 2.2 * rimWidth
      ? 0
      : smoothstep(2.2 * rimWidth, 0.7 * rimWidth, inside) * (1 + noiseAt(along / (0.5 * size + 6), aside * 2 + 20));
    const lumps = tool.lumpHeight * noiseAt(across / (0.05 * size + 2.5), along / (0.12 * size + 5));
    const body = thickness * (0.45 + 0.16 * Math.sqrt(size)) * paint * (0.35 + 0.65 * paint);

    const at = index * POINT_SIZE;
    points[at + RED] = color.r;
    points[at + GREEN] = color.g;
    points[at + BLUE] = color.b;
    points[at + CONTACT] = Math.min(contact, inside / (0.012 * size + 1.1));
    points[at + THICKNESS] = body *
      Math.max(1 + tool.streakHeight * streak + tool.rimHeight * rim + 0.2 * clump + lumps, 0.05);
  }
}

/** Paint from a palette is never mixed quite evenly: it has lighter, darker, warmer and cooler threads. */
function unevenlyMixed({ r, g, b }: Color, { across, along, size }: Spot): Color {
  const light = 0.05 * noiseAt(across / (0.09 * size + 1) + 17, along / (2.5 * size)) +
    0.025 * noiseAt(across / 1.7, along / (size + 30) + 9);
  const warm = 0.018 * noiseAt(across / (0.16 * size + 1) + 61, along / (3 * size)) * Math.max(r, g, b);
  return {
    r: clamp(lightened(r, light) + warm),
    g: clamp(lightened(g, light)),
    b: clamp(lightened(b, light) - warm),
    a: 1,
  };
}

function lightened(part: number, amount: number): number {
  return part + amount * (amount > 0 ? 1.1 - part : 0.25 + part);
}

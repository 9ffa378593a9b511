// A stroke of a soft round brush, full of wet paint or of clean water.
import { type BrushContext, clamp, type Marks, type PixelArea, type Sample, type Stroke } from "nibhost/plugin";
import { smoothNoise, smoothstep } from "../_noise.ts";
import { tiltAmount } from "../_tool_angle.ts";
import { STEP } from "./flow.ts";
import {
  contactDepth,
  drynessOf,
  type Footprint,
  mixPaint,
  OUTSIDE,
  type PaintParams,
  type PixelRun,
  roughness,
} from "./lay.ts";
import * as numbers from "./numbers.ts";
import { PaperRow, TEXEL } from "./paper.ts";
import { WetSheet } from "./sheet.ts";

const { TOOTH, RIGHT, TEXEL_SIZE } = TEXEL;
const { atLeast, atMost } = numbers;

type RoundParams = PaintParams & { size: number; load: number };

/** The head is described at this many even steps from one side to the other. */
const TUFTS = 96;
/** Paint is laid in sweeps of half a radius, and of about this many pixels at most. */
const MAX_SWEEP = 30;
/** The coats that a resting brush lets out in a millisecond. */
const SEEPAGE = 0.001;

/** The pixels between the samples of a round brush. */
export function roundSpacing({ size }: { size: number }, { width }: Sample): number {
  return clamp(size * width / 16, 1, 6);
}

/** The paper that the head sweeps over in one move. */
class Sweep implements Footprint {
  /** Where it starts. */
  x = 0.5;
  y = 0.5;
  /** Its direction, as a unit vector. */
  aheadX = 1;
  aheadY = 0;
  length = 0.5;
  fromRadius = 0.5;
  toRadius = 0.5;
  /** From 0 for a head that is being dragged, to 1 for a circle. */
  roundness = 1;
  dryness = 0.5;
  /** The share of a whole coat that it lays. */
  coat = 0.5;
  /** For each tuft, how much more paint it has than others. */
  readonly streaks = new Float32Array(TUFTS + 2);
  /** For each tuft, how far it reaches ahead and behind, in radii. */
  readonly reaches = new Float32Array(TUFTS + 2);
  readonly #swells = new PaperRow();

  /** The outline swells and narrows with a noise, which has this `frequency` and is moved by `shift`. */
  constructor(readonly frequency: number, readonly shift: number) {}

  bounds(): PixelArea {
    const margin = limitOf(Math.max(this.fromRadius, this.toRadius));
    const [dx, dy] = [this.aheadX * this.length, this.aheadY * this.length];
    const [x, y] = [this.x + Math.min(dx, 0) - margin, this.y + Math.min(dy, 0) - margin];
    return { x, y, width: Math.abs(dx) + 2 * margin, height: Math.abs(dy) + 2 * margin };
  }

  enter({ x, y, width, height }: PixelArea): boolean {
    const dx = Math.max(x - this.x, this.x - x - width, 0), dy = Math.max(y - this.y, this.y - y - height, 0);
    return Math.sqrt(dx * dx + dy * dy) < this.length + limitOf(Math.max(this.fromRadius, this.toRadius));
  }

  touch({ x, y, step, count, paper, depths, doses }: PixelRun): void {
    const { aheadX, aheadY, length, reaches, streaks, frequency } = this;
    const swells = this.#swells.read(x * frequency + this.shift, y * frequency, step * frequency, count);
    const taper = (this.toRadius - this.fromRadius) / (length + 1e-9), dy = y - this.y;
    for (let n = 0, at = 0; n < count; n++, at += TEXEL_SIZE) {
      const dx = x + n * step - this.x;
      const ahead = dx * aheadX + dy * aheadY, aside = dy * aheadX - dx * aheadY;
      const along = atMost(atLeast(ahead, 0), length);
      const radius = this.fromRadius + taper * along, limit = limitOf(radius);
      depths[n] = OUTSIDE;
      if (aside * aside + (ahead - along) * (ahead - along) > limit * limit) continue;

      const place = (aside / limit + 1) * (TUFTS / 2), tuft = place | 0, between = place - tuft;
      const reach = reaches[tuft] + (reaches[tuft + 1] - reaches[tuft]) * between;
      const beyond = (ahead - along) / (reach + (1 - reach) * this.roundness);
      const distance = Math.sqrt(aside * aside + beyond * beyond), outward = distance / radius;
      const swell = atMost(0.1 * swells[at + RIGHT], 0.15);
      const outline = radius * (1 + swell) - distance + atMost(0.2 * radius, 1) * roughness(paper, at);
      const streak = streaks[tuft] + (streaks[tuft + 1] - streaks[tuft]) * between;
      depths[n] = atMost(outline, contactDepth(paper[at + TOOTH], streak, this.dryness, outward));
      // The rim gets little, so that on wet paper the stroke has no edge.
      const middle = atLeast(1.05 - outward * outward, 0.15);
      doses[n] = 1.4 * this.coat * middle * middle;
    }
  }
}

/** The furthest that paint lands from the middle of a head. */
function limitOf(radius: number): number {
  return 1.15 * radius + 2;
}

/**
 * Drops the last digits of a sample, in which JavaScript engines may differ. The flow could make even such a difference
 * visible.
 */
export function rounded(sample: Sample): Sample {
  const [x, y, width, distance, speed, t] = [sample.x, sample.y, sample.width, sample.distance, sample.speed, sample.t]
    .map((value) => Math.round(value * 4096) / 4096);
  return { ...sample, x, y, width, distance, speed, t };
}

/** Lays wet paint along the pen's path. */
export class RoundStroke implements Stroke {
  readonly #params: RoundParams;
  readonly #sheet: WetSheet;
  readonly #sweep: Sweep;
  readonly #clumps: (at: number) => number;
  readonly #hairs: (at: number) => number;
  /** The sample that the paint has reached. */
  #last: Sample | undefined;
  /** A later one that is too near it to be worth painting yet. */
  #waiting: Sample | undefined;
  #hasPainted = false;
  /** The time at which the sheet's count of steps would have been 0. */
  #timeOfStepZero = 0;

  constructor(context: BrushContext<RoundParams>) {
    const { params, random } = context;
    this.#params = params;
    this.#sheet = WetSheet.of(context);
    this.#sweep = new Sweep(5 / (params.size + 12), 512 * random());
    [this.#clumps, this.#hairs] = [smoothNoise(random), smoothNoise(random)];
    // The head is slanted and uneven, so that a stroke does not end in a half circle.
    const [slant, lengths] = [0.7 * (random() - 0.5), smoothNoise(random)];
    this.#sweep.reaches.forEach((_, tuft, reaches) => {
      const aside = 2 * tuft / TUFTS - 1;
      reaches[tuft] = clamp(0.66 + slant * aside + 0.16 * lengths(1.7 * aside) + 0.05 * lengths(6 * aside + 9), 0.2, 1);
    });
  }

  move(exact: Sample, out: Marks): void {
    const sample = rounded(exact);
    const last = this.#last;
    if (!last) {
      this.#last = sample;
      this.#timeOfStepZero = sample.t - STEP * this.#sheet.steps;
      return;
    }
    this.#waiting = sample;
    const sweepLength = clamp(0.5 * Math.min(this.#radiusAt(last), this.#radiusAt(sample)), 2, MAX_SWEEP);
    const dx = sample.x - last.x, dy = sample.y - last.y;
    if (dx * dx + dy * dy >= sweepLength * sweepLength || sample.t - last.t >= STEP) this.#catchUp(out);
    // The host calls `settle` only once a stroke has been lifted. Until then, the paint is moved on from here.
    while (this.#sheet.steps + 2 <= (sample.t - this.#timeOfStepZero) / STEP) this.#sheet.step(out);
  }

  end(out: Marks): void {
    this.#catchUp(out);
    // A brush leaves a puddle where it is lifted.
    if (this.#last) this.#paint(this.#last, this.#last, this.#last.distance < this.#params.size / 4 ? 1.5 : 0.5, out);
  }

  #catchUp(out: Marks): void {
    if (!this.#last || !this.#waiting) return;
    this.#paint(this.#last, this.#waiting, this.#hasPainted ? 0 : 0.4, out);
    [this.#last, this.#waiting] = [this.#waiting, undefined];
  }

  #paint(from: Sample, to: Sample, extraCoats: number, out: Marks): void {
    const params = this.#params, sweep = this.#sweep;
    const dx = to.x - from.x, dy = to.y - from.y, length = Math.sqrt(dx * dx + dy * dy);
    if (length > 0.01) [sweep.aheadX, sweep.aheadY, sweep.roundness] = [dx / length, dy / length, 0];
    else if (!this.#hasPainted) sweep.roundness = 0.8;
    this.#hasPainted = true;
    [sweep.x, sweep.y, sweep.length] = [from.x, from.y, length];
    [sweep.fromRadius, sweep.toRadius] = [this.#radiusAt(from), this.#radiusAt(to)];
    sweep.coat = length / (1.2 * sweep.toRadius + length) + SEEPAGE * Math.min(to.t - from.t, STEP) + extraCoats;

    const travelled = to.distance / (params.load * (params.size + 10)), spent = travelled / (1 + travelled);
    sweep.dryness = clamp(drynessOf(params.water * (1 - spent)) + 0.15 * smoothstep(0.5, 3, to.speed));
    const drift = to.distance / (6 * params.size + 60), hairCount = Math.min(2.2 * Math.sqrt(params.size), 24);
    for (let tuft = 0; tuft < TUFTS + 2; tuft++) {
      const aside = 2 * tuft / TUFTS - 1;
      sweep.streaks[tuft] = 0.45 * this.#clumps(3 * aside + drift) + 0.5 * this.#hairs(hairCount * aside - drift);
    }
    this.#sheet.paint(out, sweep, mixPaint(to.color, params, sweep.shift, spent));
  }

  #radiusAt(sample: Sample): number {
    return 0.4 + this.#params.size / 2 * sample.width * (1 + 0.5 * Math.fround(tiltAmount(sample)));
  }
}

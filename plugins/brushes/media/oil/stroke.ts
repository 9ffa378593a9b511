// A stroke of oil paint: moves the edge of a brush or a knife along the pen's path.
import { clamp, type Marks, type Random, type Sample, type Stroke } from "nibhost/plugin";
import { type OilParams, type OilTool, PaintLoad } from "./load.ts";
import { noiseAt } from "./noise.ts";
import { areaBetween, type Edge, paintAt, paintStrip, POINT_SIZE } from "./strip.ts";
import { asPigment } from "../_pigment.ts";

/** The pixels that the pen must move before its direction is known. */
const HEADING_DISTANCE = 3;

/** The pixels between samples. */
export function oilSpacing({ size }: OilParams): number {
  return clamp(size / 16, 1.5, 4);
}

/** One stroke of a tool. */
export class OilStroke implements Stroke {
  readonly #load: PaintLoad;
  /** The edge where it is, and a spare one for its next place. */
  #from: Edge;
  #to: Edge;
  #first: Sample | undefined;
  #last: Sample | undefined;
  /** The sample with the most pressure until the pen travels. A tap is painted with it. */
  #peak: Sample | undefined;

  constructor(readonly tool: OilTool, readonly params: OilParams, random: Random) {
    this.#load = new PaintLoad(tool, params, random);
    const length = this.#load.count * POINT_SIZE;
    const edge = () => ({ x: 0, y: 0, aheadX: 1, aheadY: 0, half: 1, level: NaN, points: new Float32Array(length) });
    [this.#from, this.#to] = [edge(), edge()];
  }

  move(sample: Sample, out: Marks): void {
    if (!this.#last && (!this.#peak || sample.pressure > this.#peak.pressure)) this.#peak = sample;
    const previous = this.#last ?? (this.#first ??= sample);
    const [dx, dy] = [sample.x - previous.x, sample.y - previous.y];
    const step = Math.sqrt(dx * dx + dy * dy);
    if (step < (this.#last ? 0.5 : HEADING_DISTANCE)) return;
    if (!this.#last) this.#touchDown({ ...sample, x: previous.x, y: previous.y }, dx / step, dy / step, out);
    // The tool turns gradually to face the way that it goes, and does not flip over when the pen reverses.
    const { aheadX, aheadY } = this.#from;
    const pull = Math.min(step / (0.22 * this.params.size), 1) * (dx * aheadX + dy * aheadY < 0 ? -1 : 1);
    const [x, y] = [aheadX * (1 - Math.abs(pull)) + pull * dx / step, aheadY * (1 - Math.abs(pull)) + pull * dy / step];
    const length = Math.sqrt(x * x + y * y);
    this.#sweep(out, sample, sample.x, sample.y, x / length, y / length, sample.distance);
    this.#last = sample;
  }

  end(out: Marks): void {
    if (!this.#last) this.#touchDown(this.#last = this.#first = this.#peak!, 0.6, -0.8, out);
    const last = this.#last;
    const { aheadX, aheadY, half } = this.#from;
    const radians = last.direction * Math.PI / 180;
    const way = last !== this.#first && Math.cos(radians) * aheadX + Math.sin(radians) * aheadY < 0 ? -1 : 1;
    for (const past of this.#stepsPast(half)) {
      this.#sweep(
        out,
        last,
        last.x + way * aheadX * past,
        last.y + way * aheadY * past,
        aheadX,
        aheadY,
        last.distance + past,
        past,
      );
    }
  }

  /** Paints the tool's print behind the first sample. */
  #touchDown(sample: Sample, aheadX: number, aheadY: number, out: Marks): void {
    const half = this.#halfAt(sample);
    const [farthest, ...steps] = [0, ...this.#stepsPast(half)].reverse();
    Object.assign(this.#from, {
      x: sample.x - aheadX * farthest,
      y: sample.y - aheadY * farthest,
      aheadX,
      aheadY,
      half,
    });
    for (const back of steps) {
      this.#sweep(out, sample, sample.x - aheadX * back, sample.y - aheadY * back, aheadX, aheadY, -back);
    }
  }

  /** The distances past an end of the stroke at which its print is painted. They are close, so that its outline is fine. */
  #stepsPast(half: number): number[] {
    const count = Math.ceil(clamp(half / 1.2, 3, 40));
    return Array.from({ length: count }, (_, i) => (i + 1) / count * (half + 1));
  }

  #halfAt({ width }: Sample): number {
    return this.params.size / 2 * this.tool.spread(width) + 0.5;
  }

  /** Moves the edge to a new place, and paints the strip that it passes. `pastEnd` is above 0 after the lift. */
  #sweep(
    out: Marks,
    sample: Sample,
    x: number,
    y: number,
    aheadX: number,
    aheadY: number,
    distance: number,
    pastEnd = 0,
  ): void {
    const [from, to] = [this.#from, Object.assign(this.#to, { x, y, aheadX, aheadY, half: this.#halfAt(sample) })];
    const along = (this.#load.offsets.along + distance) / (0.35 * this.params.size + 4);
    const step = {
      length: Math.sqrt((x - from.x) * (x - from.x) + (y - from.y) * (y - from.y)),
      distance,
      pastEnd,
      pressure: sample.pressure,
      color: asPigment(sample.color),
      leftInset: 1 + noiseAt(along, 3) + 0.25 * noiseAt(4 * along, 13),
      rightInset: 1 + noiseAt(along, 7) + 0.25 * noiseAt(4 * along, 17),
    };
    out.pixels(areaBetween(from, to), (block) => {
      const heights = block.plane("height");
      const { count } = this.#load;
      let level = 0;
      for (let i = 0; i < count; i++) {
        const aside = 2 * i / (count - 1) - 1;
        const met = paintAt(block, heights, x - aheadY * to.half * aside, y + aheadX * to.half * aside);
        level += met.thickness / count;
        this.#load.exchange(to, i, step, met);
      }
      if (Number.isNaN(from.level)) from.level = level;
      to.level = from.level + (level - from.level) * Math.min(step.length / 16, 1);
      paintStrip(block, from, to, this.tool, sample.color.a);
    });
    [this.#from, this.#to] = [to, from];
  }
}

import type { PointerInput } from "../../input/contacts.ts";
import type { BrushContext, Reading, Sample, Stroke } from "../../plugins/kinds/brush.ts";
import type { Params } from "../../plugins/params.ts";
import type { Color } from "../../render/color.ts";
import { MarkLimitError } from "../../render/errors.ts";
import type { Packer } from "../../render/packer.ts";
import type { Mapper } from "./mapper.ts";
import { type Reader, readingAt } from "./readings.ts";
import type { Kit } from "./toolbox.ts";

const LEAST_SPACING = 0.01;
const MOST_SAMPLES_AN_INPUT = 1e6;
/** Keeps a sample that falls exactly on a report from being lost to rounding. */
const SLACK = 1e-6;

/** One stroke in progress: feeds a brush its samples, one for each report or evenly spaced. */
export class StrokeRun {
  #stroke: Stroke | undefined;
  /** How far along the stroke the next spaced sample is. */
  #nextDistance = 0;

  constructor(
    readonly kit: Kit,
    readonly context: BrushContext<Params>,
    readonly reader: Reader,
    readonly mapper: Mapper,
    readonly out: Packer,
    readonly color: Color,
  ) {}

  feed(input: PointerInput): void {
    const from = this.reader.last;
    const to = this.reader.read(input);
    this.out.count = 0;
    if (!from || this.kit.brush.spacing === undefined) return this.#move(to);
    for (let samples = 0; this.#nextDistance <= to.distance + SLACK; samples++) {
      if (samples === MOST_SAMPLES_AN_INPUT) throw new MarkLimitError();
      this.#move(readingAt(from, to, this.#nextDistance));
    }
  }

  end(): void {
    this.out.count = 0;
    refusePromise("end", this.#stroke?.end?.(this.out));
  }

  #move(reading: Reading): void {
    const sample = this.mapper.sample(reading, this.color);
    this.out.color = sample.color;
    refusePromise("move", (this.#stroke ??= this.#begin()).move(sample, this.out));
    this.#nextDistance += this.#spacing(sample);
  }

  #begin(): Stroke {
    const stroke = this.kit.brush.begin(this.context);
    refusePromise("begin", stroke);
    if (typeof stroke?.move === "function") return stroke;
    throw new TypeError("its begin() must return an object with a move(sample, out) function");
  }

  #spacing(sample: Sample): number {
    const { spacing } = this.kit.brush;
    if (spacing === undefined) return 0;
    const pixels = typeof spacing === "function" ? spacing(this.context.params, sample) : spacing;
    // A spacing that follows the width is 0 wherever the pressure is.
    if (pixels > 0 || (pixels === 0 && typeof spacing === "function")) return Math.max(pixels, LEAST_SPACING);
    throw new RangeError(`its spacing is ${pixels}; it must be a number of pixels above 0`);
  }
}

/** What an async function painted or threw would come after its stroke had gone on, or ended. */
function refusePromise(name: string, result: unknown): void {
  if (result === undefined || !(result instanceof Promise)) return;
  result.catch(() => {});
  throw new TypeError(`its ${name}() must not be async; load what it needs at the top of its file`);
}

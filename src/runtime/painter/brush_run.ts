import type { PointerInput } from "../../input/contacts.ts";
import type { BrushContext, Reading, Sample, Stroke } from "../../plugins/kinds/brush.ts";
import type { Params } from "../../plugins/params.ts";
import type { Color } from "../../render/color.ts";
import { MarkLimitError } from "../../render/errors.ts";
import type { Packer } from "../../render/packer.ts";
import type { Mapper } from "./mapper.ts";
import { readingAt, type ReadingBuilder } from "./readings.ts";
import type { PreparedBrush } from "./toolbox.ts";

const MIN_SPACING = 0.01;
const MAX_SAMPLES_PER_INPUT = 1e6;
/** Keeps a sample that falls exactly on a report from being lost to rounding. */
const ROUNDING_MARGIN = 1e-6;

/** Runs a brush for one stroke. It gives the brush one sample for each input, or samples at the brush's spacing. */
export class BrushRun {
  #stroke: Stroke | undefined;
  /** How far along the stroke the next spaced sample is. */
  #nextDistance = 0;

  constructor(
    readonly prepared: PreparedBrush,
    readonly context: BrushContext<Params>,
    readonly readings: ReadingBuilder,
    readonly mapper: Mapper,
    readonly out: Packer,
    readonly color: Color,
  ) {}

  feed(input: PointerInput): void {
    const from = this.readings.last;
    const to = this.readings.read(input);
    this.out.count = 0;
    if (!from || this.prepared.brush.spacing === undefined) return this.#move(to);
    for (let samples = 0; this.#nextDistance <= to.distance + ROUNDING_MARGIN; samples++) {
      if (samples === MAX_SAMPLES_PER_INPUT) throw new MarkLimitError();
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
    const stroke = this.prepared.brush.begin(this.context);
    refusePromise("begin", stroke);
    if (typeof stroke?.move === "function") return stroke;
    throw new TypeError("its begin() must return an object with a move(sample, out) function");
  }

  #spacing(sample: Sample): number {
    const { spacing } = this.prepared.brush;
    if (spacing === undefined) return 0;
    const pixels = typeof spacing === "function" ? spacing(this.context.params, sample) : spacing;
    // A spacing that is computed from the width is 0 where the pressure is 0, which is not an error.
    if (pixels > 0 || (pixels === 0 && typeof spacing === "function")) return Math.max(pixels, MIN_SPACING);
    throw new RangeError(`its spacing is ${pixels}; it must be a number of pixels above 0`);
  }
}

/** Throws if a brush's function is async, since its marks and errors would arrive after the stroke had moved on. */
function refusePromise(name: string, result: unknown): void {
  if (result === undefined || !(result instanceof Promise)) return;
  result.catch(() => {});
  throw new TypeError(`its ${name}() must not be async; load what it needs at the top of its file`);
}

import type { PointerInput } from "../../input/contacts.ts";
import type { Brush, Reading, Sample, Stroke } from "../../plugins/kinds/brush.ts";
import { show } from "../../input/errors.ts";
import type { Params } from "../../plugins/params.ts";
import type { Color } from "../../render/color.ts";
import { MarkLimitError } from "../../render/errors.ts";
import type { Packer } from "../../render/packer.ts";
import type { BrushState } from "./contexts.ts";
import { readingAt, type ReadingBuilder } from "./readings.ts";
import type { MistakeWatcher } from "./mistake_watcher.ts";
import type { PreparedBrush } from "./toolbox.ts";

const MIN_SPACING = 0.01;
const MIN_INTERVAL_MS = 0.1;
const MAX_SAMPLES_PER_INPUT = 1e6;
/** Keeps a sample that falls exactly on a report from being lost to rounding. */
const ROUNDING_MARGIN = 1e-6;
/** A stroke that stays within this many pixels of its touch-down, each way, is a tap. */
const TAP_REACH = 3;
/** A tap gets one more sample if its samples have all missed its peak pressure by more than this. */
const MISSED_PRESSURE = 0.05;

/**
 * Runs a brush for one stroke. It gives the brush one sample for each input, or samples at the brush's spacing; and
 * one more whenever the brush's interval passes without any.
 */
export class BrushRun {
  #stroke: Stroke | undefined;
  /** How far along the stroke the next spaced sample is. */
  #nextDistance = 0;
  readonly interval: number | undefined;
  #sampledAt = 0;
  #tailFailed = false;
  /** Until the pen travels: its first reading, its hardest, the last that was sampled, and the most pressure sampled. */
  #tap: { first: Reading; peak: Reading; last: Reading; sampled: number } | undefined;
  /** How far the host's clock is ahead of the inputs' times. */
  #lead = 0;
  /** The samples that the interval has given since the last input. */
  #repeats = 0;

  constructor(
    readonly prepared: PreparedBrush,
    readonly state: BrushState,
    readonly readings: ReadingBuilder,
    readonly out: Packer,
    readonly color: Color,
    readonly mistakes: MistakeWatcher,
  ) {
    this.interval = intervalOf(prepared.brush, state.context.params);
  }

  /** When the interval will have passed, on the host's clock. */
  get nextDue(): number {
    return this.#repeatAt + this.#lead;
  }

  /** @param now The time on the host's clock. */
  feed(input: PointerInput, now: number): void {
    this.#lead = now - input.t;
    this.#repeats = 0;
    const from = this.readings.last;
    const to = this.readings.read(input);
    this.out.count = 0;
    if (this.prepared.brush.spacing === undefined) return this.#move(to);
    if (!from) {
      this.#tap = { first: to, peak: to, last: to, sampled: 0 };
      return this.#move(to);
    }
    const tap = this.#tap;
    if (tap && Math.max(Math.abs(to.x - tap.first.x), Math.abs(to.y - tap.first.y)) > TAP_REACH) this.#tap = undefined;
    else if (tap && to.pressure > tap.peak.pressure) tap.peak = to;
    for (let samples = 0; this.#nextDistance <= to.distance + ROUNDING_MARGIN; samples++) {
      if (samples === MAX_SAMPLES_PER_INPUT) throw new MarkLimitError();
      this.#move(readingAt(from, to, this.#nextDistance));
    }
  }

  /** Gives the sample that is due at `nextDue`, where the pen last was. The spaced samples stay where they would be. */
  repeat(): void {
    if (++this.#repeats > MAX_SAMPLES_PER_INPUT) {
      throw new RangeError("its interval gave a million samples while the pen reported nothing; lengthen it");
    }
    this.out.count = 0;
    this.#sample(this.readings.repeat(this.#repeatAt));
  }

  /** Whether the stroke has a `tail`, and that has not thrown. */
  get hasTail(): boolean {
    return this.#stroke?.tail !== undefined && !this.#tailFailed;
  }

  /** Lets the stroke paint its provisional marks. */
  tail(out: Packer): void {
    try {
      this.state.aside(() => refusePromise("tail", this.#stroke!.tail!(out, this.readings.last!)));
    } catch (thrown) {
      this.#tailFailed = true;
      throw thrown;
    }
  }

  end(): void {
    this.out.count = 0;
    const tap = this.#tap;
    // Spaced samples come only as the pen travels, so a tap has had little but its first, faint touch.
    if (tap && tap.peak.pressure - tap.sampled > MISSED_PRESSURE) {
      const { pressure, tiltX, tiltY, t } = tap.peak;
      this.#sample({ ...tap.last, pressure, tiltX, tiltY, t: Math.max(t, tap.last.t) });
    }
    // The marks of `end` are few and come from other code than the rest, so sampling would miss their mistakes.
    this.out.inspectNextMark();
    refusePromise("end", this.#stroke?.end?.(this.out));
  }

  get #repeatAt(): number {
    return Math.max(this.#sampledAt + (this.interval ?? Infinity), this.readings.last?.t ?? 0);
  }

  #move(reading: Reading): void {
    this.#nextDistance += this.#spacing(this.#sample(reading));
  }

  #sample(reading: Reading): Sample {
    this.#sampledAt = reading.t;
    const tap = this.#tap;
    if (tap) [tap.last, tap.sampled] = [reading, Math.max(tap.sampled, reading.pressure)];
    const sample = this.state.mapper.sample(reading, this.color);
    this.out.color = sample.color;
    refusePromise("move", (this.#stroke ??= this.#begin()).move(sample, this.out));
    return sample;
  }

  #begin(): Stroke {
    const stroke = this.prepared.brush.begin(this.state.context);
    refusePromise("begin", stroke);
    if (typeof stroke?.move !== "function") {
      throw new TypeError("its begin() must return an object with a move(sample, out) function");
    }
    this.mistakes.inspectStroke(stroke);
    return stroke;
  }

  #spacing(sample: Sample): number {
    const { spacing } = this.prepared.brush;
    if (spacing === undefined) return 0;
    const pixels = typeof spacing === "function" ? spacing(this.state.context.params, sample) : spacing;
    // A spacing that is computed from the width is 0 where the pressure is 0, which is not an error.
    if (pixels > 0 || (pixels === 0 && typeof spacing === "function")) return Math.max(pixels, MIN_SPACING);
    throw new RangeError(`its spacing is ${pixels}; it must be a number of pixels above 0`);
  }
}

/** A brush's interval in milliseconds, if it has one. */
export function intervalOf({ interval }: Brush, params: Params): number | undefined {
  if (interval === undefined) return undefined;
  const ms = typeof interval === "function" ? interval(params) : interval;
  if (Number.isFinite(ms) && ms > 0) return Math.max(ms, MIN_INTERVAL_MS);
  throw new RangeError(`its interval is ${show(ms)}; it must be a number of milliseconds above 0`);
}

/** Throws if a brush's function is async, since its marks and errors would arrive after the stroke had moved on. */
export function refusePromise(name: string, result: unknown): void {
  if (result === undefined || !(result instanceof Promise)) return;
  result.catch(() => {});
  throw new TypeError(`its ${name}() must not be async; load what it needs at the top of its file`);
}

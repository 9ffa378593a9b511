// Plays recordings on a host: all at once, or with stops for the frames of a time-lapse.
import { checkInput } from "../input/check.ts";
import { closingInputs } from "../input/contacts.ts";
import { InputError, show } from "../input/errors.ts";
import { type Fit, placeInput, placeTrace } from "../input/fit.ts";
import type { Input, Trace } from "../input/types.ts";
import type { Image } from "../render/image.ts";
import type { HostParts } from "./host_parts.ts";

/** How a recording is played. */
export interface PlayOptions {
  /** `contain` by default; a bare list of inputs is not fitted. */
  fit?: Fit;
  /**
   * Whether strokes get the colour and width that they were recorded with: both, neither, or only the one named. By
   * default they get both, unless a brush, a mapping or a colour has been chosen on the host.
   */
  styles?: boolean | "color" | "width";
}

/** How a time-lapse is made. */
export interface TimeLapseOptions extends PlayOptions {
  /** How many pictures to take. The last is of the finished drawing. */
  frames: number;
}

/** A time-lapse shortens every pause between strokes to this. */
const LONGEST_PAUSE_MS = 200;

/**
 * Plays a recording from the present moment, and lifts what it leaves down.
 *
 * @param stops How many inputs to have played at each yield, in rising order.
 */
export async function* playback(
  { pipeline, raster, dispatcher, painter }: HostParts,
  trace: Trace,
  { fit = "contain", styles }: PlayOptions,
  stops: readonly number[] = [],
): AsyncGenerator<void> {
  trace.inputs.forEach(checkInput);
  if (![undefined, true, false, "color", "width"].includes(styles)) {
    throw new InputError(`The option "styles" takes true, false, "color" or "width", not ${show(styles)}`);
  }
  const placement = placeTrace(trace, fit, dispatcher.root);
  const delay = Math.max(pipeline.now - (trace.inputs[0]?.t ?? 0), 0);
  const { touch } = dispatcher;
  const stylesBefore = painter.styles;
  pipeline.drain();
  painter.styles = styles ?? "auto";
  dispatcher.touch = trace.touch ?? touch;
  try {
    let [played, stop] = [0, 0];
    for (const input of trace.inputs) {
      for (; stops[stop] <= played; stop++) yield;
      pipeline.feed(placeInput(input, placement, delay));
      played++;
      if (raster.wantsFlush) await raster.flush();
    }
    for (const input of closingInputs(trace.inputs)) pipeline.feed(placeInput(input, placement, delay));
    pipeline.release();
    pipeline.advanceTo(pipeline.now);
    for (; stop < stops.length; stop++) yield;
  } finally {
    dispatcher.touch = touch;
    painter.styles = stylesBefore;
  }
}

/** Delivers what is held back, runs every brush's `settle` to its end, and paints. */
export async function settleAll({ pipeline, painter: { settling }, raster }: HostParts): Promise<void> {
  pipeline.release();
  while (settling.nextDue < Infinity) {
    settling.callNext();
    if (raster.wantsFlush) await raster.flush();
  }
  await raster.flush();
}

/**
 * Plays a recording, and returns pictures at even steps of its drawing time. Taking them does not change the result.
 */
export async function* timeLapse(parts: HostParts, trace: Trace, options: TimeLapseOptions): AsyncGenerator<Image> {
  const { frames } = options;
  if (!(Number.isInteger(frames) && frames > 0)) {
    throw new InputError(`A time-lapse takes a whole number of frames above 0, not ${show(frames)}`);
  }
  const times = drawingTimes(trace.inputs);
  let played = 0;
  const stops = Array.from({ length: frames }, (_, frame) => {
    while (times[played] <= times.at(-1)! * ((frame + 1) / frames)) played++;
    return played;
  });
  let taken = 0;
  for await (const _ of playback(parts, trace, options, stops)) {
    await (++taken === frames ? settleAll(parts) : parts.raster.flush());
    yield parts.painter.tails.reader.read(parts.background);
  }
}

/** The milliseconds from the start to each input, with hovering and long waits cut short. */
export function drawingTimes(inputs: readonly Input[]): number[] {
  let [time, paused, down] = [0, 0, 0];
  return inputs.map(({ t, phase, kind }, i) => {
    const step = Math.min(Math.max(t - (inputs[i - 1]?.t ?? t), 0), LONGEST_PAUSE_MS - paused);
    paused = down ? 0 : paused + step;
    if (kind !== "key" && kind !== "pad") {
      if (phase === "down") [down, paused] = [down + 1, 0];
      else if (phase === "up" || phase === "cancel") down = Math.max(down - 1, 0);
    }
    return time += step;
  });
}

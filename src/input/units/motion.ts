import { endsContact, isPointer, type PointerInput, pointerKey } from "../contacts.ts";
import type { Input } from "../types.ts";

/** A guess looks at this many steps at most, so that it takes no longer for a long recording. */
const MAX_STEPS = 20_000;

/** How the pointers of a recording usually move while they draw, in the recording's own units. */
export interface Motion {
  /** The number of strokes that move. */
  strokes: number;
  /** The number of steps from one position to another. */
  steps: number;
  /** The median length of a step. */
  distance: number;
  /** The median time from one report to the next. It is NaN if time never passes. */
  interval: number;
}

/** Measures the steps within strokes. If there are none, it measures the steps of pointers that hover. */
export function measureMotion(inputs: readonly Input[]): Motion {
  const drawing = measure(inputs, false);
  return inputs.some((input) => input.phase === "down") ? drawing : measure(inputs, true);
}

function measure(inputs: readonly Input[], hovering: boolean): Motion {
  const followed = new Map<number, { last: PointerInput; moved: boolean; reports: number }>();
  const distances: number[] = [], intervals: number[] = [];
  let strokes = 0;
  for (const input of inputs) {
    if (distances.length >= MAX_STEPS) break;
    if (!isPointer(input)) continue;
    const key = pointerKey(input);
    const pointer = followed.get(key);
    if (input.phase === "down" || (hovering && !pointer)) followed.set(key, { last: input, moved: false, reports: 0 });
    if (input.phase === "down" || !pointer) continue;
    if (endsContact(input)) followed.delete(key);

    const distance = Math.hypot(input.x - pointer.last.x, input.y - pointer.last.y);
    const elapsed = input.t - pointer.last.t;
    pointer.last = input;
    // A pen that is held still may send nothing for a long time.
    if (distance === 0) continue;
    distances.push(distance);
    if (!pointer.moved) strokes++;
    pointer.moved = true;
    // A coarse clock gives several reports the same time, so they share the time until its next tick.
    pointer.reports++;
    if (elapsed > 0) intervals.push(elapsed / pointer.reports);
    if (elapsed !== 0) pointer.reports = 0;
  }
  return { strokes, steps: distances.length, distance: median(distances), interval: median(intervals) };
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[(values.length - 1) >> 1] ?? NaN;
}

/** A number with a few significant digits, for a message. */
export function roughly(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

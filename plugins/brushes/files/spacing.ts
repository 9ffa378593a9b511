// Spaces the dabs of a brush whose spacing or dabs depend on where the pen is heading. That is not known at the
// touch-down, so such a brush asks for a second sample a very short way after it.
import type { Marks, Sample, Stroke } from "nibhost/plugin";

/** How far along the stroke the second sample is, in pixels. */
const PROBE = 0.01;
const MIN_STEP = 0.1;

/** The brush's `spacing`, given the distance from this sample's dab to the next. */
export function stepFrom({ distance }: Sample, step: number): number {
  return distance === 0 ? PROBE : Math.max(step, MIN_STEP) - (isProbe(distance) ? PROBE : 0);
}

/**
 * A stroke that calls `paint` for each dab.
 *
 * @param needsDirection Whether the first dab must wait until the pen moves or lifts.
 */
export function spacedStroke(needsDirection: boolean, paint: (sample: Sample, out: Marks) => void): Stroke {
  let waiting: Sample | undefined;
  return {
    move(sample, out) {
      if (sample.distance === 0 && needsDirection) {
        // A brush with an interval gets more samples while the pen rests.
        if (waiting) paint(waiting, out);
        waiting = sample;
      } else if (!isProbe(sample.distance)) paint(sample, out);
      else if (waiting) {
        paint({ ...waiting, direction: sample.direction }, out);
        waiting = undefined;
      }
    },
    end(out) {
      if (waiting) paint(waiting, out);
    },
  };
}

function isProbe(distance: number): boolean {
  return distance > 0 && distance < 2 * PROBE;
}

// How Photoshop varies a setting: by a control, such as the pen's pressure, and by a random jitter.
import type { BrushDynamics } from "ag-psd";
import { clamp, type Random, type Sample, tiltToSpherical } from "nibhost/plugin";

/** What the controls read for one dab. */
export interface PenState {
  sample: Sample;
  /** The stroke's first sample. */
  first: Sample;
  /** How many steps of the spacing came before this one. */
  step: number;
  random: Random;
}

/** A number from a file, which may be missing or of any type and size. */
export function within(value: unknown, min: number, max: number, usual: number): number {
  return typeof value === "number" && !Number.isNaN(value) ? clamp(value, min, max) : usual;
}

/** How far the pen leans: 0 when it is upright, and 1 when it lies flat. */
export function leanOf({ tiltX, tiltY }: Sample): number {
  return 1 - tiltToSpherical(tiltX, tiltY).altitude / 90;
}

/** The share of a setting that its control leaves, from `minimum` to 1. */
export function controlled(
  dynamics: BrushDynamics | undefined,
  sample: Sample,
  step: number,
  minimum?: number,
): number {
  if (!dynamics) return 1;
  const least = within(minimum ?? dynamics.minimum, 0, 1, 0);
  return least + (1 - least) * controlOf(dynamics, sample, step);
}

/** The share of a setting that its control and its jitter leave, from `minimum` to 1. */
export function varied(dynamics: BrushDynamics | undefined, pen: PenState, minimum?: number): number {
  if (!dynamics) return 1;
  const least = within(minimum ?? dynamics.minimum, 0, 1, 0);
  const jitter = within(dynamics.jitter, 0, 1, 0);
  const share = controlOf(dynamics, pen.sample, pen.step) * (jitter ? 1 - jitter * pen.random() : 1);
  return least + (1 - least) * share;
}

/** The degrees that the angle's control and jitter add, clockwise. */
export function addedAngle(dynamics: BrushDynamics | undefined, pen: PenState): number {
  if (!dynamics) return 0;
  const jitter = within(dynamics.jitter, 0, 1, 0);
  return angleOf(dynamics, pen) + (jitter ? 360 * jitter * (pen.random() - 0.5) : 0);
}

function angleOf(dynamics: BrushDynamics, { sample, first, step }: PenState): number {
  switch (dynamics.control) {
    case "direction":
      return sample.direction;
    case "initial direction":
      return first.direction;
    case "rotation":
      return sample.rotation;
    case "initial rotation":
      return first.rotation;
    case "pen tilt":
      return tiltToSpherical(sample.tiltX, sample.tiltY).azimuth;
    default:
      return 360 * (1 - controlOf(dynamics, sample, step));
  }
}

function controlOf({ control, steps }: BrushDynamics, sample: Sample, step: number): number {
  switch (control) {
    case "fade":
      return clamp(1 - step / within(steps, 1, 9999, 25));
    case "pen pressure":
      return sample.pressure;
    case "pen tilt":
      return 1 - leanOf(sample);
    case "stylus wheel":
      return sample.tool === "airbrush" ? (sample.tangential + 1) / 2 : 1;
    case "rotation":
      return 1 - sample.rotation / 360;
    default:
      return 1;
  }
}

import { show } from "nibhost/plugin";
import { type BrushFile, type Curve, INPUT, type InputName, SETTING_NAMES, settingOf } from "./settings.ts";

const MAX_POINTS = 64;
const SEGMENT_STRIDE = 3;

/** Whether a value is a number that a brush can hold. */
export function isNumber(value: unknown): value is number {
  return typeof value === "number" && Number.isFinite(Math.fround(value));
}

/** Says what is wrong with a value as a curve, or gives `undefined` if nothing is. */
export function validateCurve(points: unknown): string | undefined {
  if (!Array.isArray(points) || points.length < 2 || points.length > MAX_POINTS) {
    return `it must be a list of 2 to ${MAX_POINTS} points, not ${show(points)}`;
  }
  for (const [index, point] of points.entries()) {
    if (!Array.isArray(point) || point.length !== 2 || !point.every(isNumber)) {
      return `a point must be two numbers, not ${show(point)}`;
    }
    if (index && point[0] < points[index - 1][0]) return `x falls from ${points[index - 1][0]} to ${point[0]}`;
  }
}

/** A brush's curves, laid out to be run for every dab. Those that are zero throughout are left out. */
export class CurveTable {
  /** A bit for each input that a curve follows. */
  readonly inputs: number = 0;
  /** The settings that change. */
  readonly settings: Int32Array;
  /** For each curve: its setting, its input, and its first segment. */
  readonly #curves: Int32Array;
  /** For each segment: the x at which it ends, its value at x = 0, and its slope. */
  readonly #segments: Float64Array;

  constructor(file: BrushFile) {
    const curves: number[] = [];
    const segments: number[] = [];
    for (const [setting, name] of SETTING_NAMES.entries()) {
      for (const [input, given] of Object.entries(settingOf(file, name).curves) as [InputName, Curve][]) {
        if (given.every(([, y]) => y === 0)) continue;
        this.inputs |= 1 << INPUT[input];
        curves.push(setting, INPUT[input], segments.length);
        const points = given.map((point) => point.map(Math.fround));
        for (let i = 1; i < points.length; i++) {
          const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
          const slope = x1 === x0 ? 0 : (y1 - y0) / (x1 - x0);
          segments.push(i === points.length - 1 ? Infinity : x1, y0 - x0 * slope, slope);
        }
      }
    }
    this.settings = Int32Array.from(new Set(curves.filter((_, i) => i % 3 === 0)));
    this.#curves = Int32Array.from(curves);
    this.#segments = Float64Array.from(segments);
  }

  /** Computes the settings that have curves. Beyond its ends, a curve is extended in a straight line. */
  apply(inputs: Float32Array, base: Float32Array, values: Float32Array): void {
    const curves = this.#curves;
    const segments = this.#segments;
    let sum = 0;
    for (let i = 0, previous = -1; i < curves.length; i += 3) {
      const setting = curves[i];
      const x = inputs[curves[i + 1]];
      let at = curves[i + 2];
      while (x > segments[at]) at += SEGMENT_STRIDE;
      sum = (setting === previous ? sum : base[setting]) + segments[at + 1] + segments[at + 2] * x;
      values[previous = setting] = sum;
    }
  }
}

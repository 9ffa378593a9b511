import { show } from "nibhost/plugin";
import { type BrushFile, type Curve, INPUT, type InputName, SETTING_NAMES, settingOf } from "./settings.ts";

const MAX_POINTS = 64;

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
  readonly settings: Set<number> = new Set();
  readonly count: number;
  /**
   * First four 32-bit numbers for each curve: the offsets in bytes of its setting, its input and its first segment, and
   * whether it adds to the curve before. Then three 64-bit ones for each segment: the x at which it ends, its value at
   * x = 0, and its slope.
   */
  readonly bytes: Uint8Array;

  constructor(file: BrushFile) {
    const curves: number[] = [];
    const segments: number[] = [];
    for (const [setting, name] of SETTING_NAMES.entries()) {
      for (const [input, given] of Object.entries(settingOf(file, name).curves) as [InputName, Curve][]) {
        if (given.every(([, y]) => y === 0)) continue;
        this.inputs |= 1 << INPUT[input];
        curves.push(setting * 4, INPUT[input] * 4, segments.length * 8, Number(this.settings.has(setting)));
        this.settings.add(setting);
        const points = given.map((point) => point.map(Math.fround));
        for (let i = 1; i < points.length; i++) {
          const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
          const slope = x1 === x0 ? 0 : (y1 - y0) / (x1 - x0);
          segments.push(i === points.length - 1 ? Infinity : x1, y0 - x0 * slope, slope);
        }
      }
    }
    this.count = curves.length / 4;
    this.bytes = new Uint8Array(curves.length * 4 + segments.length * 8);
    new Int32Array(this.bytes.buffer).set(curves.map((word, i) => i % 4 === 2 ? word + curves.length * 4 : word));
    new Float64Array(this.bytes.buffer, curves.length * 4).set(segments);
  }
}

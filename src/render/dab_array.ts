// The layout of the numbers that `out.dabs` takes.
import { type ColorLike, toColor } from "./color.ts";
import { RenderError } from "./errors.ts";
import { checkNumbers, MAX_COORDINATE } from "./mark_checks.ts";
import type { Dab, DabsStyle } from "./marks.ts";

/** The numbers that `out.dabs` takes for each dab, in their order. `r`, `g`, `b` and `a` are its colour, from 0 to 1. */
export const DAB_FIELDS = ["x", "y", "radius", "hardness", "alpha", "r", "g", "b", "a", "aspect", "angle"] as const;

/** How many numbers `out.dabs` takes for each dab. */
export const DAB_STRIDE = 11;

/** One dab of an array, as `out.dab` takes it. */
export function dabAt(data: Float32Array, index: number, style: DabsStyle): Dab {
  const at = index * DAB_STRIDE;
  const { alpha = 1, color = { r: data[at + 5], g: data[at + 6], b: data[at + 7], a: data[at + 8] } } = style;
  checkNumbers("style of dabs", { alpha });
  const [x, y, radius, hardness] = [data[at], data[at + 1], data[at + 2], data[at + 3]];
  return {
    ...style,
    x,
    y,
    radius,
    hardness,
    alpha: data[at + 4] * alpha,
    color,
    aspect: data[at + 9],
    angle: data[at + 10],
  };
}

/** Copies some dabs of an array to the heap. If a colour is given, it replaces their own. */
export function stageDabs(
  heap: Float32Array,
  to: number,
  data: Float32Array,
  first: number,
  count: number,
  color: ColorLike | undefined,
): void {
  const from = first * DAB_STRIDE, length = count * DAB_STRIDE;
  if (count > 4) heap.set(length === data.length ? data : data.subarray(from, from + length), to);
  else for (let i = 0; i < length; i++) heap[to + i] = data[from + i];
  if (color === undefined) return;
  const { r, g, b, a } = toColor(color);
  for (let at = to + 5; at < to + length; at += DAB_STRIDE) {
    [heap[at], heap[at + 1], heap[at + 2], heap[at + 3]] = [r, g, b, a];
  }
}

/** Throws unless a value is an array of whole dabs. */
export function checkDabArray(data: Float32Array): void {
  // The tag also recognizes an array from another realm, such as a test runner's.
  if (!(data instanceof Float32Array) && data?.[Symbol.toStringTag] !== "Float32Array") {
    throw new RenderError("dabs takes a Float32Array; make one with Float32Array.from(numbers)");
  }
  if (data.length % DAB_STRIDE !== 0) {
    throw new RenderError(
      `dabs was given ${data.length} numbers; it takes ${DAB_STRIDE} for each dab: ${DAB_FIELDS.join(", ")}`,
    );
  }
}

/** Throws unless the numbers of an array of dabs are all finite and in range. */
export function checkDabNumbers(data: Float32Array): void {
  for (let at = 0; at < data.length; at++) {
    if (Math.abs(data[at]) <= MAX_COORDINATE) continue;
    checkNumbers(`dab (index ${Math.floor(at / DAB_STRIDE)} of the array)`, {
      [DAB_FIELDS[at % DAB_STRIDE]]: data[at],
    });
  }
}

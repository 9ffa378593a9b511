// Colours for scripts: from a gradient, or from a picture.
import type { Box } from "../geometry/polygon.ts";
import { checkPositive, InputError } from "../input/errors.ts";
import { clamp, type Color, type ColorLike, mixColors, toColor } from "../render/color.ts";
import type { Pixels } from "../render/image.ts";
import { RADIANS } from "./geometry.ts";
import type { Field, Tone } from "./patterns.ts";

/** Makes a function from 0..1 to a colour that passes evenly through a list. `mix` may be {@linkcode mixPigments}. */
export function gradient(colors: readonly ColorLike[], mix: typeof mixColors = mixColors): (t: number) => Color {
  if (!colors.length) throw new InputError("A gradient needs one colour or more");
  const stops = colors.map(toColor);
  return (t) => {
    const place = clamp(t || 0) * (stops.length - 1);
    return mix(stops[Math.floor(place)], stops[Math.ceil(place)], place % 1);
  };
}

/** A picture to draw from. Beyond its edge, it is as at the edge. */
export interface Photo {
  /** The colour at a position. */
  color(x: number, y: number): Color;
  /** How dark it is at a position, over white. */
  tone: Tone;
  /** The way that its edges run, to lay strokes along its forms. */
  contour: Field;
  /** How fast its tone changes at a position: 0 where it is flat, and about 1 at an edge from black to white. */
  detail: Tone;
}

/**
 * Lays a picture over a box, which it covers without stretching, to be sampled there. By default it is its own size.
 */
export function samplePhoto(picture: Pixels, box: Partial<Box> = {}): Photo {
  if (!picture?.data) throw new InputError("samplePhoto takes pixels: await readImage(path), or await host.grab()");
  const { x: left = 0, y: top = 0, width = picture.width, height = picture.height } = box;
  const zoom = Math.max(
    checkPositive("width", width) / picture.width,
    checkPositive("height", height) / picture.height,
  );
  /** What `mixColors` gives for a pixel and the one to its right, without making a colour of each. */
  const across = (column: number, row: number, share: number): Color => {
    const { data } = picture, start = clamp(row, 0, picture.height - 1) * picture.width;
    const p = 4 * (start + clamp(column, 0, picture.width - 1)),
      q = 4 * (start + clamp(column + 1, 0, picture.width - 1));
    const a = mixBytes(data[p + 3], data[q + 3], share);
    const weight = a > 0 ? data[q + 3] / 255 * share / a : share;
    const r = mixBytes(data[p], data[q], weight), g = mixBytes(data[p + 1], data[q + 1], weight);
    return { r, g, b: mixBytes(data[p + 2], data[q + 2], weight), a };
  };
  const color = (x: number, y: number): Color => {
    const u = (x - left - width / 2) / zoom + (picture.width - 1) / 2;
    const v = (y - top - height / 2) / zoom + (picture.height - 1) / 2;
    const column = Math.floor(u), row = Math.floor(v);
    return mixColors(across(column, row, u - column), across(column, row + 1, u - column), v - row);
  };
  const tone: Tone = (x, y) => {
    const { r, g, b, a } = color(x, y);
    return clamp(a * (1 - 0.2126 * r - 0.7152 * g - 0.0722 * b));
  };
  const reach = Math.max(3, 2 * zoom);
  const slope = (x: number, y: number) => [
    tone(x + reach, y) - tone(x - reach, y),
    tone(x, y + reach) - tone(x, y - reach),
  ];
  return {
    color,
    tone,
    contour(x, y) {
      const [right, down] = slope(x, y);
      return Math.atan2(right, -down) / RADIANS;
    },
    detail: (x, y) => clamp(Math.hypot(...slope(x, y))),
  };
}

/** Mixes two bytes, and returns 0 to 1. */
function mixBytes(from: number, to: number, share: number): number {
  return from / 255 + (to / 255 - from / 255) * share;
}

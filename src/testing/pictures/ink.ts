import { type ColorLike, toColor } from "../../render/color.ts";
import { backgrounds, type Pixels } from "../../render/image.ts";
import { InputError } from "../../input/errors.ts";
import { checkPicture } from "./places.ts";

/** What counts as ink: whatever differs from the paper. */
export interface InkOptions {
  /**
   * The paper: a colour, or a picture from before the drawing. By default it is white if two corners are, and
   * otherwise the commonest colour.
   */
  background?: ColorLike | Pixels;
  /** How far from the paper a pixel may be and not be ink, in levels of 255; 8 by default. */
  threshold?: number;
}

/** The usual `threshold`. */
export const INK_THRESHOLD = 8;

const WHITE = 0xffffffff;

/** The largest difference of any channel between two pixels, 0 to 255. A colour counts only as far as it is opaque. */
export function distance(first: ArrayLike<number>, i: number, second: ArrayLike<number>, j: number): number {
  const [a, b] = [first[i * 4 + 3], second[j * 4 + 3]];
  let most = Math.abs(a - b) * 255;
  for (let channel = 0; channel < 3; channel++) {
    most = Math.max(most, Math.abs(first[i * 4 + channel] * a - second[j * 4 + channel] * b));
  }
  return Math.round(most / 255);
}

/** A colour as the four bytes of a pixel. */
export function toBytes(color: ColorLike): number[] {
  const { r, g, b, a } = toColor(color);
  return [r, g, b, a].map((part) => Math.round(part * 255));
}

/** How far each pixel is from the paper, 0 to 255; 0 wherever that is too little to be ink. */
export function inkOf(image: Pixels, { background, threshold = INK_THRESHOLD }: InkOptions = {}): Uint8Array {
  checkPicture(image);
  const blank = typeof background === "object" && "data" in background ? background : undefined;
  if (blank && (blank.width !== image.width || blank.height !== image.height)) {
    throw new InputError(
      `The background is ${blank.width}x${blank.height}, and the picture ${image.width}x${image.height}`,
    );
  }
  const color = background as ColorLike | undefined ?? backgrounds.get(image);
  const paper = blank?.data ?? (color ? toBytes(color) : guessPaper(image));
  const ink = new Uint8Array(image.width * image.height);
  for (let i = 0; i < ink.length; i++) {
    const level = distance(image.data, i, paper, blank ? i : 0);
    if (level > threshold) ink[i] = level;
  }
  return ink;
}

/** The sum of some ink, in pixels at full strength. */
export function totalInk(ink: Uint8Array): number {
  return ink.reduce((sum, level) => sum + level, 0) / 255;
}

function guessPaper({ width, data }: Pixels): Uint8Array {
  const pixels = new Uint32Array(data.slice().buffer);
  const corners = [0, width - 1, pixels.length - width, pixels.length - 1];
  let paper = WHITE;
  if (corners.filter((corner) => pixels[corner] === WHITE).length < 2) {
    const counts = new Map<number, number>();
    for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
    [paper] = [...counts].reduce((best, entry) => entry[1] > best[1] ? entry : best);
  }
  return new Uint8Array(Uint32Array.of(paper).buffer);
}

// Pictures that point at what went wrong.
import { Image, type Pixels } from "../../render/image.ts";
import { boundsOf, type Place } from "./places.ts";

/** Red, green and blue. */
export type Tint = readonly [number, number, number];

/** For what should not be there. */
export const EXTRA: Tint = [230, 0, 120];
/** For what should be there, and is not. */
export const MISSING: Tint = [0, 110, 255];
/** For what is in the right place, but lighter or darker. */
export const CHANGED: Tint = [240, 160, 0];

const FRAME_GAP = 4;

/** A pale grey copy of a picture, with some of its pixels in strong colours. */
export function highlight(image: Pixels, ...groups: (readonly [Tint, Iterable<number>])[]): Image {
  const data = new Uint8Array(image.data.length).fill(255);
  for (let at = 0; at < data.length; at += 4) {
    const darkness = 255 - (image.data[at] + image.data[at + 1] + image.data[at + 2]) / 3;
    data.fill(255 - darkness * image.data[at + 3] / 255 * 0.3, at, at + 3);
  }
  for (const [tint, pixels] of groups) for (const index of pixels) data.set(tint, index * 4);
  return new Image(image.width, image.height, data);
}

/** The pixels of a frame around a place. */
export function* frameAround(image: Pixels, place?: Place): Generator<number> {
  if (!place) return;
  const bounds = boundsOf(image, place);
  const [left, right] = [bounds.x - FRAME_GAP, bounds.x + bounds.width - 1 + FRAME_GAP];
  const [top, bottom] = [bounds.y - FRAME_GAP, bounds.y + bounds.height - 1 + FRAME_GAP];
  for (let y = Math.max(top, 0); y <= Math.min(bottom, image.height - 1); y++) {
    for (let x = Math.max(left, 0); x <= Math.min(right, image.width - 1); x++) {
      if (x === left || x === right || y === top || y === bottom) yield y * image.width + x;
    }
  }
}

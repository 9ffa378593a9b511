// Makes a picture of the screen from its surfaces.
import type { ScreenRect, Screenshot } from "../xorg/mod.ts";
import type { Placed } from "./surface.ts";

/** A part of the screen, over black, with `ratio` pixels for each of the screen's. */
export function compose(surfaces: readonly Placed[], rect: ScreenRect, ratio: number): Screenshot {
  const [width, height] = [rect.width * ratio, rect.height * ratio];
  const data = new Uint8Array(new Uint32Array(width * height).fill(0xff000000).buffer);
  for (const { surface: { picture, scale, size }, x, y } of surfaces) {
    const { pixels, stride, isOpaque } = picture!;
    const [left, top, step] = [(x - rect.x) * ratio, (y - rect.y) * ratio, scale / ratio];
    const [right, bottom] = [Math.min(left + size.width * ratio, width), Math.min(top + size.height * ratio, height)];
    for (let row = Math.max(top, 0); row < bottom; row++) {
      const from = Math.floor((row - top) * step) * stride;
      for (let column = Math.max(left, 0); column < right; column++) {
        const pixel = pixels[from + Math.floor((column - left) * step)];
        const [at, through] = [(row * width + column) * 4, isOpaque ? 0 : 1 - (pixel >>> 24) / 255];
        for (let channel = 0; channel < 3; channel++) {
          data[at + channel] = Math.min((pixel >> 16 - 8 * channel & 255) + data[at + channel] * through + 0.5, 255);
        }
      }
    }
  }
  return { width, height, data };
}

/** A picture with each square of `ratio` by `ratio` pixels averaged into one. */
export function reduce(picture: Screenshot, ratio: number): Screenshot {
  if (ratio === 1) return picture;
  const [width, height] = [picture.width / ratio, picture.height / ratio];
  const sums = new Uint16Array(width * height * 4);
  picture.data.forEach((byte, at) => {
    const [column, row] = [(at >> 2) % picture.width, Math.floor((at >> 2) / picture.width)];
    sums[(Math.floor(row / ratio) * width + Math.floor(column / ratio)) * 4 + (at & 3)] += byte;
  });
  return { width, height, data: Uint8Array.from(sums, (sum) => Math.round(sum / ratio ** 2)) };
}

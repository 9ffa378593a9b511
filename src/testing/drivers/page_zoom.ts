import { Image } from "../../render/image.ts";
import type { Area } from "../pictures/places.ts";

/** The part of a page that is in view under pinch zoom, in CSS pixels, and how it is shown. */
export interface View {
  x: number;
  y: number;
  zoom: number;
  pixelRatio: number;
}

/** Runs in the page, and returns its `View`. */
export const VIEW = `({
  x: visualViewport.offsetLeft, y: visualViewport.offsetTop, zoom: visualViewport.scale, pixelRatio: devicePixelRatio,
})`;

/**
 * An area as it would look with no zoom, from a screenshot in the device's pixels. What is out of view is blank.
 *
 * @param scale The result's pixels to a CSS pixel.
 */
export function withoutZoom(screen: Image, view: View, area: Area, scale: number): Image {
  const [width, height] = [Math.round(area.width * scale), Math.round(area.height * scale)];
  const from = new Uint32Array(new Uint8Array(screen.data).buffer);
  const to = new Uint32Array(width * height).fill(commonest(from));
  const onScreen = (pixel: number, start: number) =>
    Math.floor((start + (pixel + 0.5) / scale) * view.zoom * view.pixelRatio);
  for (let y = 0; y < height; y++) {
    const row = onScreen(y, area.y - view.y);
    if (row < 0 || row >= screen.height) continue;
    for (let x = 0; x < width; x++) {
      const column = onScreen(x, area.x - view.x);
      if (column >= 0 && column < screen.width) to[y * width + x] = from[row * screen.width + column];
    }
  }
  return new Image(width, height, new Uint8Array(to.buffer));
}

/** The colour that most pixels have, by the Boyer-Moore majority vote. */
function commonest(pixels: Uint32Array): number {
  let [leader, lead] = [0, 0];
  for (const pixel of pixels) {
    if (!lead) leader = pixel;
    lead += pixel === leader ? 1 : -1;
  }
  return leader;
}

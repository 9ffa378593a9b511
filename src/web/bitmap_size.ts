// Sets the size of a canvas's bitmap without changing the page's layout.
import type { DomCanvas, DomWindow } from "./dom.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** For each canvas that has been resized: the bitmap that it was given, and the size that its author had given it. */
const resized = new WeakMap<DomCanvas, { bitmap: Size; authored: Size | undefined; isContained: boolean }>();

/**
 * Where CSS gives a canvas no size, a browser lays it out at the size of its bitmap. This uses size containment to
 * replace that fallback with the size in the canvas's attributes, or with `usual` if it had none. Whatever size the
 * page's CSS gives, now or later, still wins.
 */
export function resizeBitmap(canvas: DomCanvas, window: DomWindow, bitmap: Size, usual: Size): void {
  const earlier = resized.get(canvas);
  const authored = earlier && isSameSize(earlier.bitmap, canvas) ? earlier.authored : sizeInAttributes(canvas);
  const { width, height } = authored ?? usual;
  const computed = window.getComputedStyle(canvas);
  const contain = computed.getPropertyValue("contain").replace("none", "").replace("content", "layout paint style");
  const hasOwnContainment = !earlier?.isContained && /size|strict/.test(contain);
  const isContained = earlier?.isContained || (!hasOwnContainment && !isSameSize({ width, height }, bitmap));

  if (isContained) {
    const { style } = canvas;
    if (!earlier?.isContained) style.setProperty("contain", `size ${contain}`);
    style.setProperty("contain-intrinsic-size", `${width}px ${height}px`);
    // The attributes give the ratio too, unless the page's CSS does. The bitmap's ratio may not be the author's.
    if (/^(auto|$)/.test(computed.getPropertyValue("aspect-ratio"))) {
      style.setProperty("aspect-ratio", `auto ${width} / ${height}`);
    }
  }
  Object.assign(canvas, { width: bitmap.width, height: bitmap.height });
  resized.set(canvas, { bitmap, authored, isContained });
}

function sizeInAttributes(canvas: DomCanvas): Size | undefined {
  const { width, height } = canvas;
  return (canvas.hasAttribute("width") || canvas.hasAttribute("height")) && width && height
    ? { width, height }
    : undefined;
}

function isSameSize(one: Size, other: Size): boolean {
  return one.width === other.width && one.height === other.height;
}

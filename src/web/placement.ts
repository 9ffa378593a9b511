// Finds where on the screen a canvas shows its picture.
import type { Size } from "./bitmap_size.ts";
import type { DomCanvas, DomElement, DomMatrix, DomStyle, DomWindow } from "./dom.ts";

/** Converts an event's `clientX` and `clientY` to a position in the picture. */
export type Placement = (clientX: number, clientY: number) => { x: number; y: number };

/**
 * Measures a canvas as it is now, with its border, padding, `object-fit` and 2D transforms. Positions come out in the
 * units of `picture`. It returns `undefined` for a canvas that is hidden or has no area.
 */
export function measurePlacement(canvas: DomCanvas, window: DomWindow, picture: Size): Placement | undefined {
  const bounds = canvas.getBoundingClientRect();
  const style = window.getComputedStyle(canvas);
  const across = measureAxis(style, "width", "left", "right");
  const down = measureAxis(style, "height", "top", "bottom");
  const shown = fitPicture(style.getPropertyValue("object-fit"), canvas, across.content, down.content);
  const [alignX, alignY] = style.getPropertyValue("object-position").match(/\w+\(.*?\)|\S+/g) ?? [];
  const left = across.start + resolveLength(alignX, across.content - shown.width);
  const top = down.start + resolveLength(alignY, down.content - shown.height);

  // The transforms give the directions of the canvas's axes. Its bounds give their lengths, and so include `zoom`.
  const { a, b, c, d } = combinedTransform(canvas, window);
  const zoomX = bounds.width / (Math.abs(a) * across.outer + Math.abs(c) * down.outer);
  const zoomY = bounds.height / (Math.abs(b) * across.outer + Math.abs(d) * down.outer);
  const determinant = a * d - b * c;
  if (!(Math.abs(determinant * zoomX * zoomY * shown.width * shown.height) > 1e-6)) return undefined;

  return (clientX, clientY) => {
    // Under any 2D transform, the middle of the bounds is the middle of the element.
    const dx = (clientX - bounds.x - bounds.width / 2) / zoomX;
    const dy = (clientY - bounds.y - bounds.height / 2) / zoomY;
    return {
      x: ((d * dx - c * dy) / determinant + across.outer / 2 - left) * (picture.width / shown.width),
      y: ((a * dy - b * dx) / determinant + down.outer / 2 - top) * (picture.height / shown.height),
    };
  };
}

/** Along one axis: where the content box starts, its length, and the length of the border box. */
function measureAxis(
  style: DomStyle,
  dimension: string,
  ...sides: [string, string]
): { start: number; content: number; outer: number } {
  const pixels = (name: string) => parseFloat(style.getPropertyValue(name));
  const [start, end] = sides.map((side) => pixels(`border-${side}-width`) + pixels(`padding-${side}`));
  const content = pixels(dimension) - (style.getPropertyValue("box-sizing") === "border-box" ? start + end : 0);
  return { start, content, outer: start + content + end };
}

/** The size at which `object-fit` shows a bitmap in a content box. */
function fitPicture(fit: string, bitmap: Size, width: number, height: number): Size {
  const ratios = [width / bitmap.width, height / bitmap.height];
  const scales: Record<string, number | undefined> = {
    "contain": Math.min(...ratios),
    "cover": Math.max(...ratios),
    "none": 1,
    "scale-down": Math.min(...ratios, 1),
  };
  const scale = scales[fit];
  return scale === undefined ? { width, height } : { width: bitmap.width * scale, height: bitmap.height * scale };
}

/** The pixels in a computed length such as `50%`, `4px` or `calc(100% - 4px)`. */
function resolveLength(length = "50%", whole: number): number {
  let sum = 0;
  for (const [, number, unit] of length.replaceAll(" ", "").matchAll(/([+-]?[\d.]+(?:e[+-]?\d+)?)(%|px)/g)) {
    sum += Number(number) * (unit === "%" ? whole / 100 : 1);
  }
  return sum;
}

/** The product of the transforms of an element and its ancestors. Its translation is not meaningful. */
function combinedTransform(element: DomElement, window: DomWindow): DomMatrix {
  let matrix = new window.DOMMatrix();
  for (
    let at: DomElement | undefined = element;
    at;
    at = at.assignedSlot ?? at.parentElement ?? at.getRootNode().host
  ) {
    const style = window.getComputedStyle(at);
    const [rotate, scale, transform] = ["rotate", "scale", "transform"]
      .map((name) => style.getPropertyValue(name).replace("none", ""));
    const functions = `${rotate && rotateFunction(rotate)} ${scale && scaleFunction(scale)} ${transform}`.trim();
    if (functions) matrix = new window.DOMMatrix(functions).multiply(matrix);
  }
  return matrix;
}

/** The `rotate` property is an angle, which may follow the name of an axis or a vector. */
function rotateFunction(value: string): string {
  const parts = value.split(" ");
  return parts.length === 4 ? `rotate3d(${parts})` : `rotate${parts.at(-2) ?? ""}(${parts.at(-1)})`;
}

function scaleFunction(value: string): string {
  return `scale(${value.split(" ").slice(0, 2)})`;
}

import { InputError, show } from "../../input/errors.ts";
import { Image, type Pixels } from "../../render/image.ts";

/** A position, in pixels. */
export interface Position {
  /** From the left. */
  readonly x: number;
  /** From the top. */
  readonly y: number;
}

/** A rectangle, by its top left corner. */
export interface Area extends Position {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
}

/** The pixel that holds a position, and with `radius` those around it. */
export interface Spot extends Position {
  /** Pixels; 0 by default. */
  readonly radius?: number;
}

/** Where in a picture to look. */
export type Place = Spot | Area;

const SIZES = ["radius", "width", "height"];

/** A place in words, to follow "ink". */
export function describePlace(place?: Place): string {
  if (!place) return "anywhere";
  const at = `(${round(place.x)}, ${round(place.y)})`;
  if ("width" in place) return `in the ${round(place.width)}x${round(place.height)} pixels from ${at}`;
  return place.radius ? `within ${place.radius} px of ${at}` : `at ${at}`;
}

/** A number to one decimal place. */
export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** Throws unless a value is a picture. The usual mistake is a missing `await`. */
export function checkPicture(image: Pixels): void {
  if (image?.data?.length === image?.width * image?.height * 4) return;
  const got = image instanceof Promise ? "a promise" : show(image);
  throw new InputError(`Expected a picture, not ${got}; pass what "await surface.grab()" gives`);
}

/** The whole pixels of a picture that a place touches. Throws if there are none, so that no assertion is empty. */
export function boundsOf(image: Pick<Pixels, "width" | "height">, place?: Place): Area {
  if (!place) return { x: 0, y: 0, width: image.width, height: image.height };
  checkPlace(place);
  const reach = "width" in place ? 0 : place.radius ?? 0;
  const span = (start: number, length: number | undefined, size: number) => {
    const from = Math.max(Math.floor(start - reach), 0);
    return [
      from,
      Math.min(length === undefined ? Math.floor(start + reach) + 1 : Math.ceil(start + length), size) - from,
    ];
  };
  const [x, width] = span(place.x, (place as Area).width, image.width);
  const [y, height] = span(place.y, (place as Area).height, image.height);
  if (width > 0 && height > 0) return { x, y, width, height };
  throw new InputError(`Cannot look ${describePlace(place)}: the picture is ${image.width}x${image.height}`);
}

/** A place with a mistyped size would be one pixel, where an assertion of no ink passes all too easily. */
function checkPlace(place: Place): void {
  const names = Object.keys(place);
  const isMistyped = names.some((name) => /^([whr]|size|rad\w*|wid\w*|hei\w*)$/.test(name) && !SIZES.includes(name));
  const isHalf = names.includes("width") !== names.includes("height");
  if (!isMistyped && !isHalf && Number.isFinite(place.x) && Number.isFinite(place.y)) return;
  const given = Array.isArray(place) || !names.length ? show(place) : `{ ${names.join(", ")} }`;
  throw new InputError(`A place is { x, y }, { x, y, radius } or { x, y, width, height } with numbers, not ${given}`);
}

/** The number, row by row, of each pixel in a place. */
export function* pixelsIn(image: Pixels, place?: Place): Generator<number> {
  const bounds = boundsOf(image, place);
  const disc = place && !("width" in place) ? place : undefined;
  for (let y = bounds.y; y < bounds.y + bounds.height; y++) {
    for (let x = bounds.x; x < bounds.x + bounds.width; x++) {
      const outside = disc && Math.hypot(x - Math.floor(disc.x), y - Math.floor(disc.y)) > (disc.radius ?? 0);
      if (!outside) yield y * image.width + x;
    }
  }
}

/** A copy of a part of a picture. */
export function crop(image: Pixels, area: Area): Image {
  checkPicture(image);
  const { x, y, width, height } = boundsOf(image, area);
  const data = new Uint8Array(width * height * 4);
  for (let row = 0; row < height; row++) {
    const from = ((y + row) * image.width + x) * 4;
    data.set(image.data.subarray(from, from + width * 4), row * width * 4);
  }
  return new Image(width, height, data);
}

/** Those pixels of a place that have some ink. */
export function inkedPixels(image: Pixels, ink: Uint8Array, place?: Place): number[] {
  const inked = [];
  for (const index of pixelsIn(image, place)) if (ink[index]) inked.push(index);
  return inked;
}

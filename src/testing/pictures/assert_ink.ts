import { InputError, show } from "../../input/errors.ts";
import { type ColorLike, fromHsv, toCss } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import { type AssertOptions, fail } from "../failure.ts";
import { EXTRA, frameAround, highlight, MISSING, type Tint } from "./highlight.ts";
import { distance, INK_THRESHOLD, inkOf, type InkOptions, toBytes } from "./ink.ts";
import { colorAt, findMarks, type MarkOptions, strokeWidthAt } from "./measure.ts";
import { checkPicture, describePlace, inkedPixels, pixelsIn, type Place, type Position, round } from "./places.ts";

/** How near a measure must be to what was expected. */
export interface NearOptions extends AssertOptions {
  /** Either way, in the measure's own unit. */
  tolerance?: number;
}

/** Asserts that there is some ink in a place; with no place, anywhere. */
export function assertInk(image: Pixels, place?: Place, options: InkOptions & AssertOptions = {}): void {
  const ink = inkOf(image, options);
  for (const index of pixelsIn(image, place)) if (ink[index]) return;
  const nearest = place && nearestInk(image, ink, place);
  const hint = nearest ? `the nearest is ${describePlace(nearest)}` : "the picture has none";
  fail(`Expected ink ${describePlace(place)}, but ${hint}`, options, pointingAt(image, place));
}

/** Asserts that there is no ink in a place; with no place, anywhere. */
export function assertNoInk(image: Pixels, place?: Place, options: InkOptions & AssertOptions = {}): void {
  const ink = inkOf(image, options);
  const inked = inkedPixels(image, ink, place);
  if (!inked.length) return;
  const first = positionOf(image, inked[0]);
  const found = inked.length === 1 ? "it" : `${inked.length} pixels have some; the first`;
  const text = `Expected no ink ${describePlace(place)}, but ${found} is ${colorAt(image, first)} ${
    describePlace(first)
  }`;
  fail(text, options, pointingAt(image, place, inked));
}

/** Asserts the colour at a position, within `tolerance` levels of 255 on each channel; 8 by default. */
export function assertColor(image: Pixels, at: Position, expected: ColorLike, options: NearOptions = {}): void {
  checkPicture(image);
  const found = colorAt(image, at);
  if (distance(toBytes(found), 0, toBytes(expected), 0) <= (options.tolerance ?? INK_THRESHOLD)) return;
  fail(`Expected ${toCss(expected)} ${describePlace(at)}, but it is ${found}`, options, pointingAt(image, at));
}

/** Asserts the width of the stroke at a position, within `tolerance` pixels; 1 by default. */
export function assertStrokeWidth(
  image: Pixels,
  at: Position,
  expected: number,
  options: InkOptions & NearOptions = {},
): void {
  if (!(expected >= 0)) throw new InputError(`A stroke's width is 0 or more pixels, not ${show(expected)}`);
  const { tolerance = 1 } = options;
  const width = strokeWidthAt(image, at, options);
  if (width ? Math.abs(width - expected) <= tolerance : expected === 0) return;
  const found = width ? `it is ${round(width)}` : "there is no ink";
  const text = `Expected a stroke ${expected} ± ${tolerance} px wide ${describePlace(at)}, but ${found}`;
  fail(text, options, pointingAt(image, at));
}

/** Asserts the number of separate patches of ink. */
export function assertMarkCount(image: Pixels, expected: number, options: MarkOptions & AssertOptions = {}): void {
  const marks = findMarks(image, options);
  if (marks.length === expected) return;
  const tinted = marks.map((mark, i) => {
    const [r, g, b] = toBytes(fromHsv({ h: i * 137.5, s: 1, v: 0.85 }));
    return [[r, g, b] as Tint, mark] as const;
  });
  const text = `Expected ${expected} separate mark${expected === 1 ? "" : "s"}, but found ${marks.length}`;
  fail(text, options, { actual: image, marks: highlight(image, ...tinted) });
}

function pointingAt(image: Pixels, place?: Place, extra: number[] = []): Record<string, Pixels> {
  return { actual: image, where: highlight(image, [EXTRA, extra], [MISSING, frameAround(image, place)]) };
}

function positionOf({ width }: Pixels, index: number): Position {
  return { x: index % width, y: Math.floor(index / width) };
}

function nearestInk(image: Pixels, ink: Uint8Array, to: Position): Position | undefined {
  let [nearest, least]: [Position | undefined, number] = [undefined, Infinity];
  ink.forEach((level, index) => {
    if (!level) return;
    const position = positionOf(image, index);
    const far = Math.hypot(position.x - to.x, position.y - to.y);
    if (far < least) [nearest, least] = [position, far];
  });
  return nearest;
}

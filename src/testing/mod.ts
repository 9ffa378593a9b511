/**
 * A whole pen for tests, with no tablet and no root. One script runs against a host, a desktop program or a web page.
 * The assertions are plain functions that throw, so they work under any test runner.
 *
 * ```ts
 * import { createHost } from "nibhost";
 * import { assertInk, assertMarkCount, assertNoInk } from "nibhost/testing";
 *
 * await using surface = await createHost({ width: 120, height: 40 }); // Or launchApp(command), or openPage(url).
 * surface.pen().down(10, 20).lineTo(40, 20).up();
 * surface.pen().down(80, 20).lineTo(110, 20).up();
 *
 * const image = await surface.grab();
 * assertInk(image, { x: 25, y: 20 });
 * assertNoInk(image, { x: 60, y: 20, radius: 10 });
 * assertMarkCount(image, 2);
 * ```
 *
 * @module
 */
export {
  assertGesture,
  assertNoGesture,
  assertSequence,
  type EventOptions,
  type Fields,
  type Step,
} from "./assert_events.ts";
export { asDevice, type DeviceProfile, DEVICES } from "./devices.ts";
export { type AppDriver, type AppOptions, type AppWindow, launchApp } from "./drivers/app.ts";
export type { Control, Driver } from "./drivers/driver.ts";
export type { Feature } from "./drivers/features.ts";
export type { BrowserName, DisplayName } from "./drivers/kinds.ts";
export type { PixelScale } from "./drivers/link.ts";
export type { DriverOptions } from "./drivers/options.ts";
export {
  type AnyPlaywrightPage,
  type AttachOptions,
  attachPen,
  openPage,
  type PageDriver,
  type PageOptions,
  type PlaywrightPage,
} from "./drivers/page.ts";
export { ProgramError } from "./drivers/program_error.ts";
export { AssertionError, type AssertOptions } from "./failure.ts";
export {
  assertColor,
  assertInk,
  assertMarkCount,
  assertNoInk,
  assertStrokeWidth,
  type NearOptions,
} from "./pictures/assert_ink.ts";
export { type AlikeOptions, assertAlike, overlap } from "./pictures/compare.ts";
export type { InkOptions } from "./pictures/ink.ts";
export { colorAt, countMarks, inkAmount, type MarkOptions, strokeWidthAt } from "./pictures/measure.ts";
export { type Area, crop, type Place, type Position, type Spot } from "./pictures/places.ts";
export { assertPicture, type StoredOptions } from "./pictures/stored.ts";
export { type Sighting, type Spy, spy } from "./spy.ts";
export { type Along, arc, type Curve, handwriting, line, spiral, stroke, type StrokeOptions, tap } from "./strokes.ts";
export type { Surface } from "./surface.ts";

// The types that those are made of.
export type { Fit } from "../input/fit.ts";
export type { Stage } from "../input/stage.ts";
export type * from "../input/types.ts";
export type { VirtualFinger } from "../input/virtual_finger.ts";
export type { PenOptions, VirtualPen } from "../input/virtual_pen.ts";
export type { MoveOptions, PathPoint, PointerOptions, VirtualPointer } from "../input/virtual_pointer.ts";
export type { Seed } from "../plugins/random.ts";
export type { Color, ColorLike } from "../render/color.ts";
export type { Image, Pixels } from "../render/image.ts";

// The content of a frame, in a form that both presenters use.
import type { Patch } from "../../platform/window.ts";
import type { Image } from "../../render/image.ts";
import { joinRows, type Rect } from "../../render/tiles/grid.ts";

/** Takes (x, y) to (a x + c y + e, b x + d y + f). */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** The picture under a view, and what lies over it. All of it is in device pixels. */
export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly picture: Image;
  /** From the window's pixels to the picture's. */
  readonly toPicture: Matrix;
  /** From the bottom up. A sprite is never changed, only replaced, so sprites can be compared by identity. */
  readonly sprites: readonly Patch[];
}

/** A scene, and how it differs from the one before. */
export interface Update {
  readonly scene: Scene;
  /** The parts of the picture that have changed. */
  readonly tiles: readonly Rect[];
  /** The parts of the window that have changed. */
  readonly damage: readonly Rect[];
  /** Milliseconds, for a renderer. */
  readonly time: number;
}

/** Turns scenes into a window's pixels. */
export interface Presenter {
  present(update: Update): Promise<void>;
  /** The pixels of the scene that was presented last. */
  read(scene: Scene): Promise<Image>;
  release(): void;
}

/** The red, green and blue around the canvas. */
export const BACKDROP = [23, 24, 28] as const;
/** The squares that show through a clear picture: their side as a power of two, and their two greys. */
export const CHECKS = { shift: 3, light: 255, dark: 222 } as const;

/** Past this many rectangles, one around them all is cheaper. */
const MAX_RECTS = 48;

/** Whether the picture's pixels should be blended. At their own size or from four times it, they show as they are. */
export function isSmooth([a, b]: Matrix): boolean {
  return !(a === 1 && b === 0) && Math.hypot(a, b) > 0.25;
}

/** The parts of the window in which a scene differs from the one before. */
export function damageBetween(before: Scene | undefined, scene: Scene, tiles: readonly Rect[]): Rect[] {
  const whole = { x: 0, y: 0, width: scene.width, height: scene.height };
  const steady = before?.width === scene.width && before.height === scene.height && before.picture === scene.picture &&
    before.toPicture.every((value, index) => value === scene.toPicture[index]);
  if (!steady) return [whole];
  const sprites = new Set(before.sprites).symmetricDifference(new Set(scene.sprites));
  const rects = [...joinRows(tiles).map((tile) => inWindow(tile, scene.toPicture)), ...sprites]
    .flatMap((rect) => intersect(rect, whole) ?? [])
    .filter((rect, index, all) => !all.slice(0, index).some((earlier) => covers(earlier, rect)));
  return rects.length > MAX_RECTS ? [around(rects)] : rects;
}

/** What two rectangles share, if anything. */
export function intersect(one: Rect, other: Rect): Rect | undefined {
  const [x, y] = [Math.max(one.x, other.x), Math.max(one.y, other.y)];
  const width = Math.min(one.x + one.width, other.x + other.width) - x;
  const height = Math.min(one.y + one.height, other.y + other.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

function covers(outer: Rect, inner: Rect): boolean {
  const shared = intersect(outer, inner);
  return shared?.width === inner.width && shared.height === inner.height;
}

/** The whole pixels around some rectangles. */
function around(rects: readonly Rect[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of rects) {
    [left, top] = [Math.min(left, Math.floor(x)), Math.min(top, Math.floor(y))];
    [right, bottom] = [Math.max(right, Math.ceil(x + width)), Math.max(bottom, Math.ceil(y + height))];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The area of the window that a part of the picture affects. */
function inWindow({ x, y, width, height }: Rect, matrix: Matrix): Rect {
  const [a, b, c, d, e, f] = matrix;
  const [reach, area] = [isSmooth(matrix) ? 1 : 0, a * d - b * c];
  return around(
    [x - reach - e, x + width + reach - e].flatMap((u) =>
      [y - reach - f, y + height + reach - f].map((v) => {
        return { x: (d * u - c * v) / area, y: (a * v - b * u) / area, width: 0, height: 0 };
      })
    ),
  );
}

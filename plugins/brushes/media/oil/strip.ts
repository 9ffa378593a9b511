// Lays oil paint on the strip of canvas that a tool's edge sweeps in one step. Each pixel is painted once as the edge
// passes, so a stroke costs its area, and no row of dabs can show in it.
import type { Color, PixelArea, PixelBlock } from "nibhost/plugin";
import { noiseAt } from "./noise.ts";
import { measureWeave, weaveAt } from "./weave.ts";

/** What a point of the edge leaves, as offsets into `Edge.points`. */
export const RED = 0, GREEN = 1, BLUE = 2;
/** How deep into the cloth the paint is pressed. At 0 it does not touch, and at 1 it fills every hole. */
export const CONTACT = 3;
/** Canvas pixels. */
export const THICKNESS = 4;
export const POINT_SIZE = 5;

/** The height of the cloth's weave, in canvas pixels. */
const WEAVE_HEIGHT = 0.55;

/** A tool's edge at one moment: a line across the stroke, and the paint that each point of it leaves. */
export interface Edge {
  x: number;
  y: number;
  /** The way that the tool faces, with length 1. */
  aheadX: number;
  aheadY: number;
  /** Half of its length. */
  half: number;
  /** The mean height of the old paint under it. Ridges above that catch more paint, and furrows less. */
  level: number;
  /** From its left end to its right. */
  readonly points: Float32Array;
}

/** How a tool treats the canvas. */
export interface Surface {
  /** The share of the old paint's relief that is left under the new. */
  readonly keeps: number;
  /** How much the weave decides where thin paint catches; the rest is left to patches of this size. */
  readonly weave: number;
  readonly patchSize: number;
}

/** The area that holds the strip between two edges. */
export function areaBetween(from: Edge, to: Edge): PixelArea {
  const reachX = (edge: Edge) => Math.abs(edge.aheadY) * edge.half,
    reachY = (edge: Edge) => Math.abs(edge.aheadX) * edge.half;
  const x = Math.min(from.x - reachX(from), to.x - reachX(to)) - 1;
  const y = Math.min(from.y - reachY(from), to.y - reachY(to)) - 1;
  const right = Math.max(from.x + reachX(from), to.x + reachX(to)) + 1;
  const bottom = Math.max(from.y + reachY(from), to.y + reachY(to)) + 1;
  return { x, y, width: right - x, height: bottom - y };
}

/** Paint on the canvas. Its `a` is how much of the canvas it covers. */
export interface MetPaint extends Color {
  readonly thickness: number;
}

/** The paint that a point of the edge is about to meet. */
export function paintAt(block: PixelBlock, heights: Float32Array, x: number, y: number): MetPaint {
  const column = Math.min(Math.max(Math.floor(x * block.scale) - block.x, 0), block.width - 1);
  const row = Math.min(Math.max(Math.floor(y * block.scale) - block.y, 0), block.height - 1);
  const at = row * block.width + column, { data } = block;
  const a = data[at * 4 + 3], gain = a > 0 ? 1 / a : 0;
  const thickness = Math.max(heights[at], 0) * a;
  return { r: data[at * 4] * gain, g: data[at * 4 + 1] * gain, b: data[at * 4 + 2] * gain, a, thickness };
}

/** Paints the strip between two edges. */
export function paintStrip(
  block: PixelBlock,
  from: Edge,
  to: Edge,
  surface: Surface,
  opacity: number,
): void {
  const { data, width, scale } = block;
  const heights = block.plane("height");
  const [before, after] = [from.points, to.points];
  const last = before.length / POINT_SIZE - 1;
  const { keeps, weave, patchSize } = surface;
  // One output pixel of a small picture holds both threads and holes, so its paint has a softer border.
  const sharpness = Math.min(2 + 1.6 * scale, 8);
  measureWeave(block);
  for (let row = 0; row < block.height; row++) {
    const y = (block.y + row + 0.5) / scale;
    for (let column = 0; column < width; column++) {
      const x = (block.x + column + 0.5) / scale;
      // The pixel is in the strip if it is ahead of one edge and behind the other.
      const past = (x - from.x) * from.aheadX + (y - from.y) * from.aheadY;
      const short = (x - to.x) * to.aheadX + (y - to.y) * to.aheadY;
      if (past > 0 === short > 0) continue;
      const along = past / (past - short);
      const asideFrom = ((y - from.y) * from.aheadX - (x - from.x) * from.aheadY) / from.half;
      const asideTo = ((y - to.y) * to.aheadX - (x - to.x) * to.aheadY) / to.half;
      const place = (asideFrom + (asideTo - asideFrom) * along + 1) / 2 * last;
      if (!(place > 0 && place < last)) continue;

      const point = (place | 0) * POINT_SIZE, right = place - (place | 0);
      const contact = between(before, after, point + CONTACT, right, along);
      if (contact <= 0) continue;
      const level = from.level + (to.level - from.level) * along;
      const at = row * width + column, alpha = data[at * 4 + 3];
      const old = heights[at] * alpha, cloth = weaveAt(column, row) * (0.85 + 0.25 * noiseAt(x / 2.1, y / 2.1));
      const offered = between(before, after, point + THICKNESS, right, along);
      const bare = showsThrough(old + 0.3 * offered);
      const patches = 0.5 + 0.4 * noiseAt(x / patchSize, y / patchSize) +
        0.2 * noiseAt(x * 2.7 / patchSize, y * 2.7 / patchSize);
      const peak = patches + (cloth - patches) * weave * bare + Math.min(Math.max(0.4 * (old - level), -0.3), 0.3);
      const depth = contact - 0.8 * Math.min(Math.max(1 - peak, 0), 1);
      if (depth <= 0) continue;

      const cover = Math.min(depth * sharpness, 1) * opacity;
      const bulge = Math.min(depth * 2.2, 1);
      const thickness = offered * bulge * (2 - bulge);
      // Thin paint lets some of what is under it show, and most of all on the tops of the threads.
      const thin = 1 / (1 + 6 * (thickness + old) * (thickness + old));
      const share = cover * (1 - thin * (0.06 + 0.2 * cloth));
      data[at * 4] += (between(before, after, point + RED, right, along) - data[at * 4]) * share;
      data[at * 4 + 1] += (between(before, after, point + GREEN, right, along) - data[at * 4 + 1]) * share;
      data[at * 4 + 2] += (between(before, after, point + BLUE, right, along) - data[at * 4 + 2]) * share;
      data[at * 4 + 3] += (1 - alpha) * share;
      const under = old + (level - old) * (1 - keeps) * bulge;
      const height = under * (1 - 0.5 * bulge) + thickness +
        WEAVE_HEIGHT * cloth * showsThrough(thickness + 0.5 * old);
      heights[at] = old + (height - old) * cover;
    }
  }
}

/** How much of the weave shows through some thickness of paint. */
function showsThrough(thickness: number): number {
  return 1 / (1 + 5 * thickness * thickness * thickness * thickness);
}

/** A value between two neighbouring points of two edges. */
function between(before: Float32Array, after: Float32Array, at: number, right: number, along: number): number {
  const first = before[at] + (before[at + POINT_SIZE] - before[at]) * right;
  return first + (after[at] + (after[at + POINT_SIZE] - after[at]) * right - first) * along;
}

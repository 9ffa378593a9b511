// The footprint of a wash that fills outlines.
import type { PixelArea } from "nibhost/plugin";
import { smoothstep } from "../_noise.ts";
import { type Point, PolygonRegion } from "../_region.ts";
import { CELL, PATCH } from "./grid.ts";
import { contactDepth, drynessOf, type Footprint, type PixelRun, roughness } from "./lay.ts";
import * as numbers from "./numbers.ts";
import { PaperRow, TEXEL } from "./paper.ts";

const { TOOTH, RIGHT, TEXEL_SIZE } = TEXEL;
const { atLeast, atMost } = numbers;

/** Distances from the outline are measured up to this many canvas pixels. */
const REACH = 12;
/** How far the paint may stray outside the outline. */
const STRAY = 3;
const SIDE = PATCH * CELL + 2;

/** The distance from the outline at each whole position of the present area. It is negative outside. */
const distances = new Float32Array(SIDE * SIDE);

/** Covers the area inside some rings. A ring inside another is a hole. */
export class OutlineFootprint implements Footprint {
  readonly #rings: readonly (readonly Point[])[];
  readonly #region: PolygonRegion;
  readonly #dryness: number;
  readonly #fade: number;
  readonly #shift: number;
  readonly #streaks = new PaperRow();
  #left = 0;
  #top = 0;

  constructor(rings: readonly (readonly Point[])[], { water, fade }: Record<"water" | "fade", number>, shift: number) {
    this.#rings = rings;
    this.#region = new PolygonRegion(rings);
    this.#dryness = drynessOf(water);
    this.#fade = fade;
    this.#shift = shift;
  }

  bounds(): PixelArea {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { x, y } of this.#rings.flat()) {
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
    if (left > right) return { x: 0, y: 0, width: 0, height: 0 };
    return { x: left - STRAY, y: top - STRAY, width: right - left + 2 * STRAY, height: bottom - top + 2 * STRAY };
  }

  enter(area: PixelArea): boolean {
    [this.#left, this.#top] = [area.x, area.y];
    distances.fill(REACH);
    for (const ring of this.#rings) ring.forEach((from, i) => measureEdge(from, ring[(i + 1) % ring.length], area));
    let deepest = -REACH;
    for (let row = 0; row <= area.height; row++) {
      const crossings = this.#region.crossingsAt(area.y + row).sort((a, b) => a - b);
      for (let column = 0, passed = 0, at = row * SIDE; column <= area.width; column++, at++) {
        while (passed < crossings.length && crossings[passed] <= area.x + column) passed++;
        if (passed % 2 === 0) distances[at] = -distances[at];
        deepest = Math.max(deepest, distances[at]);
      }
    }
    return deepest > -STRAY;
  }

  touch(run: PixelRun): void {
    const { x, y, step, count, paper, depths, doses } = run;
    const top = this.#region.levels[0], bottom = this.#region.levels.at(-1)! + 1;
    run.strength = 1 -
      Math.abs(this.#fade) * (this.#fade > 0 ? smoothstep(top, bottom, y) : smoothstep(bottom, top, y));
    // A dry brush skips the paper in streaks, as if it had gone from side to side.
    const streaks = this.#streaks.read(x / 10 + this.#shift, y, step / 10, count);
    const row = y - this.#top | 0, dv = y - this.#top - row;
    for (let n = 0, at = 0; n < count; n++, at += TEXEL_SIZE) {
      const u = x + n * step - this.#left, column = u | 0, du = u - column, i = row * SIDE + column;
      const upper = distances[i] + (distances[i + 1] - distances[i]) * du;
      const lower = distances[i + SIDE] + (distances[i + SIDE + 1] - distances[i + SIDE]) * du;
      const distance = upper + (lower - upper) * dv, outward = 1 - atLeast(distance, 0) / REACH;
      const contact = contactDepth(paper[at + TOOTH], 0.9 * streaks[at + RIGHT], this.#dryness, outward);
      depths[n] = atMost(distance + roughness(paper, at), contact);
      doses[n] = 1;
    }
  }
}

/** Lowers the distances that are near one edge of an outline. */
function measureEdge(from: Point, to: Point, area: PixelArea): void {
  const x0 = from.x - area.x, y0 = from.y - area.y, dx = to.x - from.x, dy = to.y - from.y;
  const left = Math.max(Math.ceil(x0 + Math.min(dx, 0) - REACH), 0);
  const right = Math.min(x0 + Math.max(dx, 0) + REACH, area.width);
  const bottom = Math.min(y0 + Math.max(dy, 0) + REACH, area.height);
  if (left > right) return;
  const perSquare = 1 / (dx * dx + dy * dy + 1e-9);
  for (let y = Math.max(Math.ceil(y0 + Math.min(dy, 0) - REACH), 0); y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const along = Math.min(Math.max(((x - x0) * dx + (y - y0) * dy) * perSquare, 0), 1);
      const awayX = x - x0 - along * dx, awayY = y - y0 - along * dy;
      distances[y * SIDE + x] = Math.min(distances[y * SIDE + x], Math.sqrt(awayX * awayX + awayY * awayY));
    }
  }
}

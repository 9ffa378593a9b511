import { ONE, SLOT_WORDS, TILE } from "../layout.ts";
import { toPoint } from "../mark_checks.ts";
import type { Point } from "../marks.ts";
import { ramp } from "../polygon_coverage.ts";

/** A shape that paint stays inside: closed rings of points in canvas pixels. A ring inside another is a hole. */
export type ClipShape = readonly (readonly Point[])[];

/** A shape to clip to, which can say how much of each pixel of a tile it covers. */
export class Clip {
  /** Its rings, in canvas pixels. */
  readonly rings: readonly (readonly { x: number; y: number }[])[];
  readonly #scale: number;
  /** By the top of a row of tiles: the edges that cross it, each as x0, y0, x1, y1 in output pixels. */
  readonly #edgesByRow = new Map<number, number[]>();

  constructor(shape: ClipShape, scale: number) {
    this.rings = shape.map((ring) => ring.map((point) => toPoint("clip's point", point)));
    this.#scale = scale;
  }

  /** The coverage of each pixel of a tile, 0 to 1 row by row; or whether it is wholly inside, if no edge crosses it. */
  cover(left: number, top: number): Float32Array | boolean {
    const edges = this.#edgesAcross(top);
    if (!edges.length) return false;
    // Each cell holds how much the signed area changes from the pixel on its left.
    const steps = new Float32Array(TILE * TILE);
    for (let at = 0; at < edges.length; at += 4) {
      const x0 = edges[at], y0 = edges[at + 1], x1 = edges[at + 2], y1 = edges[at + 3];
      if (Math.min(x0, x1) >= left + TILE) continue;
      const slope = (x1 - x0) / (y1 - y0);
      const low = Math.max(Math.min(y0, y1) - top, 0);
      const high = Math.min(Math.max(y0, y1) - top, TILE);
      for (let row = Math.floor(low); row < high; row++) {
        const enter = Math.max(low, row);
        const exit = Math.min(high, row + 1);
        const a = x0 - left + (enter + top - y0) * slope;
        const b = x0 - left + (exit + top - y0) * slope;
        addCrossing(steps, row * TILE, Math.min(a, b), Math.max(a, b), Math.sign(y1 - y0) * (exit - enter));
      }
    }
    let least = 1, most = 0;
    for (let start = 0; start < steps.length; start += TILE) {
      // The coverage changes only where an edge crosses.
      for (let at = start, area = 0, covered = 0; at < start + TILE; at++) {
        if (steps[at] !== 0 || at === start) {
          area += steps[at];
          covered = Math.fround(Math.abs(area - 2 * Math.round(area / 2)));
          least = Math.min(least, covered);
          most = Math.max(most, covered);
        }
        steps[at] = covered;
      }
    }
    return least > 0.999 ? true : most < 0.001 ? false : steps;
  }

  #edgesAcross(top: number): number[] {
    let edges = this.#edgesByRow.get(top);
    if (edges) return edges;
    this.#edgesByRow.set(top, edges = []);
    const scale = this.#scale;
    for (const ring of this.rings) {
      for (let i = 0; i < ring.length; i++) {
        const from = ring[i];
        const to = ring[(i + 1) % ring.length];
        const y0 = from.y * scale;
        const y1 = to.y * scale;
        if (y0 === y1 || Math.max(y0, y1) <= top || Math.min(y0, y1) >= top + TILE) continue;
        edges.push(from.x * scale, y0, to.x * scale, y1);
      }
    }
    return edges;
  }
}

/** Writes a tile's coverage to the red channel of a slot. */
export function writeMask(words: Int32Array, slot: number, coverage: Float32Array): void {
  const channels = new Int16Array(words.buffer, slot * 4, SLOT_WORDS * 2);
  for (let at = 0; at < coverage.length; at++) channels[(at & ~7) * 4 + (at & 7)] = coverage[at] * ONE + 0.5;
}

/** Adds an edge that crosses a row between two positions, and falls `height` in it. */
function addCrossing(steps: Float32Array, row: number, from: number, to: number, height: number): void {
  const width = Math.max(to - from, 1e-6);
  let before = 0;
  for (let x = Math.max(Math.floor(from), 0); x < TILE && before < 1; x++) {
    const right = x >= to ? 1 : (ramp(x + 1 - from) - ramp(x + 1 - from - width)) / width;
    steps[row + x] += (right - before) * height;
    before = right;
  }
}

import type { Position } from "./position.ts";

const MAX_LEAF_POINTS = 12;

/**
 * A k-d tree of numbered points, from which the nearest is taken again and again. It is kept in typed arrays, since it
 * may hold millions. Node `n` has the children `2n` and `2n + 1`, which each hold half of its range of the points.
 *
 * Each node knows the extent of the points that are still in it. That keeps a search short where many points lie in one
 * place or on one line. A node is split only when a search first enters it, so no one search takes long.
 */
export class PointTree {
  /** The x and y of each point, in the tree's order. */
  readonly #points: Float64Array;
  /** The number of each point, in the same order. */
  readonly #numbers: Int32Array;
  /** By a point's number. */
  readonly #removed: Uint8Array;
  /** The left, top, right and bottom of each node. */
  readonly #extents: Float64Array;
  readonly #isSplit: Uint8Array;
  /** The state of a search. */
  readonly #query = { x: 0.5, y: 0.5, best: -1, squaredGap: Infinity };

  /** @param points The x and y of each point in turn. The tree takes the array over. */
  constructor(points: Float64Array) {
    const count = points.length / 2;
    let nodes = 2;
    for (let size = count; size > MAX_LEAF_POINTS; size = Math.ceil(size / 2)) nodes *= 2;
    this.#points = points;
    this.#numbers = new Int32Array(count).map((_, i) => i);
    this.#removed = new Uint8Array(count);
    this.#extents = new Float64Array(4 * nodes);
    this.#isSplit = new Uint8Array(nodes);
    this.#fit(1, 0, count);
  }

  remove(number: number): void {
    this.#removed[number] = 1;
  }

  /** The number of the nearest point that has not been removed, or -1. */
  nearest({ x, y }: Position): number {
    const query = this.#query;
    query.x = x, query.y = y, query.best = -1, query.squaredGap = Infinity;
    this.#search(1, 0, this.#numbers.length);
    return query.best;
  }

  /** On its way back, it shrinks the extents that it has passed to the points that are left. */
  #search(node: number, from: number, to: number): void {
    const query = this.#query;
    if (to - from <= MAX_LEAF_POINTS) {
      for (let i = from; i < to; i++) {
        const dx = this.#points[2 * i] - query.x, dy = this.#points[2 * i + 1] - query.y;
        if (dx * dx + dy * dy >= query.squaredGap || this.#removed[this.#numbers[i]]) continue;
        query.best = this.#numbers[i];
        query.squaredGap = dx * dx + dy * dy;
      }
      return this.#fit(node, from, to);
    }
    const middle = (from + to) >> 1, low = 2 * node, high = low + 1;
    if (!this.#isSplit[node]) this.#split(node, from, middle, to);
    const lowGap = this.#squaredGap(low), highGap = this.#squaredGap(high);
    if (lowGap <= highGap && lowGap < query.squaredGap) this.#search(low, from, middle);
    if (highGap < query.squaredGap) this.#search(high, middle, to);
    if (lowGap > highGap && lowGap < query.squaredGap) this.#search(low, from, middle);
    const extents = this.#extents;
    for (let axis = 0; axis < 2; axis++) {
      extents[4 * node + axis] = Math.min(extents[4 * low + axis], extents[4 * high + axis]);
      extents[4 * node + axis + 2] = Math.max(extents[4 * low + axis + 2], extents[4 * high + axis + 2]);
    }
  }

  /** It is Infinity for a node with no points left. */
  #squaredGap(node: number): number {
    const extents = this.#extents, { x, y } = this.#query;
    const dx = Math.max(extents[4 * node] - x, x - extents[4 * node + 2], 0);
    const dy = Math.max(extents[4 * node + 1] - y, y - extents[4 * node + 3], 0);
    return dx * dx + dy * dy;
  }

  #fit(node: number, from: number, to: number): void {
    let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
    for (let i = from; i < to; i++) {
      if (this.#removed[this.#numbers[i]]) continue;
      const x = this.#points[2 * i], y = this.#points[2 * i + 1];
      left = Math.min(left, x), top = Math.min(top, y), right = Math.max(right, x), bottom = Math.max(bottom, y);
    }
    const extents = this.#extents, at = 4 * node;
    extents[at] = left, extents[at + 1] = top, extents[at + 2] = right, extents[at + 3] = bottom;
  }

  /** Moves the lower half of a node's points, along its longer side, before the higher half (Hoare's selection). */
  #split(node: number, from: number, middle: number, to: number): void {
    const points = this.#points, extents = this.#extents, at = 4 * node;
    const axis = extents[at + 2] - extents[at] >= extents[at + 3] - extents[at + 1] ? 0 : 1;
    for (let first = from, last = to - 1, round = 1; first < last; round++) {
      // Drawings are full of patterns, so the pivot comes from a place that follows none.
      const pivot = points[2 * (first + Math.floor(round * 0.6180339887 % 1 * (last - first))) + axis];
      let i = first, j = last;
      while (i <= j) {
        while (points[2 * i + axis] < pivot) i++;
        while (points[2 * j + axis] > pivot) j--;
        if (i <= j) this.#swap(i++, j--);
      }
      if (j < middle) first = i;
      if (middle < i) last = j;
    }
    this.#fit(2 * node, from, middle);
    this.#fit(2 * node + 1, middle, to);
    this.#isSplit[node] = 1;
  }

  #swap(i: number, j: number): void {
    const points = this.#points, numbers = this.#numbers;
    const x = points[2 * i], y = points[2 * i + 1], number = numbers[i];
    points[2 * i] = points[2 * j], points[2 * i + 1] = points[2 * j + 1], numbers[i] = numbers[j];
    points[2 * j] = x, points[2 * j + 1] = y, numbers[j] = number;
  }
}

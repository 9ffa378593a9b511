// The area inside closed outlines (rings), cut into horizontal strips to paint as quads. A ring inside another is a
// hole.

/** Under this pressure the pen is on its way to another ring, such as a hole. */
export const MIN_OUTLINE_PRESSURE = 0.015;

/** A position. */
export interface Point {
  x: number;
  y: number;
}

/** Where an edge enters a strip at its top, and leaves it at its bottom. */
type Crossing = [top: number, bottom: number];

/** The area inside some rings. */
export class PolygonRegion {
  /** The heights of all corners, from the top down. Between two, every edge is straight. */
  readonly levels: number[];
  /** The edges that cross each strip, from left to right. */
  readonly #crossings: Crossing[][];

  constructor(rings: readonly (readonly Point[])[]) {
    const levels = this.levels = [...new Set(rings.flat().map(({ y }) => y))].sort((a, b) => a - b);
    this.#crossings = levels.map(() => []);
    for (const ring of rings) {
      ring.forEach((from, i) => {
        const to = ring[(i + 1) % ring.length];
        const xAt = (y: number) => from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
        for (let strip = this.#stripAt(Math.min(from.y, to.y)); levels[strip] < Math.max(from.y, to.y); strip++) {
          this.#crossings[strip].push([xAt(levels[strip]), xAt(levels[strip + 1])]);
        }
      });
    }
    for (const row of this.#crossings) row.sort((a, b) => a[0] + a[1] - b[0] - b[1]);
  }

  /** Whether a position is inside. */
  contains(x: number, y: number): boolean {
    const strip = this.#stripAt(y);
    const share = (y - this.levels[strip]) / (this.levels[strip + 1] - this.levels[strip]);
    if (!(share >= 0)) return false;
    let isInside = false;
    for (const edge of this.#crossings[strip]) if (edge[0] + (edge[1] - edge[0]) * share > x) isInside = !isInside;
    return isInside;
  }

  /** Where the edges cross a horizontal line. */
  crossingsAt(y: number): number[] {
    const strip = this.#stripAt(y);
    const share = (y - this.levels[strip]) / (this.levels[strip + 1] - this.levels[strip]);
    return share >= 0 ? this.#crossings[strip].map(([top, end]) => top + (end - top) * share) : [];
  }

  /** The corners of quads that cover it exactly, each from its top left. */
  quads(): [x: number, y: number][][] {
    const quads: [number, number][][] = [];
    this.#crossings.forEach((row, strip) => {
      const top = this.levels[strip], bottom = this.levels[strip + 1];
      for (let i = 0; i < row.length; i += 2) {
        quads.push([[row[i][0], top], [row[i + 1][0], top], [row[i + 1][1], bottom], [row[i][1], bottom]]);
      }
    });
    return quads;
  }

  #stripAt(y: number): number {
    let low = 0, high = this.levels.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.levels[middle] <= y) low = middle;
      else high = middle;
    }
    return low;
  }
}

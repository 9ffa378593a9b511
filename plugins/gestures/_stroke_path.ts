import type { Path } from "./_cloud.ts";

const MAX_POINTS = 2048;

/**
 * Records a stroke's path in bounded memory. Whenever it is full, it drops every other point and records half as often.
 */
export class StrokePath {
  #path: Path = [];
  #stride = 1;
  #count = 0;
  #x = NaN;
  #y = NaN;
  #left = Infinity;
  #top = Infinity;
  #right = -Infinity;
  #bottom = -Infinity;

  /** The recorded points, always including the first and the latest. */
  get path(): Path {
    return [...this.#path, this.#x, this.#y];
  }

  /** The bounding box. */
  get box(): { x: number; y: number; width: number; height: number } {
    return { x: this.#left, y: this.#top, width: this.#right - this.#left, height: this.#bottom - this.#top };
  }

  add(x: number, y: number): void {
    if (x === this.#x && y === this.#y) return;
    this.#x = x;
    this.#y = y;
    this.#left = Math.min(this.#left, x);
    this.#top = Math.min(this.#top, y);
    this.#right = Math.max(this.#right, x);
    this.#bottom = Math.max(this.#bottom, y);
    if (this.#count++ % this.#stride) return;
    if (this.#path.push(x, y) < 2 * MAX_POINTS) return;
    this.#path = this.#path.filter((_, index) => index % 4 < 2);
    this.#stride *= 2;
  }
}

/** The bounding box of one or more strokes. */
export function boxAround(strokes: readonly StrokePath[]): StrokePath["box"] {
  if (strokes.length === 1) return strokes[0].box;
  const corners = new StrokePath();
  for (const { box: { x, y, width, height } } of strokes) {
    corners.add(x, y);
    corners.add(x + width, y + height);
  }
  return corners.box;
}

import { distance, type Position } from "./position.ts";

/** How much a cell's key grows from one column to the next. */
const COLUMN_STEP = 32749;

/** Positions sorted into square cells, to find quickly whether any is near another. */
export class PointGrid {
  readonly #cells = new Map<number, Position[]>();

  constructor(readonly cellSize: number) {}

  add(point: Position): void {
    const key = this.#cellOf(point.x) * COLUMN_STEP + this.#cellOf(point.y);
    if (!this.#cells.get(key)?.push(point)) this.#cells.set(key, [point]);
  }

  /** Whether any position is nearer than `reach`, which is at most a cell's size. */
  isNear(point: Position, reach: number): boolean {
    const left = this.#cellOf(point.x - reach), right = this.#cellOf(point.x + reach);
    const top = this.#cellOf(point.y - reach), bottom = this.#cellOf(point.y + reach);
    for (let across = 0; across <= right - left; across++) {
      for (let down = 0; down <= bottom - top; down++) {
        const cell = this.#cells.get((left + across) * COLUMN_STEP + top + down);
        if (cell) { for (const other of cell) if (distance(point, other) < reach) return true; }
      }
    }
    return false;
  }

  #cellOf(coordinate: number): number {
    return Math.floor(coordinate / this.cellSize);
  }
}

import { distance, type Position } from "./position.ts";

/** Positions sorted into square cells, to find quickly whether any is near another. */
export class PointGrid {
  readonly #cells = new Map<number, Position[]>();

  constructor(readonly cellSize: number) {}

  add(point: Position): void {
    const key = this.#key(point, 0, 0);
    if (!this.#cells.get(key)?.push(point)) this.#cells.set(key, [point]);
  }

  /** Whether any position is nearer than `reach`, which is at most a cell's size. */
  isNear(point: Position, reach: number): boolean {
    for (let i = 0; i < 9; i++) {
      const cell = this.#cells.get(this.#key(point, i % 3 - 1, Math.floor(i / 3) - 1));
      if (cell?.some((other) => distance(point, other) < reach)) return true;
    }
    return false;
  }

  #key({ x, y }: Position, right: number, down: number): number {
    return (Math.floor(x / this.cellSize) + right) * 32749 + Math.floor(y / this.cellSize) + down;
  }
}

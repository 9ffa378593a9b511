import { TILE } from "./layout.ts";
import type { Marks } from "./marks.ts";
import type { Rect } from "./tiles/grid.ts";
import { HEIGHT } from "./tiles/planes.ts";
import type { TileStore } from "./tiles/store.ts";

/** Floats in a row of a tile's heights, with one of its neighbours' at each end. */
const STRIDE = TILE + 2;

/** Shades paint by the slopes of its layer's `height` plane. */
export class Relief {
  // Two working slots, made when they are first needed:
  #heights = 0;
  #lit = 0;

  constructor(readonly store: TileStore, readonly scale: number) {}

  /** A slot with a tile's paint lit, which is valid until the next call; or the same slot, if the tile is level. */
  light(slot: number, layer: number, place: number): number {
    const { planes, grid, engine: { heap, kernel, blank } } = this.store;
    const plane = slot !== blank && planes.find(layer, HEIGHT);
    if (!plane || ![place, ...grid.neighbors(place)].some((near) => planes.has(plane.first + near))) return slot;
    this.#heights ||= heap.allocateClear();
    this.#lit ||= heap.allocate();

    const { x, y, width, height } = grid.rect(place);
    /** Copies heights from the picture to a column and row of the bordered tile. The picture's edge is repeated. */
    const copy = (column: number, row: number, columns: number, rows: number) => {
      const left = Math.min(Math.max(x + column, grid.left(0)), grid.right - 1);
      const top = Math.min(Math.max(y + row, grid.top(0)), grid.bottom - 1);
      const source = planes.read(plane.first + grid.at(left, top));
      const [x0, y0] = [left & (TILE - 1), top & (TILE - 1)];
      kernel.readPlane(
        source,
        x0,
        y0,
        x0 + columns,
        y0 + rows,
        this.#heights + (row + 1) * STRIDE + column + 1,
        STRIDE,
      );
    };
    copy(0, 0, width, height);
    for (const column of [-1, width]) copy(column, 0, 1, height);
    for (const row of [-1, height]) copy(0, row, width, 1);
    kernel.light(this.#lit, slot, this.#heights, this.scale);
    return this.#lit;
  }

  dispose(): void {
    for (const slot of [this.#heights, this.#lit]) if (slot) this.store.engine.heap.free(slot);
  }
}

/** Takes the relief away where an eraser has left no paint in an area, so that it does not show under later paint. */
export function levelErased(out: Marks, { grid, planes }: TileStore, layer: number, area: Rect, scale: number): void {
  const plane = planes.find(layer, HEIGHT);
  for (const place of plane ? grid.under(area.x, area.y, area.x + area.width, area.y + area.height) : []) {
    if (!planes.has(plane!.first + place)) continue;
    const tile = { x: grid.left(place) / scale, y: grid.top(place) / scale, width: TILE / scale, height: TILE / scale };
    out.pixels(tile, (block) => {
      const [data, heights] = [block.data, block.plane(HEIGHT)];
      for (let i = 0; i < heights.length; i++) if (data[i * 4 + 3] < 0.01) heights[i] = 0;
    });
  }
}

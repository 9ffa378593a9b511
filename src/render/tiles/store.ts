import type { Engine } from "../cpu/engine.ts";
import { SLOT_WORDS } from "../layout.ts";
import { ChangeLog } from "./changes.ts";
import type { Grid } from "./grid.ts";
import { PlaneStore } from "./planes.ts";

/** A copy of one tile's pixels. Only the store that made it looks inside. */
export interface TileSnapshot {
  /** The slot with the copy, or 0 for a tile that was never painted. */
  readonly slot: number;
}

const EMPTY: TileSnapshot = { slot: 0 };

/**
 * The pixels of a picture, tile by tile and layer by layer. It alone keeps their addresses: `read` and `write` lend one
 * for a single operation or batch, and the borrower must not keep it. Marks that are still queued are not in it.
 */
export class TileStore {
  /** Which parts of the picture have changed. Whoever changes a tile notes it here. */
  readonly changes: ChangeLog;
  /** The numbers that `block.plane` keeps beside the pixels. */
  readonly planes: PlaneStore;
  /** Each tile's slot in the heap, or 0 if it was never painted. */
  #slots: Int32Array;

  constructor(readonly engine: Engine, readonly grid: Grid) {
    this.#slots = new Int32Array(grid.count);
    this.changes = new ChangeLog(grid);
    this.planes = new PlaneStore(engine, grid, this.changes);
  }

  /** How many tiles there are, in all layers. */
  get count(): number {
    return this.#slots.length;
  }

  /** Makes room for the tiles of one more layer. */
  addLayer(): void {
    this.#slots = extended(this.#slots, this.grid.count);
  }

  /** Whether a tile has been painted. */
  has(tile: number): boolean {
    return this.#slots[tile] !== 0;
  }

  /** The slot of a tile, to be read only. Tiles that were never painted all give the engine's blank slot. */
  read(tile: number): number {
    return this.#slots[tile] || this.engine.blank;
  }

  /** The slot of a tile, to be painted on. It is made, transparent, if the tile has none. */
  write(tile: number): number {
    return this.#slots[tile] ||= this.engine.heap.allocateClear();
  }

  /** Replaces a tile's pixels with a copy of some bytes, or makes it blank. No marks may be queued for the tile. */
  load(tile: number, bytes: Uint8Array | undefined): void {
    if (!bytes) return this.restore(tile, EMPTY);
    const { heap } = this.engine;
    heap.bytes(this.#slots[tile] ||= heap.allocate(), SLOT_WORDS).set(bytes);
    this.changes.note(tile % this.grid.count);
  }

  /**
   * Makes a snapshot of a tile. Each one must be given back, to `restore` or `discard`.
   *
   * @param copy Copies the tile into a slot, now or in its turn among the queued marks. A blank tile needs no copy.
   */
  snapshot(tile: number, copy: (slot: number) => void): TileSnapshot {
    if (!this.#slots[tile]) return EMPTY;
    const slot = this.engine.heap.allocate();
    copy(slot);
    return { slot };
  }

  /** Makes a tile what it was at a snapshot, which is used up. No marks may be queued for the tile. */
  restore(tile: number, snapshot: TileSnapshot): void {
    if (this.#slots[tile]) this.engine.heap.free(this.#slots[tile]);
    this.#slots[tile] = snapshot.slot;
    this.changes.note(tile % this.grid.count);
  }

  /** Gives up a snapshot. `free` is given its slot, which a queued copy may not have filled yet. */
  discard(snapshot: TileSnapshot, free: (slot: number) => void): void {
    if (snapshot.slot) free(snapshot.slot);
  }

  /** Makes every tile transparent. No marks may be queued. */
  clear(): void {
    for (const slot of this.#slots) if (slot) this.engine.heap.free(slot);
    this.#slots.fill(0);
    this.planes.clear();
    this.changes.noteAll();
  }
}

/** A copy of an array, with some zeros after it. */
export function extended<T extends Int32Array | Float64Array>(array: T, more: number): T {
  const longer = new (array.constructor as new (length: number) => T)(array.length + more);
  longer.set(array);
  return longer;
}

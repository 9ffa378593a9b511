import type { Engine } from "../cpu/engine.ts";
import { SLOT_WORDS } from "../layout.ts";
import { ChangeLog } from "./changes.ts";
import type { Grid } from "./grid.ts";
import { TileBuffer, type TileMemory } from "./memory.ts";
import { PlaneStore } from "./planes.ts";

/** A copy of one tile's pixels. Only the store that made it looks inside. */
export interface TileSnapshot {
  /** Absent for a tile that was never painted. */
  readonly buffer?: TileBuffer;
}

const EMPTY: TileSnapshot = {};

/**
 * The pixels of a picture, tile by tile and layer by layer. `read` and `write` lend a tile's address for as long as
 * `TileMemory` says, and the borrower must not keep it. Marks that are still queued are not in it.
 */
export class TileStore {
  /** Which parts of the picture have changed. Whoever changes a tile notes it here. */
  readonly changes: ChangeLog;
  /** The numbers that `block.plane` keeps beside the pixels. */
  readonly planes: PlaneStore;
  /** By tile. One that was never painted has none. */
  #buffers: (TileBuffer | undefined)[] = [];

  constructor(readonly engine: Engine, readonly grid: Grid, readonly memory: TileMemory) {
    this.addLayer();
    this.changes = new ChangeLog(grid);
    this.planes = new PlaneStore(engine, grid, this.changes, memory);
  }

  /** How many tiles there are, in all layers. */
  get count(): number {
    return this.#buffers.length;
  }

  /** Makes room for the tiles of one more layer. */
  addLayer(): void {
    this.#buffers = this.#buffers.concat(new Array(this.grid.count).fill(undefined));
  }

  /** Whether a tile has been painted. */
  has(tile: number): boolean {
    return this.#buffers[tile] !== undefined;
  }

  /** Whether a tile has a slot of its own, so that `write` would take no more memory. */
  isUnpacked(tile: number): boolean {
    return Boolean(this.#buffers[tile]?.slot);
  }

  /** The slot of a tile, to be read only. Tiles that were never painted all give the engine's blank slot. */
  read(tile: number): number {
    const buffer = this.#buffers[tile];
    return buffer === undefined ? this.engine.blank : this.memory.read(buffer);
  }

  /** The slot of a tile, to be painted on. It is made, transparent, if the tile has none. */
  write(tile: number): number {
    return this.memory.write(this.#buffers[tile] ??= new TileBuffer());
  }

  /** Replaces a tile's pixels with a copy of some bytes, or makes it blank. No marks may be queued for the tile. */
  load(tile: number, bytes: Uint8Array | undefined): void {
    if (!bytes) return this.restore(tile, EMPTY);
    this.memory.makeRoom();
    this.engine.heap.bytes(this.memory.overwrite(this.#buffers[tile] ??= new TileBuffer()), SLOT_WORDS).set(bytes);
    this.changes.note(tile % this.grid.count);
  }

  /**
   * Makes a snapshot of a tile. Each one must be given back, to `restore` or `discard`.
   *
   * @param copy Copies the tile into a slot, now or in its turn among the queued marks. A blank tile needs no copy.
   */
  snapshot(tile: number, copy: (slot: number) => void): TileSnapshot {
    if (!this.has(tile)) return EMPTY;
    const buffer = new TileBuffer();
    copy(this.memory.overwrite(buffer));
    return { buffer };
  }

  /** Makes a tile what it was at a snapshot, which is used up. No marks may be queued for the tile. */
  restore(tile: number, snapshot: TileSnapshot): void {
    const old = this.#buffers[tile];
    if (old) this.memory.free(old);
    this.#buffers[tile] = snapshot.buffer;
    this.changes.note(tile % this.grid.count);
  }

  /** Gives up a snapshot. `free` is given its buffer, which a queued copy may not have filled yet. */
  discard(snapshot: TileSnapshot, free: (buffer: TileBuffer) => void): void {
    if (snapshot.buffer) free(snapshot.buffer);
  }

  /** Makes every tile transparent. No marks may be queued. */
  clear(): void {
    for (const buffer of this.#buffers) if (buffer) this.memory.free(buffer);
    this.#buffers.fill(undefined);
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

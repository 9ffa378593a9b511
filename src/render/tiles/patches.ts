import { SLOT_WORDS } from "../layout.ts";
import type { Binner } from "./binner.ts";
import { TileBuffer, type TileMemory } from "./memory.ts";
import { PLANE_WORDS } from "./planes.ts";

/** What one stroke's blocks did to one tile. The kernel's `block.as` says how its buffer shows which pixels changed. */
export interface Patch {
  readonly stroke: number;
  /** A tile of the pixels, or of a plane. */
  readonly tile: number;
  readonly isPlane: boolean;
  readonly buffer: TileBuffer;
  /** How many marks the history had taken when the patch was closed. It is painted before the next one. */
  position: number;
}

/**
 * The changes that `out.pixels` made in one epoch. A brush's function cannot be run again for an undo, so its results are
 * kept. While a patch is open it only notes which pixels have changed, however many blocks change them; their values are
 * copied when it closes, which is before another step paints on its tile.
 */
export class PatchLog {
  /** In the order of painting. */
  readonly closed: Patch[] = [];
  /** The open patches by tile. A plane's tile has the key `~tile`, which is negative. */
  readonly #open = new Map<number, Patch[]>();
  /** Snapshots of the planes' tiles from before the epoch. */
  readonly #savedPlanes = new Map<number, TileBuffer | undefined>();
  readonly #memory: TileMemory;
  #words = 0;

  constructor(readonly binner: Binner) {
    this.#memory = binner.queue.store.memory;
  }

  get hasOpen(): boolean {
    return this.#open.size > 0;
  }

  /** The memory that it holds. */
  get bytes(): number {
    return this.#words * 4;
  }

  /** The slot of a stroke's open patch on a tile that is about to change. */
  open(stroke: number, tile: number, isPlane: boolean): number {
    this.#memory.makeRoom();
    const key = isPlane ? ~tile : tile;
    const open = this.#open.get(key) ?? [];
    for (const patch of open) if (patch.stroke === stroke) return this.#memory.write(patch.buffer);
    if (isPlane) this.#savePlane(tile);
    const buffer = this.#allocate(isPlane);
    this.#open.set(key, [...open, { stroke, tile, isPlane, buffer, position: 0 }]);
    return this.#memory.write(buffer);
  }

  /** Closes the patches on a tile that a stroke is about to change, but for those that are `together` with it. */
  closeOthers(tile: number, isPlane: boolean, position: number, together: (stroke: number) => boolean): void {
    this.#closeAt(isPlane ? ~tile : tile, position, together);
  }

  /** As `closeOthers`, on every tile. */
  closeAll(position: number, together: (stroke: number) => boolean = () => false): void {
    for (const key of this.#open.keys()) this.#closeAt(key, position, together);
  }

  /** Adds a closed patch, given the words of its buffer. */
  add(patch: Omit<Patch, "buffer">, words: Int32Array): void {
    this.#memory.makeRoom();
    const buffer = this.#allocate(patch.isPlane);
    this.binner.queue.engine.heap.i32.set(words, buffer.slot);
    this.closed.push({ ...patch, buffer });
  }

  /** A copy of the words of a closed patch. */
  wordsOf({ buffer }: Patch): Int32Array {
    const slot = this.#memory.read(buffer);
    return this.binner.queue.engine.heap.i32.slice(slot, slot + buffer.words);
  }

  /** Makes a plane's tile what it was before the epoch, if the epoch changed it. */
  restorePlane(tile: number): void {
    if (!this.#savedPlanes.has(tile)) return;
    const snapshot = this.#savedPlanes.get(tile);
    this.binner.queue.store.planes.restore(tile, snapshot);
    this.#savedPlanes.delete(tile);
    if (snapshot) this.#words -= PLANE_WORDS;
  }

  /** Paints a closed patch again. */
  apply({ tile, isPlane, buffer }: Patch): void {
    const { engine, store } = this.binner.queue;
    this.#memory.makeRoom();
    if (isPlane) this.#savePlane(tile);
    const target = isPlane ? store.planes.write(tile) : this.binner.edit(tile);
    const slot = this.#memory.read(buffer);
    engine.kernel.copyPatched(target, slot, slot, isPlane);
  }

  dispose(): void {
    for (const { buffer } of [...this.closed, ...[...this.#open.values()].flat()]) this.#memory.free(buffer);
    for (const snapshot of this.#savedPlanes.values()) this.binner.queue.store.planes.discard(snapshot);
  }

  #closeAt(key: number, position: number, together: (stroke: number) => boolean): void {
    const open = this.#open.get(key);
    if (!open || open.every(({ stroke }) => together(stroke))) return;
    for (const patch of open) this.#close(patch, position);
    this.#open.delete(key);
  }

  #close(patch: Patch, position: number): void {
    const { queue } = this.binner;
    const { tile, isPlane, buffer } = patch;
    this.#memory.makeRoom();
    if (!isPlane) queue.paintTileNow(tile);
    const slot = this.#memory.write(buffer);
    queue.engine.kernel.copyPatched(slot, (isPlane ? queue.store.planes : queue.store).read(tile), slot, isPlane);
    patch.position = position;
    this.closed.push(patch);
  }

  #savePlane(tile: number): void {
    if (this.#savedPlanes.has(tile)) return;
    const snapshot = this.binner.queue.store.planes.snapshot(tile);
    this.#savedPlanes.set(tile, snapshot);
    if (snapshot) this.#words += PLANE_WORDS;
  }

  /** The buffer of a patch in which nothing has changed. */
  #allocate(isPlane: boolean): TileBuffer {
    const buffer = new TileBuffer(isPlane ? PLANE_WORDS : SLOT_WORDS);
    this.binner.queue.engine.kernel.fillWords(this.#memory.overwrite(buffer), buffer.words, -1);
    this.#words += buffer.words;
    return buffer;
  }
}

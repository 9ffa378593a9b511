import type { Engine } from "../cpu/engine.ts";
import { SLOT_WORDS } from "../layout.ts";
import { type PackedTile, PackedTiles, ZEROS } from "./packed_tiles.ts";

/**
 * The contents of one tile: of a layer, a wash, a seam, a mask, a plane, a snapshot or a patch. It starts as zeros. Only
 * its `TileMemory` changes its fields.
 */
export class TileBuffer {
  /** Its address, or 0 while it is packed. */
  slot = 0;
  packed: PackedTile | undefined = ZEROS;
  /** Whether it has been written since `makeRoom` last looked at it. */
  isRecent = false;

  /** @param words A slot, or half of one. */
  constructor(readonly words: number = SLOT_WORDS) {}
}

/** The default budget, in megabytes. */
export const DEFAULT_TILE_MEMORY = 1024;
/** The heap ends at 4 GB, and holds more than tiles. */
const MAX_BUDGET_WORDS = 3 * 2 ** 30 / 4;
/** What may be written after one `makeRoom`: a tile, with its snapshot, wash, seam and mask. */
const STEP_WORDS = 5 * SLOT_WORDS;
/** The most that is packed at once. It takes a few milliseconds. */
const MAX_FREED_WORDS = 512 * SLOT_WORDS;
/** How many packed tiles are kept unpacked for reading. */
const READ_SLOTS = 16;

/**
 * Keeps a picture's tiles within a budget. An address from `write` is valid until the next `makeRoom`, which paints or
 * defers all queued marks and then packs the tiles that have been idle longest. So every loop that writes tiles calls `makeRoom`
 * for each, at a point where it holds no address.
 */
export class TileMemory {
  /** For each queue that has addresses of these tiles, a function that makes it stop using them. */
  readonly borrowers: Set<() => void> = new Set();
  /** The error after which some paint may be missing, if there has been one. */
  failure: unknown;
  readonly #engine: Engine;
  readonly #budget: number;
  readonly #packed: PackedTiles;
  /** The buffers that have a slot, oldest first, and their words. */
  readonly #unpacked = new Set<TileBuffer>();
  #words = 0;
  /** The slots that hold copies of packed buffers, least recently read first. */
  readonly #readCopies = new Map<TileBuffer, number>();

  /** @param budget In bytes. */
  constructor(engine: Engine, budget: number) {
    this.#engine = engine;
    this.#budget = Math.min(budget / 4, MAX_BUDGET_WORDS);
    this.#packed = new PackedTiles(engine, this.#budget);
  }

  /** The memory that tiles hold now. */
  get bytes(): number {
    return (this.#words + this.#packed.words) * 4;
  }

  /** Whether `makeRoom` would have to pack some tiles. */
  get isFull(): boolean {
    return this.#isOver(STEP_WORDS);
  }

  /** The buffers that are not packed, by their addresses. */
  buffersBySlot(): Map<number, TileBuffer> {
    const buffers = new Map<number, TileBuffer>();
    for (const buffer of this.#unpacked) buffers.set(buffer.slot, buffer);
    return buffers;
  }

  /** An address to read a buffer at. It is valid until `makeRoom`, or until fifteen other buffers have been read. */
  read(buffer: TileBuffer): number {
    return buffer.slot || this.#readPacked(buffer);
  }

  /** The address of a buffer that is about to change. */
  write(buffer: TileBuffer): number {
    buffer.isRecent = true;
    return buffer.slot || this.#unpack(buffer, true);
  }

  /** As `write`, for a caller who sets every word. */
  overwrite(buffer: TileBuffer): number {
    return buffer.slot || this.#unpack(buffer, false);
  }

  /** Gives up a buffer. No queued mark may have its address. */
  free(buffer: TileBuffer): void {
    if (buffer.slot) this.#takeSlot(buffer);
    else this.#dropPacked(buffer);
  }

  /** Makes sure that a few more tiles fit the budget. Throws a `MemoryLimitError` if they cannot be made to. */
  makeRoom(): void {
    if (this.isFull) this.#packIdle();
  }

  /** Gives back the memory and the file of the packed tiles. Every buffer must have been freed. */
  dispose(): void {
    this.#packed.clear();
  }

  #isOver(wanted: number): boolean {
    return this.#words + this.#packed.words + wanted > this.#budget;
  }

  #packIdle(): void {
    const wanted = STEP_WORDS + Math.min(this.#budget / 8, MAX_FREED_WORDS);
    try {
      for (const release of this.borrowers) release();
      // A buffer that has been written lately goes to the end of the set, where this loop may come to it again.
      for (const buffer of this.#unpacked) {
        if (!this.#isOver(wanted)) return;
        if (buffer.isRecent) {
          buffer.isRecent = false;
          this.#unpacked.delete(buffer);
          this.#unpacked.add(buffer);
        } else {
          buffer.packed = this.#packed.pack(buffer.slot, buffer.words);
          this.#takeSlot(buffer);
        }
      }
    } catch (error) {
      throw this.failure = error;
    }
  }

  #unpack(buffer: TileBuffer, keepsContents: boolean): number {
    const { heap } = this.#engine;
    try {
      const slot = buffer.words < SLOT_WORDS ? heap.allocateHalf() : heap.allocate();
      if (keepsContents) this.#packed.unpack(buffer.packed!, slot, buffer.words);
      this.#dropPacked(buffer);
      this.#unpacked.add(buffer);
      this.#words += buffer.words;
      return buffer.slot = slot;
    } catch (error) {
      throw this.failure = error;
    }
  }

  #readPacked(buffer: TileBuffer): number {
    const copies = this.#readCopies;
    let slot = copies.get(buffer);
    if (slot) copies.delete(buffer);
    else {
      if (copies.size === READ_SLOTS) this.#dropCopy(copies.keys().next().value!);
      this.#packed.unpack(buffer.packed!, slot = this.#engine.heap.allocate(), buffer.words);
    }
    copies.set(buffer, slot);
    return slot;
  }

  #takeSlot(buffer: TileBuffer): void {
    const { heap } = this.#engine;
    if (buffer.words < SLOT_WORDS) heap.freeHalf(buffer.slot);
    else heap.free(buffer.slot);
    this.#unpacked.delete(buffer);
    this.#words -= buffer.words;
    buffer.slot = 0;
  }

  #dropPacked(buffer: TileBuffer): void {
    this.#dropCopy(buffer);
    if (buffer.packed) this.#packed.free(buffer.packed);
    buffer.packed = undefined;
  }

  #dropCopy(buffer: TileBuffer): void {
    const slot = this.#readCopies.get(buffer);
    if (!slot) return;
    this.#engine.heap.free(slot);
    this.#readCopies.delete(buffer);
  }
}

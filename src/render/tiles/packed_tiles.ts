import { describeFileError, systemMessage } from "../../environment/file_errors.ts";
import { environment, type TemporaryFile } from "../../environment/mod.ts";
import type { Engine } from "../cpu/engine.ts";
import { MemoryLimitError } from "../errors.ts";
import { SLOT_WORDS } from "../layout.ts";

/** The contents of a tile that has no slot. */
export type PackedTile =
  | { readonly kind: "uniform"; readonly words: readonly [number, number, number, number] }
  | { readonly kind: "cells"; readonly first: number }
  | { readonly kind: "file"; readonly position: number; readonly length: number };

/** A tile that is all zero. */
export const ZEROS: PackedTile = { kind: "uniform", words: [0, 0, 0, 0] };

/** In memory, a packed tile is a chain of cells. Each has the address of the next, and then some of the tile's words. */
const CELL_WORDS = 256;
const CELL_HEAD = 4;
const CELL_DATA = CELL_WORDS - CELL_HEAD;
/** The room for each tile in the file. It holds one that packing has made longer; what is not written takes no disk. */
const EXTENT_BYTES = SLOT_WORDS * 4 + 4096;

/** Keeps the tiles that have no slot: as one value if they are uniform, or packed in the heap, or in a temporary file. */
export class PackedTiles {
  readonly #engine: Engine;
  readonly #budget: number;
  /** Where a tile is packed and unpacked. */
  #workspace = 0;
  #cellSlots: number[] = [];
  #freeCells: number[] = [];
  #file: TemporaryFile | undefined;
  #fileEnd = 0;
  #freeExtents: number[] = [];

  /** @param budget The words that tiles may hold, packed or not. */
  constructor(engine: Engine, budget: number) {
    this.#engine = engine;
    this.#budget = budget;
  }

  /** The words that it holds in the heap. */
  get words(): number {
    return this.#cellSlots.length * SLOT_WORDS;
  }

  /** Stores a copy of a slot, or of half of one. Throws a `MemoryLimitError` if there is nowhere to put it. */
  pack(slot: number, words: number): PackedTile {
    const { heap, kernel } = this.#engine;
    if (kernel.isUniform(slot, words)) {
      const { i32 } = heap;
      return { kind: "uniform", words: [i32[slot], i32[slot + 4], i32[slot + 8], i32[slot + 12]] };
    }
    const length = kernel.compress(this.#workspace ||= heap.allocate(2 * SLOT_WORDS), slot, words);
    const hasFile = environment.files.openTemporary !== undefined;
    // The rest of the budget is for the tiles that are being painted.
    const room = this.#budget * (hasFile ? 0.25 : 0.75) - this.words + this.#freeCells.length * CELL_DATA;
    if (length <= room && (length <= words / 2 || !hasFile)) return this.#toCells(length);
    if (hasFile) return this.#toFile(length);
    throw new MemoryLimitError(
      `The picture needs more than its tileMemory of ${this.#megabytes} MB, even when packed, and a page has no ` +
        "temporary file for the rest; raise tileMemory, or lower the size or the scale",
    );
  }

  /** Writes a tile to a slot, or to half of one. */
  unpack(tile: PackedTile, slot: number, words: number): void {
    const { heap, kernel } = this.#engine;
    if (tile.kind === "uniform") return kernel.fillUniform(slot, words, ...tile.words);
    if (tile.kind === "file") {
      try {
        this.#file!.read(heap.bytes(this.#workspace, tile.length), tile.position);
      } catch (cause) {
        const message = `Cannot read the picture's tiles back from their temporary file: ${describeFileError(cause)}`;
        throw new MemoryLimitError(message, { cause });
      }
    } else {
      for (let cell = tile.first, to = this.#workspace; cell; cell = heap.i32[cell], to += CELL_DATA) {
        kernel.copyWords(to, cell + CELL_HEAD, CELL_DATA);
      }
    }
    kernel.decompress(slot, this.#workspace, words);
  }

  free(tile: PackedTile): void {
    if (tile.kind === "file") this.#freeExtents.push(tile.position);
    if (tile.kind !== "cells") return;
    for (let cell = tile.first; cell; cell = this.#engine.heap.i32[cell]) this.#freeCells.push(cell);
  }

  /** Gives back its memory and its file. Every tile must have been freed. */
  clear(): void {
    for (const block of [...this.#cellSlots, this.#workspace]) if (block) this.#engine.heap.free(block);
    this.#file?.close();
    this.#file = undefined;
    [this.#cellSlots, this.#freeCells, this.#freeExtents] = [[], [], []];
    this.#workspace = this.#fileEnd = 0;
  }

  get #megabytes(): number {
    return this.#budget * 4 / 2 ** 20;
  }

  #toCells(length: number): PackedTile {
    const { heap, kernel } = this.#engine;
    const count = Math.ceil(length / CELL_DATA);
    while (this.#freeCells.length < count) {
      const slot = heap.allocate();
      this.#cellSlots.push(slot);
      for (let cell = slot; cell < slot + SLOT_WORDS; cell += CELL_WORDS) this.#freeCells.push(cell);
    }
    let first = 0;
    for (let i = count - 1; i >= 0; i--) {
      const cell = this.#freeCells.pop()!;
      kernel.copyWords(cell + CELL_HEAD, this.#workspace + i * CELL_DATA, CELL_DATA);
      heap.i32[cell] = first;
      first = cell;
    }
    return { kind: "cells", first };
  }

  #toFile(length: number): PackedTile {
    const position = this.#freeExtents.at(-1) ?? this.#fileEnd;
    try {
      this.#file ??= environment.files.openTemporary!();
      this.#file.write(this.#engine.heap.bytes(this.#workspace, length), position);
    } catch (cause) {
      const why = (systemMessage(cause) ?? describeFileError(cause)).replace(/^./, (letter) => letter.toLowerCase());
      throw new MemoryLimitError(
        `The picture needs more than its tile memory of ${this.#megabytes} MB, and the rest cannot go to a temporary ` +
          `file: ${why}; set TMPDIR to a folder with more room, or raise --tile-memory (the option tileMemory)`,
        { cause },
      );
    }
    if (this.#freeExtents.pop() === undefined) this.#fileEnd += EXTENT_BYTES;
    return { kind: "file", position, length };
  }
}

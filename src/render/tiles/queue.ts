import type { Engine } from "../cpu/engine.ts";
import {
  BIN_CLIP,
  BIN_HEAD,
  BIN_SEAM,
  BIN_SLOT,
  BIN_STAMP,
  BIN_WASH,
  BIN_WORDS,
  BIN_WORK,
  BINS_BOTTOM,
  BINS_COLUMNS,
  BINS_COUNT,
  BINS_ENTRIES,
  BINS_ENTRIES_END,
  BINS_LEAD,
  BINS_NEXT_ENTRY,
  BINS_RIGHT,
  BINS_STAMP,
  BINS_START,
  BINS_TILES,
  BINS_TOTAL_WORK,
  BINS_WORK,
  SLOT_WORDS,
} from "../layout.ts";
import { DeferredLists } from "./deferred_lists.ts";
import type { Grid } from "./grid.ts";
import type { TileBuffer } from "./memory.ts";
import type { TileStore } from "./store.ts";

/** A way to paint batches other than on the CPU. */
export interface Accelerator {
  /** Whether it should take a batch that paints about `work` pixels on this many tiles. If not, the CPU paints it. */
  wants(work: number, tiles: number): boolean;
  /**
   * Paints a copy of each job's tile. Gives a function that puts the results in the heap, which is not called if the
   * CPU has had to paint the batch meanwhile.
   */
  paint(jobs: readonly number[]): Promise<() => void>;
}

interface Batch {
  /** For each tile: its slot, its first entry, and its left and top. */
  jobs: number[];
  work: number;
  /** Blocks that may be freed once the batch is painted. */
  toFree: (number | TileBuffer)[];
  /** Present while the accelerator has the batch. */
  accelerated?: Promise<void>;
}

/** A batch of about this many pixels keeps workers busy while the next is gathered, and its tiles stay in cache. */
const BATCH_WORK = 6e6;
/** An accelerator can be waited for only in a flush. If this many entries gather without one, the CPU paints them. */
const MAX_WAITING_ENTRIES = 2e6;
const MAX_CPU_ENTRIES = 16384;
/** The accelerator holds a copy of each tile of its batch, so more tiles than this are painted in several. */
const MAX_ACCELERATED_TILES = 2048;

/**
 * For each tile, the list of marks that are still to be painted on it. It paints them in batches. The kernel adds most
 * marks to the lists by itself, through the bins that layout.ts describes.
 */
export class MarkQueue {
  readonly engine: Engine;
  readonly grid: Grid;
  /** The address of the bins. */
  bins = 0;
  /** Is called before the kernel adds a mark to a tile that is not ready. It must call `makeReady`. */
  prepareTile: (tile: number) => void = () => {};
  /** Is called when the kernel picks from a tile that is not in the batch, or that may have an open wash. */
  currentSlot: (tile: number) => number = (tile) => this.store.read(tile);
  /** The tiles that have a list, and some that had one. */
  #listed: number[] = [];
  #toFree: Batch["toFree"] = [];
  #totalBeforeBatch = 0;
  #started: Batch | undefined;
  readonly #deferred: DeferredLists;

  constructor(readonly store: TileStore, readonly threads: number, readonly accelerator?: Accelerator) {
    const { engine, grid } = store;
    this.engine = engine;
    this.grid = grid;
    this.#deferred = new DeferredLists(engine.heap, store.memory);
    this.#moveBins(0);
    const words = engine.heap.i32.subarray(this.bins);
    [words[BINS_COLUMNS], words[BINS_COUNT], words[BINS_LEAD]] = [grid.columns, grid.count, grid.lead];
    [words[BINS_START], words[BINS_RIGHT], words[BINS_BOTTOM]] = [grid.start, grid.right, grid.bottom];
    this.unready();
  }

  /** About how many pixels the marks so far have painted. */
  get totalWork(): number {
    return this.engine.heap.f64[(this.bins + BINS_TOTAL_WORK) / 2];
  }

  set totalWork(work: number) {
    this.engine.heap.f64[(this.bins + BINS_TOTAL_WORK) / 2] = work;
  }

  /** Whether enough has gathered that `submit` should be called. */
  get full(): boolean {
    // It is asked after every mark, so it reads the bins directly.
    const { i32, f64 } = this.engine.heap, entries = i32[this.bins + BINS_ENTRIES];
    if (this.accelerator) return entries > MAX_WAITING_ENTRIES;
    return entries > MAX_CPU_ENTRIES || f64[(this.bins + BINS_WORK) >>> 1] > BATCH_WORK;
  }

  /** Whether a caller who can wait should flush now, to keep the accelerator's batches within bounds. */
  get wantsFlush(): boolean {
    return this.#entries > MAX_WAITING_ENTRIES / 8;
  }

  get #entries(): number {
    return this.engine.heap.i32[this.bins + BINS_ENTRIES];
  }

  get #work(): number {
    return this.engine.heap.f64[(this.bins + BINS_WORK) / 2];
  }

  set #work(work: number) {
    this.engine.heap.f64[(this.bins + BINS_WORK) / 2] = work;
  }

  /** Makes room for the tiles of one more layer. */
  addLayer(): void {
    const before = BINS_TILES + this.store.count * BIN_WORDS;
    this.store.addLayer();
    this.#moveBins(before);
  }

  /** Lets the kernel add marks to a tile with these slots, until the next `unready`. A `clip` of -1 lets none through. */
  makeReady(tile: number, wash: number, seam: number, clip: number): void {
    if (clip >= 0) this.#list(tile);
    const words = this.engine.heap.i32, bin = this.#binOf(tile);
    words[bin + BIN_STAMP] = words[this.bins + BINS_STAMP];
    words[bin + BIN_WASH] = wash;
    words[bin + BIN_SEAM] = seam;
    words[bin + BIN_CLIP] = clip;
  }

  /** Makes the kernel ask again about every tile. */
  unready(): void {
    this.engine.heap.i32[this.bins + BINS_STAMP]++;
  }

  /** Adds a mark to a tile's list. */
  add(tile: number, mark: number, wash: number, seam: number, clip: number, work: number): void {
    this.#list(tile);
    this.engine.kernel.addEntry(this.bins, tile, mark, wash, seam, clip, work);
  }

  /** Gives the kernel a slot for more entries. */
  addRoom(): void {
    const { heap } = this.engine;
    const slot = heap.allocate();
    heap.i32[this.bins + BINS_NEXT_ENTRY] = slot;
    heap.i32[this.bins + BINS_ENTRIES_END] = slot + SLOT_WORDS;
    this.freeLater(slot);
  }

  /** Frees a block or a buffer once every mark queued so far is painted. */
  freeLater(block: number | TileBuffer): void {
    this.#toFree.push(block);
  }

  /** Starts the CPU on what has gathered, and returns while its workers paint. */
  submit(): void {
    do {
      this.finish();
      this.#listDeferred();
      const batch = this.#started = this.#takeBatch();
      this.engine.start(batch.jobs, batch.work, this.threads);
    } while (this.#deferred.lists.size);
  }

  /** Paints everything now, on the CPU. */
  paintNow(): void {
    this.submit();
    this.finish();
  }

  /** Stops using the addresses of tiles, so that they can be packed. Marks that wait for the accelerator go on waiting. */
  releaseSlots(): void {
    if (!this.accelerator) return this.paintNow();
    this.finish();
    const buffersBySlot = this.store.memory.buffersBySlot();
    for (const tile of this.#listed.splice(0)) {
      this.#deferred.take(tile, this.#binOf(tile), buffersBySlot);
      this.engine.heap.i32[this.#binOf(tile) + BIN_SLOT] = 0;
    }
    this.unready();
  }

  /** Whether a tile has marks that `releaseSlots` left waiting. To paint them takes memory. */
  isDeferred(tile: number): boolean {
    return this.#deferred.lists.size > 0 && this.#deferred.lists.has(tile);
  }

  /** Paints what one tile waits for now, on the CPU. */
  paintTileNow(tile: number): void {
    this.finish();
    if (this.isDeferred(tile)) this.#list(tile);
    this.engine.kernel.paintTile(this.bins, tile, this.grid.left(tile), this.grid.top(tile));
  }

  /** Paints what some tiles wait for now, on all the threads. */
  paintTilesNow(tiles: readonly number[]): void {
    this.finish();
    const { i32, f32 } = this.engine.heap;
    const jobs = [];
    let work = 0;
    for (const tile of tiles) {
      const bin = this.#binOf(tile);
      if (i32[bin + BIN_HEAD]) {
        jobs.push(i32[bin + BIN_SLOT], i32[bin + BIN_HEAD], this.grid.left(tile), this.grid.top(tile));
      }
      work += f32[bin + BIN_WORK];
      i32[bin + BIN_HEAD] = i32[bin + BIN_WORK] = 0;
    }
    this.#work -= work;
    this.engine.start(jobs, work, this.threads, true);
    this.engine.finish();
  }

  /** Paints everything, on the accelerator if there is one and it wants the batch. */
  async flush(): Promise<void> {
    if (!this.accelerator) return this.paintNow();
    while (this.#started?.accelerated) await this.#started.accelerated;
    const deferred = this.#deferred.lists;
    const pixels = Math.min(this.#work, this.totalWork - this.#totalBeforeBatch);
    if (!this.accelerator.wants(pixels, this.#listed.length + deferred.size)) return this.paintNow();
    if (this.#listed.length > MAX_ACCELERATED_TILES) this.releaseSlots();
    do await (this.#started?.accelerated ?? this.#accelerate(this.accelerator)); while (
      deferred.size || this.#started?.accelerated
    );
  }

  /** Waits for the batch that was started. If the accelerator still has it, the CPU paints it instead. */
  finish(): void {
    const batch = this.#started;
    if (!batch) return;
    if (batch.accelerated) this.engine.start(batch.jobs, batch.work, this.threads);
    this.engine.finish();
    this.#release(batch);
  }

  /** Drops the pixels, and whatever is queued. */
  clear(): void {
    if (this.#started?.accelerated) this.#release(this.#started);
    this.finish();
    this.#deferred.lists.clear();
    this.#release(this.#takeBatch());
    this.store.clear();
  }

  /** Gives back the bins. Call `clear` first. */
  dispose(): void {
    this.engine.binOwners.delete(this.bins);
    this.engine.heap.free(this.bins);
  }

  /** Has the accelerator paint one batch. */
  #accelerate(accelerator: Accelerator): Promise<void> | void {
    this.finish();
    this.#listDeferred();
    const batch = this.#started = this.#takeBatch();
    if (!batch.jobs.length) return this.#release(batch);
    return batch.accelerated = accelerator.paint(batch.jobs).then((storeResults) => {
      if (this.#started !== batch) return;
      storeResults();
      this.#release(batch);
    }, (error) => {
      if (this.#started === batch) this.finish();
      throw error;
    });
  }

  #binOf(tile: number): number {
    return this.bins + BINS_TILES + tile * BIN_WORDS;
  }

  /** Puts a tile in the batch. From then on it counts as painted. */
  #list(tile: number): void {
    const word = this.#binOf(tile) + BIN_SLOT;
    if (this.engine.heap.i32[word]) return;
    const slot = this.store.write(tile);
    if (this.isDeferred(tile)) this.#deferred.putBack(tile, this.#binOf(tile));
    this.engine.heap.i32[word] = slot;
    this.#listed.push(tile);
  }

  /** Puts as many deferred tiles in the batch as there is memory for. No batch may be under way. */
  #listDeferred(): void {
    const { memory } = this.store;
    if (this.#deferred.lists.size) memory.makeRoom();
    for (const [tile, { work }] of this.#deferred.lists) {
      this.#list(tile);
      this.#work += work;
      if (memory.isFull || this.#listed.length >= MAX_ACCELERATED_TILES) return;
    }
  }

  /** Makes bins for all of the store's tiles, and keeps this many words of the old ones. */
  #moveBins(kept: number): void {
    const { heap, kernel, binOwners } = this.engine;
    const words = BINS_TILES + this.store.count * BIN_WORDS;
    const bins = heap.allocate(words);
    kernel.fillWords(bins, words, 0);
    heap.i32.copyWithin(bins, this.bins, this.bins + kept);
    if (this.bins) this.dispose();
    binOwners.set(this.bins = bins, this);
  }

  #takeBatch(): Batch {
    if (!this.#deferred.lists.size) this.#totalBeforeBatch = this.totalWork;
    // Deferred marks may still need the blocks that are to be freed.
    const batch: Batch = {
      jobs: [],
      work: this.#work,
      toFree: this.#deferred.lists.size ? [] : this.#toFree.splice(0),
    };
    const { i32, f32 } = this.engine.heap;
    // Threads take jobs from the end, and the longest should go first.
    for (const tile of this.#listed.sort((a, b) => f32[this.#binOf(a) + BIN_WORK] - f32[this.#binOf(b) + BIN_WORK])) {
      const bin = this.#binOf(tile), head = i32[bin + BIN_HEAD];
      if (head) batch.jobs.push(this.store.read(tile), head, this.grid.left(tile), this.grid.top(tile));
      i32[bin + BIN_HEAD] = i32[bin + BIN_WORK] = i32[bin + BIN_SLOT] = 0;
    }
    this.#listed = [];
    this.#work =
      i32[this.bins + BINS_ENTRIES] =
      i32[this.bins + BINS_NEXT_ENTRY] =
      i32[this.bins + BINS_ENTRIES_END] =
        0;
    this.unready();
    return batch;
  }

  #release(batch: Batch): void {
    for (const block of batch.toFree) {
      if (typeof block === "number") this.engine.heap.free(block);
      else this.store.memory.free(block);
    }
    this.#started = undefined;
  }
}

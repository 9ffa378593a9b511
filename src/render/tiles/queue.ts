import type { Engine } from "../cpu/engine.ts";
import { ENTRY_CLIP, ENTRY_MARK, ENTRY_NEXT, ENTRY_SEAM, ENTRY_WASH, ENTRY_WORDS, SLOT_WORDS } from "../layout.ts";
import type { Grid } from "./grid.ts";
import { extended, type TileStore } from "./store.ts";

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
  toFree: number[];
  /** Present while the accelerator has the batch. */
  accelerated?: Promise<void>;
}

/** A batch of about this many pixels keeps workers busy while the next is gathered, and its tiles stay in cache. */
const BATCH_WORK = 6e6;
/** An accelerator can be waited for only in a flush. If this many entries gather without one, the CPU paints them. */
const MAX_WAITING_ENTRIES = 2e6;
const MAX_CPU_ENTRIES = 16384;

/** For each tile, the list of marks that are still to be painted on it. It paints them in batches. */
export class MarkQueue {
  readonly engine: Engine;
  readonly grid: Grid;
  /** By tile: the first and the last entry of its list, or 0; and about how many pixels the list paints. */
  #heads: Int32Array;
  #tails: Int32Array;
  #tileWork: Float64Array;
  /** The tiles that have a list, and some that had one. */
  #listed: number[] = [];
  #work = 0;
  #entries = 0;
  #nextEntry = 0;
  #entriesEnd = 0;
  #toFree: number[] = [];
  #started: Batch | undefined;

  constructor(readonly store: TileStore, readonly threads: number, readonly accelerator?: Accelerator) {
    const { engine, grid } = store;
    this.engine = engine;
    this.grid = grid;
    this.#heads = new Int32Array(grid.count);
    this.#tails = new Int32Array(grid.count);
    this.#tileWork = new Float64Array(grid.count);
  }

  /** Whether enough has gathered that `submit` should be called. */
  get full(): boolean {
    if (this.accelerator) return this.#entries > MAX_WAITING_ENTRIES;
    return this.#work > BATCH_WORK || this.#entries > MAX_CPU_ENTRIES;
  }

  /** Whether a caller who can wait should flush now, to keep the accelerator's batches within bounds. */
  get wantsFlush(): boolean {
    return this.#entries > MAX_WAITING_ENTRIES / 8;
  }

  /** Makes room for the tiles of one more layer. */
  addLayer(): void {
    const more = this.grid.count;
    this.store.addLayer();
    this.#heads = extended(this.#heads, more);
    this.#tails = extended(this.#tails, more);
    this.#tileWork = extended(this.#tileWork, more);
  }

  /** Adds a mark to a tile's list. */
  add(tile: number, mark: number, wash: number, seam: number, clip: number, work: number): void {
    const { heap } = this.engine;
    if (this.#nextEntry + ENTRY_WORDS > this.#entriesEnd) {
      this.#nextEntry = heap.allocate();
      this.#entriesEnd = this.#nextEntry + SLOT_WORDS;
      this.freeLater(this.#nextEntry);
    }
    // From its first queued mark on, a tile counts as painted.
    if (this.#heads[tile] === 0) this.store.write(tile);
    const entry = this.#nextEntry;
    const words = heap.i32;
    words[entry + ENTRY_MARK] = mark;
    words[entry + ENTRY_NEXT] = 0;
    words[entry + ENTRY_WASH] = wash;
    words[entry + ENTRY_SEAM] = seam;
    words[entry + ENTRY_CLIP] = clip;
    if (this.#heads[tile] === 0) {
      this.#heads[tile] = entry;
      this.#listed.push(tile);
    } else {
      words[this.#tails[tile] + ENTRY_NEXT] = entry;
    }
    this.#tails[tile] = entry;
    this.#nextEntry = entry + ENTRY_WORDS;
    this.#tileWork[tile] += work;
    this.#work += work;
    this.#entries++;
  }

  /** Frees a block once every mark queued so far is painted. */
  freeLater(address: number): void {
    this.#toFree.push(address);
  }

  /** Starts the CPU on what has gathered, and returns while its workers paint. */
  submit(): void {
    this.#finish();
    const batch = this.#started = this.#takeBatch();
    this.engine.start(batch.jobs, batch.work, this.threads);
  }

  /** Paints everything now, on the CPU. */
  paintNow(): void {
    this.submit();
    this.#finish();
  }

  /** Paints what one tile waits for now, on the CPU. */
  paintTileNow(tile: number): void {
    this.#finish();
    const head = this.#heads[tile];
    if (head === 0) return;
    this.engine.kernel.paint(this.store.write(tile), head, this.grid.left(tile), this.grid.top(tile));
    this.#work -= this.#tileWork[tile];
    this.#heads[tile] = this.#tileWork[tile] = 0;
  }

  /** Paints everything, on the accelerator if there is one and it wants the batch. */
  async flush(): Promise<void> {
    if (!this.accelerator) return this.paintNow();
    while (this.#started?.accelerated) await this.#started.accelerated;
    if (!this.accelerator.wants(this.#work, this.#listed.length)) return this.paintNow();
    this.#finish();
    const batch = this.#started = this.#takeBatch();
    if (!batch.jobs.length) return this.#release(batch);
    batch.accelerated = this.accelerator.paint(batch.jobs).then((storeResults) => {
      if (this.#started !== batch) return;
      storeResults();
      this.#release(batch);
    }, (error) => {
      if (this.#started === batch) this.#finish();
      throw error;
    });
    await batch.accelerated;
  }

  /** Drops the pixels, and whatever is queued. */
  clear(): void {
    if (this.#started?.accelerated) this.#release(this.#started);
    this.#finish();
    this.#release(this.#takeBatch());
    this.store.clear();
  }

  #takeBatch(): Batch {
    const batch: Batch = { jobs: [], work: this.#work, toFree: this.#toFree };
    // Threads take jobs from the end, and the longest should go first.
    for (const tile of [...new Set(this.#listed)].sort((a, b) => this.#tileWork[a] - this.#tileWork[b])) {
      if (this.#heads[tile] === 0) continue;
      batch.jobs.push(this.store.write(tile), this.#heads[tile], this.grid.left(tile), this.grid.top(tile));
      this.#heads[tile] = this.#tileWork[tile] = 0;
    }
    this.#listed = [];
    this.#toFree = [];
    this.#work = this.#entries = 0;
    this.#nextEntry = this.#entriesEnd = 0;
    return batch;
  }

  /** Waits for the batch that was started. If the accelerator still has it, the CPU paints it instead. */
  #finish(): void {
    const batch = this.#started;
    if (!batch) return;
    if (batch.accelerated) this.engine.start(batch.jobs, batch.work, this.threads);
    this.engine.finish();
    this.#release(batch);
  }

  #release(batch: Batch): void {
    for (const address of batch.toFree) this.engine.heap.free(address);
    this.#started = undefined;
  }
}

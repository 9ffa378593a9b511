import type { Engine } from "../cpu/engine.ts";
import { ENTRY_CLIP, ENTRY_MARK, ENTRY_NEXT, ENTRY_SEAM, ENTRY_WASH, ENTRY_WORDS, SLOT_WORDS } from "../layout.ts";
import type { Grid } from "./grid.ts";

/** A way to paint batches other than on the CPU. */
export interface Accelerator {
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
  retired: number[];
  /** Present while the accelerator has the batch. */
  away?: Promise<void>;
}

/** A batch of about this many pixels keeps workers busy while the next is gathered, and its tiles stay in cache. */
const BATCH_WORK = 6e6;
/** An accelerator can be waited for only in a flush. If this many entries gather without one, the CPU paints them. */
const MOST_WAITING_ENTRIES = 2e6;
const MOST_CPU_ENTRIES = 16384;

/** The pixels of a picture, and for each tile the list of marks that are still to be painted on it. */
export class Queue {
  /** Each tile's slot, or 0 if it was never touched. */
  slots: Int32Array;
  #heads: Int32Array;
  #tails: Int32Array;
  #tileWork: Float64Array;
  /** The tiles that have a list, and some that had one. */
  #listed: number[] = [];
  #work = 0;
  #entries = 0;
  #nextEntry = 0;
  #entriesEnd = 0;
  #retired: number[] = [];
  #started: Batch | undefined;

  constructor(
    readonly engine: Engine,
    readonly grid: Grid,
    readonly threads: number,
    readonly accelerator?: Accelerator,
  ) {
    this.slots = new Int32Array(grid.count);
    this.#heads = new Int32Array(grid.count);
    this.#tails = new Int32Array(grid.count);
    this.#tileWork = new Float64Array(grid.count);
  }

  /** Whether enough has gathered that `submit` should be called. */
  get full(): boolean {
    if (this.accelerator) return this.#entries > MOST_WAITING_ENTRIES;
    return this.#work > BATCH_WORK || this.#entries > MOST_CPU_ENTRIES;
  }

  /** Whether a caller who can wait should flush now, to keep the accelerator's batches within bounds. */
  get wantsFlush(): boolean {
    return this.#entries > MOST_WAITING_ENTRIES / 8;
  }

  /** Makes room for the tiles of one more layer. */
  addLayer(): void {
    const more = this.grid.count;
    this.slots = extended(this.slots, more);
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
      this.retire(this.#nextEntry);
    }
    if (this.slots[tile] === 0) this.slots[tile] = heap.allocateClear();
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
  retire(address: number): void {
    this.#retired.push(address);
  }

  /** Starts the CPU on what has gathered, and returns while its workers paint. */
  submit(): void {
    this.#finish();
    const batch = this.#started = this.#takeBatch();
    this.engine.start(batch.jobs, batch.work, this.threads);
  }

  /** Paints everything now, on the CPU. */
  settle(): void {
    this.submit();
    this.#finish();
  }

  /** Paints what one tile waits for now, on the CPU. */
  settleTile(tile: number): void {
    this.#finish();
    const head = this.#heads[tile];
    if (head === 0) return;
    this.engine.kernel.paint(this.slots[tile], head, this.grid.left(tile), this.grid.top(tile));
    this.#work -= this.#tileWork[tile];
    this.#heads[tile] = this.#tileWork[tile] = 0;
  }

  /** Paints everything, on the accelerator if there is one. */
  async flush(): Promise<void> {
    if (!this.accelerator) return this.settle();
    while (this.#started?.away) await this.#started.away;
    this.#finish();
    const batch = this.#started = this.#takeBatch();
    if (!batch.jobs.length) return this.#conclude(batch);
    batch.away = this.accelerator.paint(batch.jobs).then((land) => {
      if (this.#started !== batch) return;
      land();
      this.#conclude(batch);
    }, (error) => {
      if (this.#started === batch) this.#finish();
      throw error;
    });
    await batch.away;
  }

  /** Drops the pixels, and whatever is queued. */
  clear(): void {
    if (this.#started?.away) this.#conclude(this.#started);
    this.#finish();
    this.#conclude(this.#takeBatch());
    for (const slot of this.slots) if (slot) this.engine.heap.free(slot);
    this.slots.fill(0);
  }

  #takeBatch(): Batch {
    const batch: Batch = { jobs: [], work: this.#work, retired: this.#retired };
    // Threads take jobs from the end, and the longest should go first.
    for (const tile of [...new Set(this.#listed)].sort((a, b) => this.#tileWork[a] - this.#tileWork[b])) {
      if (this.#heads[tile] === 0) continue;
      batch.jobs.push(this.slots[tile], this.#heads[tile], this.grid.left(tile), this.grid.top(tile));
      this.#heads[tile] = this.#tileWork[tile] = 0;
    }
    this.#listed = [];
    this.#retired = [];
    this.#work =
      this.#entries =
      this.#nextEntry =
      this.#entriesEnd =
        0;
    return batch;
  }

  #finish(): void {
    const batch = this.#started;
    if (!batch) return;
    if (batch.away) this.engine.start(batch.jobs, batch.work, this.threads);
    this.engine.finish();
    this.#conclude(batch);
  }

  #conclude(batch: Batch): void {
    for (const address of batch.retired) this.engine.heap.free(address);
    this.#started = undefined;
  }
}

/** A copy of an array, with some zeros after it. */
export function extended<T extends Int32Array | Float64Array>(array: T, more: number): T {
  const longer = new (array.constructor as new (length: number) => T)(array.length + more);
  longer.set(array);
  return longer;
}

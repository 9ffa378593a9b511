/** The numbers in one block of a log. Blocks are added as the log grows, so nothing is ever copied. */
const BLOCK_LENGTH = 16 * 1024;

/** Types and codes are 16 bits in the kernel. A larger one, from a damaged file, is stored as this, which none has. */
const MAX_CODE = 0xffff;

/** A list of numbers that grows in blocks. */
class BlockList {
  readonly #blocks: (Int32Array | Float64Array)[] = [];
  length = 0;

  constructor(private readonly Block: Int32ArrayConstructor | Float64ArrayConstructor) {}

  push(value: number): void {
    const at = this.length++ % BLOCK_LENGTH;
    if (at === 0) this.#blocks.push(new this.Block(BLOCK_LENGTH));
    this.#blocks[this.#blocks.length - 1][at] = value;
  }

  get(index: number): number {
    return this.#blocks[(index / BLOCK_LENGTH) | 0][index % BLOCK_LENGTH];
  }
}

/** One device's recorded events. They are packed in typed arrays, because a long recording has millions. */
export class EvdevLog {
  /** Two numbers for each event: its type and code together, and its value. */
  readonly #events = new BlockList(Int32Array);
  /** The events of a frame usually share a time. These hold each new time, and where in `#events` it starts. */
  readonly #times = new BlockList(Float64Array);
  readonly #starts = new BlockList(Int32Array);
  #latestTime = NaN;

  /** How many events there are. */
  get length(): number {
    return this.#events.length / 2;
  }

  /** Adds an event. Its time is in whole microseconds, which a number holds exactly even when counted from 1970. */
  push(microseconds: number, type: number, code: number, value: number): void {
    if (microseconds !== this.#latestTime) {
      this.#times.push(this.#latestTime = microseconds);
      this.#starts.push(this.#events.length);
    }
    this.#events.push(Math.min(type >>> 0, MAX_CODE) << 16 | Math.min(code >>> 0, MAX_CODE));
    this.#events.push(value);
  }

  /** Visits every event in order. */
  forEach(visit: (microseconds: number, type: number, code: number, value: number) => void): void {
    const events = this.#events;
    for (let run = 0, at = 0; run < this.#times.length; run++) {
      const time = this.#times.get(run);
      const end = run + 1 < this.#starts.length ? this.#starts.get(run + 1) : events.length;
      for (; at < end; at += 2) {
        const typeAndCode = events.get(at);
        visit(time, typeAndCode >>> 16, typeAndCode & MAX_CODE, events.get(at + 1));
      }
    }
  }
}

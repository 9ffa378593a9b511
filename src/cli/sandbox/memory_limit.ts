import { InputError } from "../../input/errors.ts";
import { childrenOf, residentMegabytes } from "../../platform/memory_use.ts";

/** Holds a job to its `--memory`. Under `--sandbox` this process works for the job, so it is counted too. */
export class MemoryLimit {
  /** What the other processes held when they were last measured, in megabytes. */
  #others = 0;

  /** @param end Ends the job, and is given the reason. */
  constructor(readonly megabytes: number, readonly sandboxed: boolean, readonly end: (why: string) => void) {}

  /** Ends the job if it holds too much. */
  async measure(job: number): Promise<void> {
    if (this.megabytes === Infinity) return;
    // ffmpeg is a child of whichever process writes the output.
    const processes = new Set([job, ...await childrenOf(this.sandboxed ? Deno.pid : job)]);
    const sizes = await Promise.all([...processes].map(residentMegabytes));
    this.#others = sizes.reduce((sum: number, size) => sum + (size ?? 0), 0);
    if (this.#held > this.megabytes) this.end(`went past the --memory of ${this.megabytes} MB`);
  }

  /** Ends the job, and throws, unless this process can take so many more bytes. A codec cannot be stopped part way. */
  readonly reserve = (bytes: number): void => {
    if (this.#held + bytes / 2 ** 20 <= this.megabytes) return;
    const why = `needed more than the --memory of ${this.megabytes} MB for a whole picture`;
    this.end(why);
    throw new InputError(`The job ${why}`);
  };

  get #held(): number {
    return this.#others + (this.sandboxed ? Deno.memoryUsage().rss / 2 ** 20 : 0);
  }
}

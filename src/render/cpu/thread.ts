// What the main thread and the workers both run. It imports nothing, so that a worker starts quickly.

/** The exports of the kernel; see the files in `kernel/`. */
export interface Kernel {
  start(scratch: number, pigmentTable: number): void;
  paint(slot: number, head: number, left: number, top: number): void;
  merge(slot: number, source: number, mode: number, opacity: number): void;
  copy(slot: number, source: number): void;
  clear(slot: number): void;
  sum(slot: number, x: number, y: number, radius: number, columns: number, rows: number, sums: number): void;
  sumPigment: Kernel["sum"];
  flatten(slot: number, out: number, stride: number, r: number, g: number, b: number, a: number): void;
}

/** What a thread needs to start. */
export interface ThreadSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  scratch: number;
  pigmentTable: number;
}

/** The words at the start of the heap through which threads share out a batch. */
export const CONTROL = {
  /** Changes when there is a new batch. */
  signal: 16,
  /** The address of the jobs, each of four words: the arguments of `Kernel.paint`. */
  jobs: 17,
  untaken: 18,
  unfinished: 19,
  failed: 20,
  /** Changes to tell the workers that there are to stop. */
  crew: 21,
} as const;

export const JOB_WORDS = 4;

/** Makes this thread's own instance of the kernel. */
export function instantiate({ module, memory, scratch, pigmentTable }: ThreadSetup): Kernel {
  const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel;
  kernel.start(scratch, pigmentTable);
  return kernel;
}

/** Takes and paints jobs until none is left. One thread paints the whole of a tile, so their number changes nothing. */
export function takeJobs(kernel: Kernel, memory: WebAssembly.Memory): number {
  let words = new Int32Array(memory.buffer);
  for (let taken = 0;; taken++) {
    const index = Atomics.sub(words, CONTROL.untaken, 1) - 1;
    if (index < 0) return taken;
    const job = Atomics.load(words, CONTROL.jobs) + index * JOB_WORDS;
    try {
      if (job + JOB_WORDS > words.length) {
        // Another thread grew the memory. Growing by nothing brings this thread's view of it up to date.
        memory.grow(0);
        words = new Int32Array(memory.buffer);
      }
      kernel.paint(words[job], words[job + 1], words[job + 2], words[job + 3]);
    } catch {
      Atomics.store(words, CONTROL.failed, 1);
    }
    if (Atomics.sub(words, CONTROL.unfinished, 1) === 1) Atomics.notify(words, CONTROL.unfinished);
  }
}

import { PIGMENT_TABLE } from "../pigment.ts";
import { Heap } from "./heap.ts";
import { CONTROL, instantiate, JOB_WORDS, type Kernel, takeJobs, type ThreadSetup } from "./thread.ts";
import type { WorkerSetup } from "./worker.ts";

/** Starting a worker stalls the main thread for as long as it takes to paint about this many pixels. */
const WORK_PER_WORKER = 100e6;
/** Below this many pixels, a batch is painted sooner than a worker wakes. */
const WORK_WORTH_SHARING = 200e3;
/** An engine whose heap grew past this is dropped with its last user, which gives the memory back. */
const MOST_KEPT_BYTES = 256 * 2 ** 20;
/** Where in its scratch slot a worker reports; the kernel uses only the start. */
const REPORT_WORD = 4096;

/**
 * The SIMD kernel, its heap and its worker threads. One engine serves every raster of the process, so that a new host
 * finds memory paged in, code compiled and threads running.
 */
export class Engine {
  static #module: Promise<WebAssembly.Module> | undefined;
  static #shared: Engine | undefined;

  readonly heap: Heap = new Heap();
  readonly kernel: Kernel;
  /** A slot that is always clear. */
  readonly blank: number = this.heap.allocateClear();
  readonly #setup: ThreadSetup;
  /** The scratch slot of each worker that has not been seen to end, and the crew that it belongs to. */
  readonly #workers = new Map<number, number>();
  #users = 0;
  #workSinceSpawn = 0;
  #jobs = 0;
  #jobsOfEndedWorkers = 0;

  private constructor(module: WebAssembly.Module) {
    const { heap } = this;
    const pigmentTable = heap.allocate();
    heap.f32.set(PIGMENT_TABLE, pigmentTable);
    this.#setup = { module, memory: heap.memory, scratch: heap.allocate(), pigmentTable };
    this.kernel = instantiate(this.#setup);
  }

  /** Gives the process's engine. Each call needs a `release`. */
  static async acquire(): Promise<Engine> {
    Engine.#module ??= Deno.readFile(new URL("kernel.wasm", import.meta.url)).then((bytes) =>
      new WebAssembly.Module(bytes)
    );
    const module = await Engine.#module;
    const engine = Engine.#shared ??= new Engine(module);
    engine.#users++;
    return engine;
  }

  release(): void {
    if (--this.#users > 0) return;
    Atomics.add(this.heap.i32, CONTROL.crew, 1);
    this.#signal();
    if (this.heap.peakBytes > MOST_KEPT_BYTES) Engine.#shared = undefined;
  }

  /** The worker threads that are running, and the tiles that workers have painted so far. */
  get workers(): { running: number; jobs: number } {
    this.#forgetEnded();
    const counts = [...this.#workers.keys()].map((scratch) => Atomics.load(this.heap.i32, scratch + REPORT_WORD + 1));
    return { running: counts.length, jobs: counts.reduce((sum, count) => sum + count, this.#jobsOfEndedWorkers) };
  }

  /**
   * Starts on a batch, and returns while workers go on with it. Call `finish` before touching its tiles.
   *
   * @param jobs For each tile, the arguments of `Kernel.paint`.
   * @param work About how many pixels that paints.
   * @param threads The most threads to use, this one included.
   */
  start(jobs: readonly number[], work: number, threads: number): void {
    this.finish();
    this.#workSinceSpawn += work;
    const worthSharing = threads > 1 && work >= WORK_WORTH_SHARING;
    if (worthSharing && this.#workSinceSpawn >= WORK_PER_WORKER) this.hire(Math.min(threads - 1, this.#crew() + 1));
    if (!worthSharing || this.#crew() === 0) {
      for (let i = 0; i < jobs.length; i += JOB_WORDS) {
        this.kernel.paint(jobs[i], jobs[i + 1], jobs[i + 2], jobs[i + 3]);
      }
      return;
    }
    this.#jobs = this.heap.allocate(jobs.length);
    const words = this.heap.i32;
    words.set(jobs, this.#jobs);
    Atomics.store(words, CONTROL.jobs, this.#jobs);
    Atomics.store(words, CONTROL.unfinished, jobs.length / JOB_WORDS);
    Atomics.store(words, CONTROL.untaken, jobs.length / JOB_WORDS);
    this.#signal();
  }

  /** Joins in with the batch that was started, until all of it is painted. */
  finish(): void {
    if (!this.#jobs) return;
    takeJobs(this.kernel, this.heap.memory);
    const words = this.heap.i32;
    for (let left; (left = Atomics.load(words, CONTROL.unfinished)) > 0;) Atomics.wait(words, CONTROL.unfinished, left);
    this.heap.free(this.#jobs);
    this.#jobs = 0;
    if (Atomics.exchange(words, CONTROL.failed, 0)) throw new Error("The raster kernel failed; please report this");
  }

  /** Starts workers until there are `count`. One that is slow to start only leaves its share to the others. */
  hire(count: number): void {
    this.#workSinceSpawn = 0;
    for (let running = this.#crew(); running < count; running++) {
      const scratch = this.heap.allocateClear();
      const crew = Atomics.load(this.heap.i32, CONTROL.crew);
      const worker = new Worker(new URL("worker.ts", import.meta.url), { type: "module" });
      worker.addEventListener("error", (event) => {
        event.preventDefault();
        Atomics.store(this.heap.i32, scratch + REPORT_WORD, 1);
      });
      worker.postMessage({ ...this.#setup, scratch, crew, gone: scratch + REPORT_WORD } satisfies WorkerSetup);
      this.#workers.set(scratch, crew);
    }
  }

  /** How many workers will answer a signal. */
  #crew(): number {
    this.#forgetEnded();
    const current = Atomics.load(this.heap.i32, CONTROL.crew);
    return [...this.#workers.values()].filter((crew) => crew === current).length;
  }

  #forgetEnded(): void {
    for (const scratch of this.#workers.keys()) {
      if (!Atomics.load(this.heap.i32, scratch + REPORT_WORD)) continue;
      this.#jobsOfEndedWorkers += this.heap.i32[scratch + REPORT_WORD + 1];
      this.#workers.delete(scratch);
      this.heap.free(scratch);
    }
  }

  #signal(): void {
    Atomics.add(this.heap.i32, CONTROL.signal, 1);
    Atomics.notify(this.heap.i32, CONTROL.signal);
  }
}

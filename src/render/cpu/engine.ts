import { environment } from "../../environment/mod.ts";
import { byChannel, PIGMENT_TABLE, TO_SPECTRUM } from "../pigment.ts";
import { CONTROL_FAILED, CONTROL_JOBS, CONTROL_UNFINISHED, CONTROL_UNTAKEN, JOB_WORDS } from "./control.ts";
import { Heap } from "./heap.ts";
import { compileKernel, hasRelaxedSimd, instantiate, type Kernel, type KernelVariant } from "./kernel.ts";
import { Workers } from "./workers.ts";

/** Starting a worker stalls the main thread for as long as it takes to paint about this many pixels. */
const WORK_PER_WORKER = 25e6;
/** A batch of fewer pixels than this is painted before a worker could wake. */
const MIN_SHARED_WORK = 200e3;
const MAX_SPINS = 5000;
/** An engine whose heap grew past this is dropped with its last user, which gives the memory back. */
const MAX_KEPT_BYTES = 256 * 2 ** 20;

/** Answers the kernel's calls about one picture. */
export interface BinOwner {
  prepareTile(tile: number): void;
  addRoom(): void;
  currentSlot(tile: number): number;
}

/**
 * The SIMD kernel, its heap and its worker threads. One engine serves every raster of the process, so that a new host
 * finds memory paged in, code compiled and threads running.
 */
export class Engine {
  static #module: Promise<WebAssembly.Module> | undefined;
  static #shared: Engine | undefined;

  readonly kernel: Kernel;
  readonly workers: Workers;
  /** A slot that is always transparent. */
  readonly blank: number;
  /** A slot for numbers on their way to the kernel, for the length of one call. */
  readonly staging: number;
  /** Who answers the kernel for each picture, by the address of its bins. */
  readonly binOwners: Map<number, BinOwner> = new Map();
  #users = 0;
  #workSinceSpawn = 0;
  /** The address of the jobs that workers have been given, or 0. */
  #jobs = 0;

  /** Makes an engine of its own. Hosts share the one that `acquire` gives. */
  constructor(module: WebAssembly.Module, readonly heap: Heap) {
    this.blank = heap.allocateClear();
    this.staging = heap.allocate();
    const pigmentTable = heap.allocate();
    heap.f32.set([...PIGMENT_TABLE, ...byChannel(TO_SPECTRUM, 1)], pigmentTable);
    const setup = { module, memory: heap.memory, scratch: heap.allocate(), pigmentTable };
    this.kernel = instantiate(setup, {
      prepareTile: (bins, tile) => this.binOwners.get(bins)!.prepareTile(tile),
      addRoom: (bins) => this.binOwners.get(bins)!.addRoom(),
      currentSlot: (bins, tile) => this.binOwners.get(bins)!.currentSlot(tile),
    });
    this.workers = new Workers(heap, setup);
  }

  /** Gives the process's engine. Each call needs a `release`. */
  static async acquire(): Promise<Engine> {
    const variant: KernelVariant = { relaxedSimd: hasRelaxedSimd(), shared: environment.threads.canShareMemory };
    const module = await (Engine.#module ??= compileKernel(variant));
    const engine = Engine.#shared ??= new Engine(module, new Heap(variant.shared));
    engine.#users++;
    return engine;
  }

  release(): void {
    if (--this.#users > 0) return;
    this.workers.stop();
    if (this.heap.peakBytes > MAX_KEPT_BYTES) Engine.#shared = undefined;
  }

  /**
   * Starts on a batch, and returns while workers go on with it. Call `finish` before touching its tiles.
   *
   * @param jobs For each tile, the arguments of `Kernel.paint`.
   * @param work About how many pixels that paints.
   * @param threads The most threads to use, this one included.
   * @param isFrequent Whether another batch follows within microseconds, so that the workers will not have gone to sleep.
   */
  start(jobs: readonly number[], work: number, threads: number, isFrequent = false): void {
    this.finish();
    this.#workSinceSpawn += work;
    const { workers } = this;
    const worthSharing = threads > 1 && (isFrequent || work >= MIN_SHARED_WORK);
    if (worthSharing && this.#workSinceSpawn >= WORK_PER_WORKER) {
      this.spawnWorkers(Math.min(threads - 1, workers.available + 1));
    }
    if (!worthSharing || workers.available === 0) {
      for (let i = 0; i < jobs.length; i += JOB_WORDS) {
        this.kernel.paint(jobs[i], jobs[i + 1], jobs[i + 2], jobs[i + 3]);
      }
      return;
    }
    this.#jobs = this.heap.allocate(jobs.length);
    const words = this.heap.i32;
    words.set(jobs, this.#jobs);
    Atomics.store(words, CONTROL_JOBS, this.#jobs);
    Atomics.store(words, CONTROL_UNFINISHED, jobs.length / JOB_WORDS);
    Atomics.store(words, CONTROL_UNTAKEN, jobs.length / JOB_WORDS);
    workers.wake();
  }

  /** Joins in with the batch that was started, until all of it is painted. */
  finish(): void {
    if (!this.#jobs) return;
    while (!this.#takeJobs()) this.kernel.failJob();
    const words = this.heap.i32;
    // Each worker has at most one tile left to paint, which is often done before a sleep could begin. A page's main
    // thread may not sleep at all.
    for (let left, spins = 0; (left = Atomics.load(words, CONTROL_UNFINISHED)) > 0; spins++) {
      if (spins > MAX_SPINS && environment.threads.canWait) Atomics.wait(words, CONTROL_UNFINISHED, left);
    }
    this.heap.free(this.#jobs);
    this.#jobs = 0;
    if (Atomics.exchange(words, CONTROL_FAILED, 0)) throw new Error("The raster kernel failed; please report this");
  }

  /** Starts workers until there are `count`, if threads can share memory here. */
  spawnWorkers(count: number): void {
    this.#workSinceSpawn = 0;
    this.workers.spawn(count);
  }

  /** Paints jobs on this thread until none is left. Gives false if the kernel trapped in one. */
  #takeJobs(): boolean {
    try {
      this.kernel.takeJobs();
      return true;
    } catch {
      return false;
    }
  }
}

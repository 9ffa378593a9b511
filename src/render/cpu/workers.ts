import { environment } from "../../environment/mod.ts";
import { CONTROL_GENERATION, CONTROL_SIGNAL, WORKER_ENDED, WORKER_JOBS } from "./control.ts";
import type { Heap } from "./heap.ts";
import { type ThreadSetup, WORKER_SOURCE } from "./kernel.ts";

/** The threads that paint beside the main one. Each ends by itself when it has been idle. */
export class Workers {
  readonly #heap: Heap;
  readonly #setup: ThreadSetup;
  /** By scratch slot: the generation of each worker that has not been seen to end. */
  readonly #generations = new Map<number, number>();
  #jobsOfEnded = 0;

  constructor(heap: Heap, setup: ThreadSetup) {
    this.#heap = heap;
    this.#setup = setup;
  }

  /** How many threads have not ended. */
  get running(): number {
    this.#forgetEnded();
    return this.#generations.size;
  }

  /** How many of those will take part in the next batch. */
  get available(): number {
    this.#forgetEnded();
    const current = this.#load(CONTROL_GENERATION);
    let count = 0;
    for (const generation of this.#generations.values()) if (generation === current) count++;
    return count;
  }

  /** How many tiles workers have painted so far. */
  get jobs(): number {
    this.#forgetEnded();
    return [...this.#generations.keys()].reduce((sum, slot) => sum + this.#load(slot + WORKER_JOBS), this.#jobsOfEnded);
  }

  /** Starts workers until `count` are available. One that is slow to start only leaves its share to the others. */
  spawn(count: number): void {
    if (!this.#heap.shared) return;
    for (let available = this.available; available < count; available++) {
      const scratch = this.#heap.allocateClear();
      const generation = this.#load(CONTROL_GENERATION);
      this.#generations.set(scratch, generation);
      const onError = () => Atomics.store(this.#heap.i32, scratch + WORKER_ENDED, 1);
      environment.threads.start(WORKER_SOURCE, { ...this.#setup, scratch, generation }, onError);
    }
  }

  /** Tells the workers that there is a new batch. */
  wake(): void {
    Atomics.add(this.#heap.i32, CONTROL_SIGNAL, 1);
    Atomics.notify(this.#heap.i32, CONTROL_SIGNAL);
  }

  /** Tells every worker to end. */
  stop(): void {
    if (!this.#generations.size) return;
    Atomics.add(this.#heap.i32, CONTROL_GENERATION, 1);
    this.wake();
  }

  #forgetEnded(): void {
    for (const scratch of this.#generations.keys()) {
      if (!this.#load(scratch + WORKER_ENDED)) continue;
      this.#jobsOfEnded += this.#load(scratch + WORKER_JOBS);
      this.#generations.delete(scratch);
      this.#heap.free(scratch);
    }
  }

  #load(address: number): number {
    return Atomics.load(this.#heap.i32, address);
  }
}

import { InputError, show } from "./errors.ts";
import type { Input } from "./types.ts";

/** What virtual pens and fingers act on: a host, or a driver of another program. */
export interface InputSink {
  /** The time of the latest input, or the end of the latest wait. */
  readonly now: number;
  /** Takes inputs in order of time. */
  deliver(inputs: readonly Input[]): void;
  /** Lets time pass until `t`. */
  advanceTo(t: number): void;
}

/** One of the actions that `together` is running. */
interface Branch {
  now: number;
  inputs: Input[];
  /** The lowest id that its pens may use. */
  firstId: number;
}

/**
 * Schedules the inputs of virtual pens and fingers. It has no clock of its own, and reads the sink's. Only inside
 * `together` does each action keep its own time, until their inputs are merged and delivered.
 */
export class Timeline {
  /** The end of each pen that is near the tablet, by id. */
  readonly near: Map<number, string> = new Map();
  /** The ids of the pens that are down. */
  readonly touching: Set<number> = new Set();
  readonly #sink: InputSink;
  #branch: Branch | undefined;
  #branches = 0;

  constructor(sink: InputSink) {
    this.#sink = sink;
  }

  get now(): number {
    return this.#branch?.now ?? this.#sink.now;
  }

  /** An id for a pen that was given none. It differs from that of every pen that is drawing at the same time. */
  freeId(): number {
    let id = this.#branch?.firstId ?? 0;
    while (this.touching.has(id)) id++;
    return id;
  }

  emit(inputs: readonly Input[]): void {
    if (!this.#branch) return this.#sink.deliver(inputs);
    for (const input of inputs) this.#branch.inputs.push(input);
    this.#branch.now = Math.max(this.#branch.now, inputs.at(-1)?.t ?? 0);
  }

  wait(ms: number): void {
    if (!(Number.isFinite(ms) && ms >= 0)) throw new InputError(`Cannot wait ${show(ms)} ms: it takes 0 or more`);
    this.#advanceTo(this.now + ms);
  }

  /** Runs each action from the present moment, and emits their inputs merged by time. */
  together(actions: readonly (() => unknown)[]): void {
    const outer = this.#branch;
    const start = this.now;
    const branches: Branch[] = [];
    if (!outer) this.#branches = 0;
    try {
      for (const action of actions) {
        if (typeof action !== "function") throw new InputError("together() takes functions: write () => before each");
        branches.push(this.#branch = { now: start, inputs: [], firstId: this.#branches++ });
        if (action() instanceof Promise) throw new InputError("together() takes functions that do not await");
      }
    } finally {
      this.#branch = outer;
    }
    this.emit(branches.flatMap(({ inputs }) => inputs).sort((a, b) => a.t - b.t));
    this.#advanceTo(Math.max(start, ...branches.map(({ now }) => now)));
  }

  #advanceTo(t: number): void {
    if (this.#branch) this.#branch.now = t;
    else this.#sink.advanceTo(t);
  }
}

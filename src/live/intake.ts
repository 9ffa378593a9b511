import { setImmediate } from "node:timers";
import type { Input } from "../input/types.ts";
import type { Registry } from "../plugins/registry.ts";
import { Dispatcher } from "../runtime/dispatch/dispatcher.ts";
import { Pipeline } from "../runtime/pipeline.ts";
import type { Reporter } from "../runtime/reporter.ts";
import { Signal } from "./signal.ts";

/** Something with timers on the window's clock. */
export interface Timed {
  /** When the next is due, or Infinity. */
  readonly nextDue: number;
  advanceTo(t: number): void;
}

/** A source's clock that falls by this much has wrapped, or is a new page's. */
const RESTART_MS = 1000;

/** Brings inputs from any number of clocks onto the window's, dispatches them, and runs timers when no input comes. */
export class Intake {
  /** How many inputs it has dispatched. */
  count = 0;
  /** Is emitted when it has dispatched some. */
  readonly dispatched = new Signal();
  readonly #origin = performance.now();
  /** For each source: the least lag of its clock behind this one, and its latest time. */
  readonly #clocks = new WeakMap<object, { offset: number; last: number }>();
  /** Inputs on the window's clock that are yet to be dispatched. */
  readonly #waiting: Input[] = [];
  #pause: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopped = false;

  private constructor(readonly pipeline: Pipeline, readonly downstream: () => Timed) {}

  /** Makes the window's own tree of targets, which has no filters: those are the host's. */
  static async create(registry: Registry, reporter: Reporter, downstream: () => Timed): Promise<Intake> {
    const dispatcher = new Dispatcher(registry, reporter, 0, 0);
    const options = { registry, reporter, filters: [], repair: false, seed: undefined, width: 1, height: 1 };
    return new Intake(await Pipeline.create(dispatcher, options), downstream);
  }

  /** Milliseconds since the window opened. */
  get now(): number {
    return performance.now() - this.#origin;
  }

  /** Dispatches a batch. Its inputs keep their spacing in time, however late they arrive. */
  take(source: object, inputs: readonly Input[]): void {
    if (!inputs.length || this.#stopped) return;
    const last = inputs.at(-1)!.t;
    const known = this.#clocks.get(source);
    const offset = Math.min(known && last > known.last - RESTART_MS ? known.offset : Infinity, this.now - last);
    this.#clocks.set(source, { offset, last });
    for (const input of inputs) this.#waiting.push({ ...input, t: Math.round((input.t + offset) * 1000) / 1000 });
    this.#dispatch();
  }

  /**
   * Keeps later inputs back until the event loop has turned. An action or an answer takes effect through promises, and
   * what is typed ahead must find the dialog that it opens.
   */
  pause(): void {
    this.#pause ??= new Promise((resolve) => setImmediate(resolve)).then(() => {
      this.#pause = undefined;
      this.#dispatch();
    });
  }

  /** Resolves when every input that it has taken is dispatched. */
  async catchUp(): Promise<void> {
    while (this.#pause) await this.#pause;
  }

  /** Arranges to wake when the next timer of a filter or a gesture is due. */
  watchTimers(): void {
    clearTimeout(this.#timer);
    const due = Math.min(this.pipeline.nextDue, this.downstream().nextDue);
    if (due === Infinity || this.#stopped) return;
    this.#timer = setTimeout(() => {
      this.pipeline.advanceTo(due);
      this.downstream().advanceTo(due);
      this.watchTimers();
    }, Math.min(Math.max(due - this.now, 0), 2 ** 30));
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  #dispatch(): void {
    const waiting = this.#waiting;
    let [done, t] = [0, this.pipeline.now];
    while (done < waiting.length && !this.#pause) {
      const input = waiting[done++];
      t = Math.max(t, input.t);
      this.pipeline.post({ ...input, t });
      if (done === waiting.length || mayCommand(input, waiting[done])) this.pipeline.drain();
    }
    if (!done) return;
    waiting.splice(0, done);
    this.count += done;
    this.watchTimers();
    this.dispatched.emit();
  }
}

/** Whether an input can set off an action: a key, or a lift. Fingers of one frame stay together. */
function mayCommand(input: Input, next: Input): boolean {
  if (input.kind === "touch" && next.kind === "touch" && next.t === input.t) return false;
  return input.kind === "key" || input.phase === "up";
}

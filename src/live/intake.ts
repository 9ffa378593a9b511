import type { Input } from "../input/types.ts";
import type { Registry } from "../plugins/registry.ts";
import { Dispatcher } from "../runtime/dispatch/dispatcher.ts";
import { Pipeline } from "../runtime/pipeline.ts";
import type { Reporter } from "../runtime/reporter.ts";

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
  /** How many inputs it has taken. */
  count = 0;
  readonly #origin = performance.now();
  /** For each source: the least lag of its clock behind this one, and its latest time. */
  readonly #clocks = new WeakMap<object, { offset: number; last: number }>();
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
    let t = this.pipeline.now;
    for (const input of inputs) {
      t = Math.max(t, Math.round((input.t + offset) * 1000) / 1000);
      this.pipeline.post({ ...input, t });
    }
    this.count += inputs.length;
    this.pipeline.drain();
    this.watchTimers();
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
}

import { endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";
import type { GestureOut, Recognizer } from "../../plugins/kinds/gesture.ts";
import type { Params } from "../../plugins/params.ts";
import type { Answer } from "../../plugins/registry.ts";
import type { Clock } from "../clock.ts";
import type { Reporter } from "../reporter.ts";
import type { Gesture } from "./events.ts";
import type { Target } from "./target.ts";

/** What a grab needs of the rest of dispatch. */
export interface Arena {
  readonly clock: Clock;
  readonly reporter: Reporter;
  readonly touch: "screen" | "pad";
  /** Whether a target further down has this gesture already. */
  isTaken(grab: GestureGrab): boolean;
  cancelOthers(grab: GestureGrab): void;
  takeOver(contacts: Iterable<PointerInput>): void;
}

/** `ignored` by this target's handler, or `taken` by a child's: either way it runs on unheard until it ends. */
type Status = "idle" | "active" | "ignored" | "taken";

/** One recognizer on one target, and the life of its gestures. */
export class GestureGrab {
  status: Status = "idle";
  /** When its last accepted gesture finished. */
  finishedAt = NaN;
  readonly #contacts = new Map<number, PointerInput>();
  readonly #timers = new Set<() => void>();
  #run: { recognizer: Recognizer<unknown>; out: GestureOut<unknown> } | undefined;
  #data: unknown;
  /** What the recognizer has done in the present call. */
  #consumed = false;
  #finished: Status | undefined;

  constructor(
    readonly arena: Arena,
    readonly target: Target,
    readonly answer: Answer<"gesture">,
    readonly params: Params,
    readonly handler: (gesture: Gesture<never>) => unknown,
  ) {}

  get name(): string {
    return this.answer.culprit.name;
  }

  /** Gives the recognizer an input, and says whether it consumed it. */
  feed(input: Input): boolean {
    this.#consumed = false;
    this.#finished = undefined;
    try {
      const { recognizer, out } = this.#run ??= this.#begin();
      recognizer.feed(input, out);
    } catch (thrown) {
      this.#fail(thrown);
    }
    const key = isPointer(input) ? pointerKey(input) : NaN;
    if (input.phase === "down" ? isPointer(input) : this.#contacts.has(key)) {
      this.#contacts.set(key, input as PointerInput);
    }
    const consumed = this.#settle();
    if (isPointer(input) && endsContact(input)) this.#contacts.delete(key);
    return consumed;
  }

  /** Tells the recognizer that a frame of touches is complete, and says whether it consumed the frame. */
  endFrame(): boolean {
    const run = this.#run;
    return run?.recognizer.frame !== undefined && this.#call(() => run.recognizer.frame!(run.out));
  }

  /** Ends the gesture and its timers. Its handler hears of it if it had started. */
  cancel(): void {
    const { status } = this;
    this.#reset();
    if (status === "active") this.#deliver("canceled");
  }

  #begin(): { recognizer: Recognizer<unknown>; out: GestureOut<unknown> } {
    // What a recognizer says after its gesture has ended is not about the next one.
    const current = () => this.#run?.out === out;
    const out: GestureOut<unknown> = {
      trigger: (data) => current() && this.#trigger(data),
      finish: (data) => current() && this.#finish(data),
      cancel: () => current() && this.cancel(),
      consume: () => this.#consumed = true,
    };
    const after = (ms: number, callback: (out: GestureOut<unknown>) => void) => {
      const callOff = this.arena.clock.after(ms, () => {
        this.#timers.delete(callOff);
        if (current()) this.#call(() => callback(out));
      });
      this.#timers.add(callOff);
      return () => void (this.#timers.delete(callOff) && callOff());
    };
    const { arena, params } = this;
    const contacts = this.#contacts;
    this.#data = this.answer.product.data ?? {};
    const recognizer = this.answer.product.begin({
      params,
      after,
      get contacts() {
        return [...contacts.values()];
      },
      get touch() {
        return arena.touch;
      },
    });
    return { recognizer, out };
  }

  #call(action: () => void): boolean {
    this.#consumed = false;
    this.#finished = undefined;
    try {
      action();
    } catch (thrown) {
      this.#fail(thrown);
    }
    return this.#settle();
  }

  /** Acts on a call to `consume`, which counts for nothing in a gesture that is not this target's. */
  #settle(): boolean {
    const status = this.#finished ?? this.status;
    if (!this.#consumed || status === "ignored" || status === "taken") return false;
    if (status === "active") this.arena.takeOver(this.#contacts.values());
    return true;
  }

  #trigger(data: unknown): void {
    if (data !== undefined) this.#data = data;
    if (this.status === "active") return this.#deliver("updated");
    if (this.status !== "idle") return;
    this.status = this.arena.isTaken(this) ? "taken" : "active";
    if (this.status === "active") this.#deliver("started");
  }

  #finish(data: unknown): void {
    if (data !== undefined) this.#data = data;
    if (this.status === "idle") this.#trigger(undefined);
    const status = this.#finished = this.status;
    this.#reset();
    if (status !== "active") return;
    this.finishedAt = this.arena.clock.now;
    this.#deliver("finished");
  }

  #deliver(state: Gesture["state"]): void {
    let accepted = true;
    let exclusive = false;
    try {
      this.handler({
        name: this.name,
        state,
        data: this.#data as never,
        t: this.arena.clock.now,
        target: this.target,
        accept: () => void (accepted = true),
        ignore: () => void (accepted = false),
        cancelOthers: () => void (exclusive = true),
      });
    } catch (thrown) {
      this.arena.reporter.error({ kind: "handler of the gesture", name: this.name }, thrown);
      if (this.status === "active") this.status = "taken";
    }
    if (state !== "started" || this.status !== "active") return;
    if (!accepted) this.status = "ignored";
    else if (exclusive) this.arena.cancelOthers(this);
  }

  #fail(thrown: unknown): void {
    this.arena.reporter.error(this.answer.culprit, thrown);
    this.#consumed = false;
    this.cancel();
  }

  #reset(): void {
    for (const callOff of this.#timers) callOff();
    this.#timers.clear();
    this.#run = undefined;
    this.status = "idle";
  }
}

import { InputError } from "../../input/errors.ts";
import type { Input } from "../../input/types.ts";
import type { Params } from "../../plugins/params.ts";
import type { Answer } from "../../plugins/registry.ts";
import type { TimerQueue } from "../timers.ts";
import type { Reporter } from "../reporter.ts";
import { GestureEvent } from "./gesture_event.ts";
import { type Callback, Recognition, type RecognizerServices } from "./recognition.ts";
import type { Gesture, Target } from "./target.ts";

/** What the dispatcher provides to gestures. */
export interface GestureServices {
  readonly timers: TimerQueue;
  readonly reporter: Reporter;
  touch(): "screen" | "pad";
  /** The latest inputs of the contacts that are down on a target. */
  contacts(target: Target): readonly Input[];
  /** Takes a target's contacts of one kind away from their handlers. */
  takeOver(target: Target, kind: Input["kind"]): void;
  /** Takes away what a contact that has ended painted, given its `down`. */
  takeBack(down: Input): void;
}

/** Decides between targets that have grabbed the same gesture. */
export interface GestureArbiter {
  /** Whether a descendant of the grab's target has already accepted this gesture. */
  isTaken(grab: GestureGrab): boolean;
  cancelOthers(grab: GestureGrab): void;
}

/**
 * A gesture is `ignored` if its handler ignored the start, and `lost` if a child has it or its handler threw. In both
 * cases the recognizer runs on to the gesture's end, but the handler is not called.
 */
type Status = "idle" | "active" | "ignored" | "lost";

/** One recognizer that a target has grabbed. It turns the recognizer's calls into gesture events for the handler. */
export class GestureGrab {
  readonly name: string;
  status: Status = "idle";
  /** When its last accepted gesture finished. */
  finishedAt = NaN;
  /** The target of its latest input: its own target, or a descendant. */
  source: Target;
  /** Whether it has had a touch since the last frame ended. */
  inFrame = false;
  /** Whether it has been ungrabbed. */
  dropped = false;
  readonly #services: RecognizerServices;
  #run: Recognition | undefined;
  #data: unknown;

  /**
   * Begins the recognizer. An `InputError` from that means that the params are wrong, so it is thrown to the caller.
   */
  constructor(
    readonly dispatch: GestureServices,
    readonly arbiter: GestureArbiter,
    readonly target: Target,
    readonly answer: Answer<"gesture">,
    readonly params: Params,
    readonly handler: (gesture: Gesture<never>) => unknown,
  ) {
    this.name = answer.culprit.name;
    this.source = target;
    this.#services = {
      timers: dispatch.timers,
      touch: dispatch.touch,
      contacts: () => dispatch.contacts(target),
      wake: (callback, kind) => this.#call(callback, kind),
    };
    try {
      this.#begin();
    } catch (thrown) {
      if (thrown instanceof InputError) throw thrown;
      this.#fail(thrown);
    }
  }

  /** Gives the recognizer an input, and says whether it consumed it. */
  feed(input: Input, source: Target): boolean {
    this.source = source;
    this.inFrame ||= input.kind === "touch";
    let run: Recognition;
    try {
      run = this.#run ?? this.#begin();
      run.kind = input.kind;
      run.recognizer.feed(input, run.out);
    } catch (thrown) {
      return this.#fail(thrown);
    }
    const consumed = this.#act(run);
    // A canceled finger cancels the gesture that depends on it, even if the recognizer does not handle that.
    if (input.phase === "cancel" && run === this.#run && run.dependsOnTouch) this.cancel();
    return consumed;
  }

  /** Tells the recognizer that a frame of touches is complete, and says whether it consumed the frame. */
  endFrame(): boolean {
    const run = this.#run;
    this.inFrame = false;
    if (!run?.recognizer.frame) return false;
    try {
      run.recognizer.frame(run.out);
    } catch (thrown) {
      return this.#fail(thrown);
    }
    return this.#act(run);
  }

  /** Ends the gesture and its timers. If it had started, its handler gets a `canceled` event. */
  cancel(): void {
    if (this.#reset() === "active") this.#deliver("canceled");
  }

  #begin(): Recognition {
    const run = new Recognition(this.answer.product, this.params, this.#services);
    this.#data = this.answer.product.data ?? {};
    return this.#run = run;
  }

  #call(callback: Callback, kind: Input["kind"] | undefined): void {
    const run = this.#run;
    if (!run) return;
    run.kind = kind;
    try {
      callback(run.out);
    } catch (thrown) {
      return void this.#fail(thrown);
    }
    this.#act(run);
  }

  /** Carries out the calls that a recognizer has just made, and returns whether the input is kept from the handlers. */
  #act(run: Recognition): boolean {
    const { calls, consumed, kind = "touch" } = run;
    if (!calls.length && !consumed) return false;
    run.consumed = false;
    if (calls.length) run.calls = [];
    let listening = this.#claim(consumed, kind);
    for (const { method, data, consumed: ended } of calls) {
      // If a handler has ended the gesture, the remaining calls must not be applied to the next one.
      if (run !== this.#run) break;
      if (data !== undefined) this.#data = data;
      if (method === "cancel") this.cancel();
      else if (this.status === "idle") {
        this.#start();
        // A late report is about earlier inputs, so it has no claim on this one.
        if (method !== "report") listening = this.#claim(consumed, kind);
      } else if (this.status === "active" && method === "trigger") this.#deliver("updated");
      if (run !== this.#run) break;
      if (this.status === "active") ended?.forEach((down) => this.dispatch.takeBack(down));
      if (method === "finish") this.#finish(this.#reset());
      else if (method === "report") this.#finish(this.#becomeIdle());
    }
    return consumed && listening;
  }

  /** Takes the contacts over if the gesture is active and consumes them. Returns false if it is ignored or lost. */
  #claim(consumed: boolean, kind: Input["kind"]): boolean {
    const { status } = this;
    if (consumed && status === "active") this.dispatch.takeOver(this.target, kind);
    return status === "idle" || status === "active";
  }

  #start(): void {
    this.status = this.arbiter.isTaken(this) ? "lost" : "active";
    const event = this.status === "active" ? this.#deliver("started") : undefined;
    if (!event || this.status !== "active") return;
    if (!event.accepted) this.status = "ignored";
    else if (event.exclusive) this.arbiter.cancelOthers(this);
  }

  /** @param status The status that the gesture had when it ended. */
  #finish(status: Status): void {
    if (status !== "active") return;
    this.finishedAt = this.dispatch.timers.now;
    this.#deliver("finished");
  }

  #deliver(state: Gesture["state"]): GestureEvent<never> {
    const event = new GestureEvent(this.target, this.name, state, this.#data as never, this.dispatch.timers.now);
    try {
      this.handler(event);
    } catch (thrown) {
      this.dispatch.reporter.error({ kind: "handler of the gesture", name: this.name }, thrown);
      if (this.status === "active") this.status = "lost";
    }
    return event;
  }

  #fail(thrown: unknown): false {
    this.dispatch.reporter.error(this.answer.culprit, thrown);
    this.cancel();
    return false;
  }

  /** Drops the recognizer, so that the next input begins a new one. Returns the status that the gesture had. */
  #reset(): Status {
    this.#run?.end();
    this.#run = undefined;
    return this.#becomeIdle();
  }

  /** Returns the status that the gesture had. */
  #becomeIdle(): Status {
    const { status } = this;
    this.status = "idle";
    return status;
  }
}

import { InputError } from "../../input/errors.ts";
import type { Input } from "../../input/types.ts";
import type { Params } from "../../plugins/params.ts";
import type { Answer } from "../../plugins/registry.ts";
import type { TimerQueue } from "../timers.ts";
import type { Reporter } from "../reporter.ts";
import { GestureEvent } from "./gesture_event.ts";
import { type Callback, Recognition, type RecognizerServices } from "./recognition.ts";
import type { Gesture, Target } from "./target.ts";

/** What gestures need of the dispatcher. */
export interface GestureServices {
  readonly timers: TimerQueue;
  readonly reporter: Reporter;
  touch(): "screen" | "pad";
  /** The latest inputs of the contacts that are down on a target. */
  contacts(target: Target): readonly Input[];
  /** Takes a target's contacts of one kind from their handlers. */
  takeOver(target: Target, kind: Input["kind"]): void;
}

/** Settles the contests between grabs. */
export interface GestureArbiter {
  /** Whether a target further down has this gesture already. */
  isTaken(grab: GestureGrab): boolean;
  cancelOthers(grab: GestureGrab): void;
}

/** A gesture that its handler `ignored`, or that is `lost` to a child or a throw, runs on unheard until it ends. */
type Status = "idle" | "active" | "ignored" | "lost";

/** One recognizer on one target, and the life of its gestures. */
export class GestureGrab {
  readonly name: string;
  status: Status = "idle";
  /** When its last accepted gesture finished. */
  finishedAt = NaN;
  /** The target that its latest input was for: its own, or one further down. */
  source: Target;
  /** Whether it has had a touch since the last frame ended. */
  inFrame = false;
  /** Whether it has been ungrabbed. */
  dropped = false;
  readonly #services: RecognizerServices;
  #run: Recognition | undefined;
  #data: unknown;

  /** Begins the recognizer. An `InputError` from that is its verdict on its params, and goes to the caller. */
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
    // A finger that should never have counted ends its gesture, whether or not the recognizer thought of that.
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

  /** Ends the gesture and its timers. Its handler hears of it if it had started. */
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

  /** Acts on what a recognizer has just said, and says whether the input is kept from the handlers. */
  #act(run: Recognition): boolean {
    const { calls, consumed, kind = "touch" } = run;
    if (!calls.length && !consumed) return false;
    run.consumed = false;
    if (calls.length) run.calls = [];
    let heard = this.#claim(consumed, kind);
    for (const { method, data } of calls) {
      // A handler may have ended the gesture, and what follows its end is not about the next one.
      if (run !== this.#run) break;
      if (data !== undefined) this.#data = data;
      if (method === "cancel") this.cancel();
      else if (this.status === "idle") {
        this.#start();
        heard = this.#claim(consumed, kind);
      } else if (this.status === "active" && method === "trigger") this.#deliver("updated");
      if (method === "finish" && run === this.#run) this.#finish();
    }
    return consumed && heard;
  }

  /** Takes the strokes over if the gesture consumes and has started. Says whether this target still hears it. */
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

  #finish(): void {
    if (this.#reset() !== "active") return;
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

  /** Drops the recognizer, which begins again with the next input, and gives the status that the gesture had. */
  #reset(): Status {
    const { status } = this;
    this.#run?.end();
    this.#run = undefined;
    this.status = "idle";
    return status;
  }
}

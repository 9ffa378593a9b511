import type { Input } from "../../input/types.ts";
import type { GestureContext, GestureOut, GestureRecognizer, Recognizer } from "../../plugins/kinds/gesture.ts";
import type { Params } from "../../plugins/params.ts";
import type { TimerQueue } from "../timers.ts";

/** One call that a recognizer made on its `out`. */
export interface RecognizerCall {
  readonly method: "trigger" | "finish" | "report" | "cancel";
  readonly data?: unknown;
  /** The `down`s of ended contacts whose paint the gesture takes away. */
  readonly consumed?: readonly Input[];
}

/** A recognizer's callback for a timer. */
export type Callback = (out: GestureOut<unknown>) => void;

/** What a running recognizer needs from its grab. */
export interface RecognizerServices {
  readonly timers: TimerQueue;
  contacts(): readonly Input[];
  touch(): "screen" | "pad";
  /** Runs a timer's callback. `kind` is that of the input that set the timer. */
  wake(callback: Callback, kind: Input["kind"] | undefined): void;
}

/** A class, because one is made for every gesture, and V8 is slow to make a literal that has getters. */
class Context implements GestureContext<Params, unknown> {
  readonly #services: RecognizerServices;

  constructor(
    readonly params: Params,
    readonly after: (ms: number, callback: Callback) => () => void,
    services: RecognizerServices,
  ) {
    this.#services = services;
  }

  get contacts(): readonly Input[] {
    return this.#services.contacts();
  }

  get touch(): "screen" | "pad" {
    return this.#services.touch();
  }
}

/**
 * One run of a recognizer, from `begin` to its finish or cancel. Its calls on `out` are recorded, and carried out after
 * it has returned. So the order of `consume` and `finish` does not matter, and no handler runs inside a recognizer.
 */
export class Recognition {
  /** The calls that have not been carried out yet. */
  calls: RecognizerCall[] = [];
  consumed = false;
  /** The kind of the input that it is processing. */
  kind: Input["kind"] | undefined;
  /** Whether it has made a call or set a timer in response to a finger. */
  dependsOnTouch = false;
  readonly out: GestureOut<unknown> = {
    trigger: (data) => this.#say("trigger", data),
    finish: (data, consumed) => this.#say("finish", data, consumed),
    report: (data, consumed) => this.#say("report", data, consumed),
    cancel: () => this.#say("cancel"),
    consume: () => void (this.consumed = true),
  };
  readonly recognizer: Recognizer<unknown>;
  readonly #timerCancelers = new Set<() => void>();

  constructor(product: GestureRecognizer, params: Params, services: RecognizerServices) {
    const context = new Context(params, (ms, callback) => this.#after(services, ms, callback), services);
    try {
      this.recognizer = product.begin(context);
      if (typeof this.recognizer?.feed !== "function") {
        throw new TypeError("its begin() must return an object with a feed(input, out) function");
      }
    } catch (thrown) {
      this.end();
      throw thrown;
    }
  }

  /** Cancels its timers. */
  end(): void {
    for (const cancelTimer of this.#timerCancelers) cancelTimer();
    this.#timerCancelers.clear();
  }

  #say(method: RecognizerCall["method"], data?: unknown, consumed?: readonly Input[]): void {
    this.calls.push({ method, data, consumed: consumed && [...consumed] });
    if (this.kind === "touch") this.dependsOnTouch = true;
  }

  #after({ timers, wake }: RecognizerServices, ms: number, callback: Callback): () => void {
    const { kind } = this;
    const cancelTimer = timers.after(ms, () => {
      this.#timerCancelers.delete(cancelTimer);
      wake(callback, kind);
    });
    this.#timerCancelers.add(cancelTimer);
    if (kind === "touch") this.dependsOnTouch = true;
    return () => void (this.#timerCancelers.delete(cancelTimer) && cancelTimer());
  }
}

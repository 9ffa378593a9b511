import type { Input } from "../../input/types.ts";
import type { GestureContext, GestureOut, GestureRecognizer, Recognizer } from "../../plugins/kinds/gesture.ts";
import type { Params } from "../../plugins/params.ts";
import type { Clock } from "../clock.ts";

/** One thing that a recognizer said. */
export interface Statement {
  readonly verb: "trigger" | "finish" | "cancel";
  readonly data?: unknown;
}

/** Code of a recognizer's that is run later, by a timer. */
export type Callback = (out: GestureOut<unknown>) => void;

/** What a recognizer may ask about its target. */
export interface Surroundings {
  readonly clock: Clock;
  contacts(): readonly Input[];
  touch(): "screen" | "pad";
  /** Runs a timer's callback. `kind` is that of the input that set the timer. */
  wake(callback: Callback, kind: Input["kind"] | undefined): void;
}

/** A class, because one is made for every gesture, and V8 is slow to make a literal that has getters. */
class Context implements GestureContext<Params, unknown> {
  readonly #around: Surroundings;

  constructor(
    readonly params: Params,
    readonly after: (ms: number, callback: Callback) => () => void,
    around: Surroundings,
  ) {
    this.#around = around;
  }

  get contacts(): readonly Input[] {
    return this.#around.contacts();
  }

  get touch(): "screen" | "pad" {
    return this.#around.touch();
  }
}

/**
 * One life of a recognizer, from `begin` to its finish or cancel. What it says is only written down, and is acted on
 * when it has returned: so the order of `consume` and `finish` is no matter, and no handler runs inside a recognizer.
 */
export class Recognition {
  /** What has been said and not yet acted on. */
  said: Statement[] = [];
  consumed = false;
  /** The kind of input that it is answering. */
  kind: Input["kind"] | undefined;
  /** Whether it has triggered or set a timer in answer to a finger. */
  restsOnTouch = false;
  readonly out: GestureOut<unknown> = {
    trigger: (data) => this.#say("trigger", data),
    finish: (data) => this.#say("finish", data),
    cancel: () => this.#say("cancel"),
    consume: () => void (this.consumed = true),
  };
  readonly recognizer: Recognizer<unknown>;
  readonly #timers = new Set<() => void>();

  constructor(product: GestureRecognizer, params: Params, around: Surroundings) {
    const context = new Context(params, (ms, callback) => this.#after(around, ms, callback), around);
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

  /** Calls off its timers. */
  end(): void {
    for (const callOff of this.#timers) callOff();
    this.#timers.clear();
  }

  #say(verb: Statement["verb"], data?: unknown): void {
    this.said.push({ verb, data });
    if (this.kind === "touch") this.restsOnTouch = true;
  }

  #after({ clock, wake }: Surroundings, ms: number, callback: Callback): () => void {
    const { kind } = this;
    const callOff = clock.after(ms, () => {
      this.#timers.delete(callOff);
      wake(callback, kind);
    });
    this.#timers.add(callOff);
    if (kind === "touch") this.restsOnTouch = true;
    return () => void (this.#timers.delete(callOff) && callOff());
  }
}

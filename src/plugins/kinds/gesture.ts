import type { Input, Trace } from "../../input/types.ts";
import type { Params, ParamSpecs } from "../params.ts";

/** How a recognizer says what it sees. It is acted on when the recognizer returns, so it is no use kept for later. */
export interface GestureOut<Data> {
  /** Starts the gesture, or updates it. */
  trigger(data: Data): void;
  /**
   * Ends the gesture, and starts it first if it was not triggered. Without data, the last data stand.
   *
   * @param consumed The `down`s of contacts that have already ended. If the gesture is accepted, what they painted is
   * taken away, and undo and redo are left as they were before it.
   */
  finish(data?: Data, consumed?: readonly Input[]): void;
  /**
   * Like `finish`, but the recognizer goes on with its state and its timers. It is for a gesture that is recognized
   * late, when the next one may have begun.
   */
  report(data: Data, consumed?: readonly Input[]): void;
  /** Gives up. A gesture that was never triggered is never delivered. */
  cancel(): void;
  /**
   * Keeps this input from the ordinary handlers. Once the gesture has started, it also takes over the target's
   * contacts of this input's kind, and undoes what they painted. In `frame` it keeps the whole frame.
   */
  consume(): void;
}

/** What a recognizer is given when it starts. */
export interface GestureContext<P, Data> {
  /** The params' values. */
  readonly params: P;
  /**
   * Runs `callback` once, `ms` later on the inputs' clock, unless the gesture ends. Returns a function to call it off.
   */
  after(ms: number, callback: (out: GestureOut<Data>) => void): () => void;
  /**
   * The contacts that are down on this target now, as their latest inputs: fingers, pens, and a mouse with a button
   * held. During `feed` it is as it was before the input being fed.
   */
  readonly contacts: readonly Input[];
  /** Whether fingers are on a screen or on a touchpad. */
  readonly touch: NonNullable<Trace["touch"]>;
}

/** A recognizer at work on one target. */
export interface Recognizer<Data> {
  /** Takes one input of any kind, in the host's coordinates. */
  feed(input: Input, out: GestureOut<Data>): void;
  /** Called after the last touch input of each frame, when every finger is where the device saw it at one moment. */
  frame?(out: GestureOut<Data>): void;
}

/** Finds a gesture in the inputs that reach a target. */
export interface GestureRecognizer<S extends ParamSpecs = ParamSpecs, Data = unknown> {
  /** The settings that users can change. */
  params?: S;
  /** An example of the gesture's data, which gives it its type. */
  data?: Data;
  /**
   * Called when a target grabs the gesture, and again at the first input after each finish or cancel. An `InputError`
   * from the first call refuses the grab.
   */
  begin(context: GestureContext<Params<S>, Data>): Recognizer<Data>;
}

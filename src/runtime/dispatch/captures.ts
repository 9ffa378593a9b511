import { endsContact, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Target } from "./target.ts";

/** A contact that is down. Wherever it moves, its inputs go to the recognizers of the target that it came down on. */
export interface Capture {
  target: Target;
  /** The latest input that the recognizers have processed. It is absent while they process the `down`. */
  last?: PointerInput;
}

/** Which target has captured each contact, for gesture recognition. */
export class PointerCaptures {
  readonly #byPointer = new Map<number, Capture>();

  /** The capture that an input continues, if any. A second button of the mouse does not begin a new one. */
  of(input: PointerInput): Capture | undefined {
    return input.phase === "down" && input.kind !== "mouse" ? undefined : this.#byPointer.get(pointerKey(input));
  }

  add(input: PointerInput, target: Target): Capture {
    const capture = { target, last: undefined };
    this.#byPointer.set(pointerKey(input), capture);
    return capture;
  }

  /** Records an input that the recognizers have seen. */
  update(capture: Capture, input: PointerInput): void {
    capture.last = input;
    if (endsContact(input) && this.of(input) === capture) this.#byPointer.delete(pointerKey(input));
  }

  /** The latest inputs of the contacts on a target and its children. */
  within(target: Target): PointerInput[] {
    const inputs = [];
    for (const capture of this.#byPointer.values()) {
      if (capture.last && target.contains(capture.target)) inputs.push(capture.last);
    }
    return inputs;
  }

  /** The target of the earliest finger that is still down. */
  get firstTouch(): Target | undefined {
    for (const { target, last } of this.#byPointer.values()) if (last?.kind === "touch") return target;
    return undefined;
  }

  /** Moves the captures of a target that is being removed to its parent, whose recognizers must still see them end. */
  forget(target: Target): void {
    for (const capture of this.#byPointer.values()) {
      if (target.contains(capture.target)) capture.target = target.parent!;
    }
  }
}

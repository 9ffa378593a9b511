import { endsContact, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Target } from "./target.ts";

/** A contact that is down. Its inputs go to the recognizers where it landed, wherever it moves. */
export interface Capture {
  target: Target;
  /** The latest input that the recognizers have finished with; absent while they are given the `down`. */
  last?: PointerInput;
}

/** Where each contact landed. */
export class PointerCaptures {
  readonly #byPointer = new Map<number, Capture>();

  /** The contact that an input goes on with, if any. A mouse's second button is no new contact. */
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

  /** Where the fingers that are down landed first. */
  get firstTouch(): Target | undefined {
    for (const { target, last } of this.#byPointer.values()) if (last?.kind === "touch") return target;
    return undefined;
  }

  /** Hands the contacts of a target that is going to its parent, whose recognizers must still see them end. */
  forget(target: Target): void {
    for (const capture of this.#byPointer.values()) {
      if (target.contains(capture.target)) capture.target = target.parent!;
    }
  }
}

import { endsContact, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Target } from "./target.ts";

/** A contact that is down. Its inputs go to the recognizers where it landed, wherever it moves. */
export interface Landing {
  target: Target;
  /** The latest input that the recognizers have finished with; absent while they are given the `down`. */
  last?: PointerInput;
}

/** Where each contact landed. */
export class Landings {
  readonly #byPointer = new Map<number, Landing>();

  /** The contact that an input goes on with, if any. A mouse's second button is no new contact. */
  of(input: PointerInput): Landing | undefined {
    return input.phase === "down" && input.kind !== "mouse" ? undefined : this.#byPointer.get(pointerKey(input));
  }

  add(input: PointerInput, target: Target): Landing {
    const landing = { target, last: undefined };
    this.#byPointer.set(pointerKey(input), landing);
    return landing;
  }

  /** Records an input that the recognizers have seen. */
  update(landing: Landing, input: PointerInput): void {
    landing.last = input;
    if (endsContact(input) && this.of(input) === landing) this.#byPointer.delete(pointerKey(input));
  }

  /** The latest inputs of the contacts on a target and its children. */
  within(target: Target): PointerInput[] {
    const inputs = [];
    for (const landing of this.#byPointer.values()) {
      if (landing.last && target.contains(landing.target)) inputs.push(landing.last);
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
    for (const landing of this.#byPointer.values()) {
      if (target.contains(landing.target)) landing.target = target.parent!;
    }
  }
}

import { endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";

const DOUBLE_CLICK_MS = 400;
/** How many pixels apart the two clicks of a double click may be. */
const MAX_DISTANCE = { mouse: 6, pen: 12, touch: 24 };

/** Whether a press follows a lift so closely that the two make a double click. */
export function isDoubleClick(lift: PointerInput | undefined, press: PointerInput): boolean {
  return lift?.kind === press.kind && press.t - lift.t <= DOUBLE_CLICK_MS &&
    Math.hypot(press.x - lift.x, press.y - lift.y) <= MAX_DISTANCE[press.kind];
}

/**
 * A click may remove what was clicked, such as a dialog or a folder's row. This keeps the rest of a double click from
 * whatever has taken its place.
 */
export class DoubleClickFilter {
  #lift: PointerInput | undefined;
  #armed = false;
  /** The pointer whose press is being dropped. */
  #dropping: number | undefined;

  /** Drops the next press, if it makes a double click with the click that is being handled. */
  ignoreRepeat(): void {
    this.#armed = true;
  }

  admits(input: Input): boolean {
    if (!isPointer(input)) return true;
    if (input.phase === "down") {
      this.#armed &&= isDoubleClick(this.#lift, input);
      this.#dropping = this.#armed ? pointerKey(input) : undefined;
    }
    const isDropped = this.#dropping === pointerKey(input);
    if (input.phase === "up") this.#lift = input;
    if (isDropped && endsContact(input)) this.#dropping = undefined;
    return !isDropped || input.phase === "leave";
  }
}

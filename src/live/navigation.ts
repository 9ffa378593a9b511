import { endsContact } from "../input/contacts.ts";
import type { Input, KeyInput, MouseInput, PenInput, WheelInput } from "../input/types.ts";
import type { Gesture, Target } from "../runtime/mod.ts";
import type { Actions } from "./actions.ts";
import type { View } from "./view.ts";

/** Fingers that move within this time of a pen's lift belong to the hand that holds the pen. */
const PALM_MS = 300;
const MIDDLE_BUTTON = 1;
/** How many pixels of scrolling double the zoom, and how many turn the view by one degree. */
const [SCROLL_PER_DOUBLING, SCROLL_PER_DEGREE] = [192, 9.6];

/** Picks out the inputs over the canvas that move the view or are shortcuts, and acts on them. */
export class Navigation {
  #spaceHeld = false;
  /** The latest input of the pointer that is dragging the view. */
  #dragged: PenInput | MouseInput | undefined;
  /** When a pen that drew was last lifted, or Infinity while it is down. */
  #penLifted = -Infinity;

  /** @param canvas The window's canvas target, on which it grabs the two-finger gestures. */
  constructor(canvas: Target, readonly view: View, readonly actions: Actions) {
    const unlessPalm = <Data>(act: (data: Data, state: Gesture["state"]) => void) => (gesture: Gesture<Data>) => {
      if (gesture.state !== "canceled" && gesture.t - this.#penLifted > PALM_MS) act(gesture.data, gesture.state);
    };
    canvas.grabGesture("pinch", unlessPalm((data) => view.pinch(data, data.stepScale, data.stepRotation)));
    canvas.grabGesture("pan", unlessPalm(({ stepX, stepY }) => view.pan(stepX, stepY)));
    canvas.grabGesture("tap", unlessPalm((_, state) => state === "finished" && actions.trigger("edit.undo")), {
      fingers: 2,
      consume: true,
    });
  }

  /** Acts on an input if it is meant for the window, and returns whether it was. All others are for the host. */
  take(input: Input): boolean {
    if (input.kind === "pen" || input.kind === "mouse") return this.#takePointer(input);
    if (input.kind === "key") return this.#takeKey(input);
    if (input.kind === "wheel") this.#scroll(input);
    return input.kind === "wheel";
  }

  #takePointer(input: PenInput | MouseInput): boolean {
    const middle = input.kind === "mouse" && input.buttons === 4 && input.button === MIDDLE_BUTTON;
    if (input.phase === "down" && (this.#spaceHeld || middle)) this.#dragged = input;
    if (input.phase === "leave" && this.#dragged?.kind === "pen") this.#dragged = undefined;
    if (this.#dragged && input.phase !== "enter" && input.phase !== "leave") {
      this.view.pan(input.x - this.#dragged.x, input.y - this.#dragged.y);
      this.#dragged = input.phase === "up" ? undefined : input;
      return true;
    }
    if (input.kind === "pen" && input.phase === "down") this.#penLifted = Infinity;
    if (input.kind === "pen" && endsContact(input) && this.#penLifted === Infinity) this.#penLifted = input.t;
    return false;
  }

  #takeKey(input: KeyInput): boolean {
    const action = input.phase === "down" ? this.actions.forKey(input) : undefined;
    if (input.key === " ") this.#spaceHeld = input.phase === "down";
    if (action) this.actions.trigger(action.id);
    return action !== undefined;
  }

  #scroll({ modifiers = [], dx, dy, x, y }: WheelInput): void {
    const { view } = this;
    const ctrl = modifiers.includes("ctrl") || modifiers.includes("meta");
    // Some window managers keep Alt and the wheel for themselves. Some browsers turn the wheel sideways under Shift.
    if (ctrl && modifiers.includes("shift")) view.pinch({ x, y }, 1, (dx + dy) / SCROLL_PER_DEGREE);
    else if (ctrl) view.pinch({ x, y }, 2 ** (-dy / SCROLL_PER_DOUBLING));
    else if (modifiers.includes("alt")) view.pinch({ x, y }, 1, dy / SCROLL_PER_DEGREE);
    else if (modifiers.includes("shift")) view.pan(-dx - dy, 0);
    else view.pan(-dx, -dy);
  }
}

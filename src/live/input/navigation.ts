import { endsContact, pointerKey } from "../../input/contacts.ts";
import type { Input, KeyInput, MouseInput, PenInput, WheelInput } from "../../input/types.ts";
import type { Gesture, Target } from "../../runtime/mod.ts";
import type { Actions } from "../actions.ts";
import type { PalmRejection } from "./palm_rejection.ts";
import type { View } from "../view.ts";

/** The middle button's number in `button`, and its bit in `buttons`. */
const [MIDDLE_BUTTON, MIDDLE_BIT] = [1, 4];
/** How many pixels of scrolling double the zoom, and how many turn the view by one degree. */
const [SCROLL_PER_DOUBLING, SCROLL_PER_DEGREE] = [192, 9.6];

/** Picks out the inputs over the canvas that move the view or are shortcuts, and acts on them. */
export class Navigation {
  /** Whether a pen's middle button pans. If not, the pen's input goes on to the host while it is held. */
  penButtonPans = true;
  /** The keys that were pressed over the canvas and have not been released, in lower case. */
  readonly #heldKeys = new Set<string>();
  /** The latest input of the pointer that is dragging the view. */
  #dragged: PenInput | MouseInput | undefined;
  /** Whether a pen touches the canvas, and what for. */
  #penContact: "stroke" | "drag" | undefined;
  /** Puts the view back as it was before the fingers that are moving it. */
  #restoreView: (() => void) | undefined;

  /** @param canvas The window's canvas target, on which it grabs the two-finger gestures. */
  constructor(canvas: Target, readonly view: View, readonly actions: Actions, palms: PalmRejection) {
    const moveView = <Data>(move: (data: Data) => void) => ({ state, data, t }: Gesture<Data>) => {
      if (state !== "canceled" && !palms.mayBePalm(t)) {
        this.#restoreView ??= view.remember();
        move(data);
      }
      if (state === "canceled" && t === palms.canceledAt) this.#restoreView?.();
      if (state === "canceled" || state === "finished") this.#restoreView = undefined;
    };
    canvas.grabGesture("pinch", moveView((data) => view.pinch(data, data.stepScale, data.stepRotation)));
    canvas.grabGesture("pan", moveView(({ stepX, stepY }) => view.pan(stepX, stepY)));
    canvas.grabGesture(
      "tap",
      ({ state, t }) => state === "finished" && !palms.mayBePalm(t) && actions.trigger("edit.undo"),
      { fingers: 2, consume: true },
    );
  }

  /** Acts on an input if it is meant for the window, and returns whether it was. All others are for the host. */
  take(input: Input): boolean {
    if (input.kind === "pen") return this.#takePen(input);
    if (input.kind === "mouse") return this.#takeMouse(input);
    if (input.kind === "key") return this.#takeKey(input);
    if (input.kind === "wheel") this.#scroll(input);
    return input.kind === "wheel";
  }

  /** Whether an input releases a key that was pressed over the canvas. The canvas needs it, whoever has the focus. */
  releasesHeldKey(input: Input): boolean {
    return input.kind === "key" && input.phase === "up" && this.#heldKeys.has(input.key.toLowerCase());
  }

  #takeMouse(input: MouseInput): boolean {
    const isMiddle = input.buttons === MIDDLE_BIT && input.button === MIDDLE_BUTTON;
    if (input.phase === "down" && (this.#heldKeys.has(" ") || isMiddle)) this.#dragged = input;
    return this.#drag(input, input.phase !== "up");
  }

  /** A pen drags the view with Space and its tip, or with its middle button whether it touches or not. */
  #takePen(input: PenInput): boolean {
    const { phase, buttons = 0 } = input;
    const hasMiddle = this.penButtonPans && (buttons & MIDDLE_BIT) !== 0 && phase !== "leave";
    if (phase === "down") this.#penContact = hasMiddle || this.#heldKeys.has(" ") ? "drag" : "stroke";
    const contact = this.#penContact;
    if (endsContact(input)) this.#penContact = undefined;
    const drags = contact !== "stroke" && (hasMiddle || this.#penContact === "drag");
    // The release was missed if it came over a panel, and a `leave` may be anywhere.
    if (!drags && phase !== "up" && phase !== "button" && this.#dragged?.kind === "pen") this.#dragged = undefined;
    if (drags) this.#dragged ??= input;
    // The host still hears of the pen's range and its buttons.
    return (this.#drag(input, drags) || contact === "drag") && !["enter", "leave", "button"].includes(phase);
  }

  /** Pans to a pointer's position if it is the one that drags the view, and returns whether it is. */
  #drag(input: PenInput | MouseInput, goesOn: boolean): boolean {
    const last = this.#dragged;
    if (!last || pointerKey(last) !== pointerKey(input)) return false;
    if (input.x !== last.x || input.y !== last.y) this.view.pan(input.x - last.x, input.y - last.y);
    this.#dragged = goesOn ? input : undefined;
    return true;
  }

  #takeKey(input: KeyInput): boolean {
    const action = input.phase === "down" ? this.actions.forKey(input) : undefined;
    if (action) this.actions.trigger(action.id);
    else this.#heldKeys[input.phase === "down" ? "add" : "delete"](input.key.toLowerCase());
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

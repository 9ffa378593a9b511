import type { Input, MouseInput, PenInput, WheelInput } from "../input/types.ts";
import type { Dispatcher } from "../runtime/dispatch/dispatcher.ts";
import type { Gesture, InputEvent } from "../runtime/dispatch/events.ts";
import type { Actions } from "./actions.ts";
import type { Point, View } from "./view.ts";

/** Fingers that land this soon after a pen has touched are the hand that holds it. */
const PALM_MS = 300;
const MIDDLE_BUTTON = 1;
/** Pixels of scrolling that double the zoom, and that turn the view by a degree. */
const [DOUBLING, A_DEGREE] = [192, 9.6];

/**
 * Wires the window's canvas target. What moves the view or is a shortcut stays here; the rest goes to `send`, in the
 * canvas's own coordinates.
 */
export function wireCanvas(
  dispatcher: Dispatcher,
  view: View,
  actions: Actions,
  send: (inputs: Input[]) => void,
): void {
  const { canvas } = dispatcher;
  const forward = (...inputs: Input[]) => send(inputs.map((input) => view.inputToCanvas(input)));
  let spaceHeld = false;
  /** Where the pointer that drags the view last was. */
  let dragged: Point | undefined;
  let penLifted = -Infinity;

  function point({ input }: InputEvent<PenInput | MouseInput>): void {
    const middle = input.kind === "mouse" && input.buttons === 4 && input.button === MIDDLE_BUTTON;
    if (input.phase === "down" && (spaceHeld || middle)) dragged = input;
    if (dragged) {
      view.pan(input.x - dragged.x, input.y - dragged.y);
      dragged = input.phase === "up" ? undefined : input;
      return;
    }
    if (input.kind === "pen" && input.phase === "down") penLifted = Infinity;
    if (input.kind === "pen" && input.phase === "up") penLifted = input.t;
    forward(input);
  }

  function scroll({ modifiers = [], dx, dy, x, y }: WheelInput): void {
    if (modifiers.includes("ctrl") || modifiers.includes("meta")) view.pinch({ x, y }, 2 ** (-dy / DOUBLING));
    else if (modifiers.includes("alt")) view.pinch({ x, y }, 1, dy / A_DEGREE);
    else if (modifiers.includes("shift")) view.pan(-dx - dy, 0);
    else view.pan(-dx, -dy);
  }

  const unlessPalm = <Data>(act: (data: Data, state: Gesture["state"]) => void) => (gesture: Gesture<Data>) => {
    if (gesture.state !== "canceled" && gesture.t - penLifted > PALM_MS) act(gesture.data, gesture.state);
  };

  canvas.on("pen", point);
  canvas.on("mouse", point);
  canvas.on("wheel", ({ input }) => scroll(input));
  canvas.on("pad", ({ input }) => forward(input));
  canvas.on("touch", ({ points, device }) => {
    const changed = points.filter(({ state }) => state !== "still");
    if (device === "screen") forward(...changed.map(({ input, state }) => ({ ...input, phase: state }) as Input));
  });
  canvas.on("key", ({ input }) => {
    const action = input.phase === "down" ? actions.forKey(input) : undefined;
    if (input.key === " ") spaceHeld = input.phase === "down";
    if (action) actions.trigger(action.id);
    else forward(input);
  });
  dispatcher.watchProximity(forward);

  canvas.grabGesture("pinch", unlessPalm((data) => view.pinch(data, data.stepScale, data.stepRotation)));
  canvas.grabGesture("pan", unlessPalm(({ stepX, stepY }) => view.pan(stepX, stepY)));
  canvas.grabGesture("tap", unlessPalm((_, state) => state === "finished" && actions.trigger("edit.undo")), {
    fingers: 2,
    consume: true,
  });
}

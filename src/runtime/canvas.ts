import type { Dispatcher } from "./dispatch/dispatcher.ts";
import type { InputEvent } from "./dispatch/events.ts";
import type { MouseInput, PenInput } from "../input/types.ts";
import type { PointerInput } from "../input/contacts.ts";
import type { Painter } from "./painter/painter.ts";

/** Makes the canvas target paint: with pens, the mouse's left button, and fingers on a screen. */
export function attachPainter(dispatcher: Dispatcher, painter: Painter): void {
  const { canvas } = dispatcher;
  const local = <I extends PointerInput>(input: I): I => {
    const { globalX, globalY } = canvas;
    return globalX || globalY ? { ...input, x: input.x - globalX, y: input.y - globalY } : input;
  };

  const paint = (event: InputEvent<PenInput | MouseInput>): void => {
    const input = local(event.input);
    if (input.phase === "down") painter.down(input);
    else if (input.phase === "move") event.cause.hovering ? painter.hover(input) : painter.move(input);
    else if (event.cause.canceled) painter.cancel(input);
    else if (input.phase === "up") {
      painter.up(input);
      painter.hover(input);
    }
  };
  canvas.on("pen", paint);
  canvas.on("mouse", (event) => event.phase !== "move" && event.input.button ? event.ignore() : paint(event));

  canvas.on("touch", (event) => {
    if (event.device === "pad") return event.ignore();
    for (const { state, input } of event.points) if (state !== "still") painter[state](local(input));
  });

  dispatcher.onEnded = (input) => painter.drop(input);
  dispatcher.watchProximity((input) => input.phase === "enter" && painter.hover(local(input)));
}

import type { PointerInput } from "../../input/contacts.ts";
import type { MouseInput, PenInput } from "../../input/types.ts";
import type { InputEvent } from "../dispatch/target.ts";
import type { Pipeline } from "../pipeline.ts";
import type { Painter } from "./painter.ts";

/** Makes the canvas target paint: with pens, the mouse's left button, and fingers on a screen. */
export function attachPainter(pipeline: Pipeline, painter: Painter): void {
  const { dispatcher } = pipeline;
  const { canvas } = dispatcher;
  const toLocal = <I extends PointerInput>(input: I): I => {
    const { globalX, globalY } = canvas;
    return globalX || globalY ? { ...input, x: input.x - globalX, y: input.y - globalY } : input;
  };

  const paint = (event: InputEvent<PenInput | MouseInput>): void => {
    const input = toLocal(event.input);
    const contact = pipeline.contacts?.contactOf(event.input);
    painter.advanceTo(input.t);
    if (input.phase === "down") painter.down(input, contact);
    else if (input.phase === "move") event.cause.hovering ? painter.hover(input) : painter.move(input, contact);
    else if (event.cause.canceled) painter.cancel(input);
    else if (input.phase === "up") {
      painter.up(input, contact);
      painter.hover(input);
    }
  };
  canvas.on("pen", paint);
  canvas.on("mouse", (event) => event.phase !== "move" && event.input.button ? event.ignore() : paint(event));

  canvas.on("touch", (event) => {
    if (event.device === "pad") return event.ignore();
    for (const { state, input } of event.points) {
      painter.advanceTo(input.t);
      if (state === "cancel") painter.cancel(input);
      else if (state !== "still") painter[state](toLocal(input), pipeline.contacts?.contactOf(input));
    }
  });

  painter.mayCancel = () => dispatcher.hasGestures;
  pipeline.painterClock = painter;
  pipeline.presetFilters.wanted = () => painter.tools.toolbox.preset?.filters;
  dispatcher.onEnded = (input) => {
    painter.advanceTo(input.t);
    painter.endStroke(input);
  };
  dispatcher.onTakenBack = (down) => painter.takeBack(toLocal(down));
  dispatcher.watchProximity((input) => input.phase === "enter" && painter.hover(toLocal(input)));
}

import { endsContact, type FilterRun, isPointer, type PointerInput, pointerKey } from "nibhost/plugin";

/** Takes each move of one stroke, and gives the move to paint in its place. */
export type Follower = (move: PointerInput) => PointerInput;

/**
 * The largest step, in pixels, between the moves that catch up. It keeps a brush that dabs once a move from leaving
 * gaps.
 */
const CATCH_UP_STEP = 4;
const MAX_CATCH_UP_MOVES = 256;

/** A filter whose strokes trail behind the pointer, and catch up with it at the lift. Hovering is left alone. */
export function trailBehind(follow: (down: PointerInput) => Follower): FilterRun {
  const strokes = new Map<number, { follower: Follower; pointer: PointerInput; brush: PointerInput }>();
  return {
    feed(input, out) {
      if (!isPointer(input)) return out.emit(input);
      const key = pointerKey(input);
      const stroke = strokes.get(key);
      if (stroke && input.phase === "move") {
        stroke.pointer = input;
        return out.emit(stroke.brush = stroke.follower(input));
      }
      // A mouse's second button neither begins a stroke nor ends one.
      const begins = input.phase === "down" && !(stroke && input.kind === "mouse");
      if (stroke && (begins || endsContact(input))) {
        strokes.delete(key);
        if (input.phase !== "cancel") {
          for (const move of catchUp(stroke.brush, stroke.pointer, input.t)) out.emit(move);
        }
      }
      if (begins) strokes.set(key, { follower: follow(input), pointer: input, brush: input });
      out.emit(input);
    },
  };
}

/** The moves that take the brush straight to the pointer, at the time `t`. */
function catchUp(brush: PointerInput, pointer: PointerInput, t: number): PointerInput[] {
  const [dx, dy] = [brush.x - pointer.x, brush.y - pointer.y];
  const steps = Math.min(Math.ceil(Math.hypot(dx, dy) / CATCH_UP_STEP), MAX_CATCH_UP_MOVES);
  return Array.from({ length: steps }, (_, step) => {
    const remaining = 1 - (step + 1) / steps;
    const move = { ...pointer, t, x: pointer.x + dx * remaining, y: pointer.y + dy * remaining };
    if (move.kind !== "mouse" && brush.kind !== "mouse" && move.pressure !== undefined) {
      move.pressure += ((brush.pressure ?? move.pressure) - move.pressure) * remaining;
    }
    return move;
  });
}

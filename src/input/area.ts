import type { Input } from "./types.ts";

/** The edges of a box, in the units of the inputs that it was measured from. */
export interface InkBounds {
  /** The smallest x. */
  left: number;
  /** The smallest y. */
  top: number;
  /** The largest x. */
  right: number;
  /** The largest y. */
  bottom: number;
}

/**
 * The box around every position where a pointer is down. If none ever is, the box is around all positions.
 *
 * @ignore
 */
export function inkBounds(inputs: readonly Input[]): InkBounds {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  const anyInk = inputs.some((input) => input.phase === "down" && "x" in input);
  const down = new Set<string>();
  for (const input of inputs) {
    if (!("x" in input)) continue;
    const pointer = `${input.kind} ${"id" in input ? input.id : ""}`;
    if (input.phase === "down") down.add(pointer);
    if (anyInk && !down.has(pointer)) continue;
    if (input.phase === "up" || input.phase === "cancel") down.delete(pointer);
    box.left = Math.min(box.left, input.x);
    box.top = Math.min(box.top, input.y);
    box.right = Math.max(box.right, input.x);
    box.bottom = Math.max(box.bottom, input.y);
  }
  return box;
}

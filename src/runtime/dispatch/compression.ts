import { isPointer, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";

/** The indexes of the moves that a later move of the same pointer replaces, with nothing but moves between them. */
export function supersededMoves(inputs: readonly Input[]): Set<number> {
  const superseded = new Set<number>();
  const moving = new Set<number>();
  for (let index = inputs.length - 1; index >= 0; index--) {
    const input = inputs[index];
    if (input.phase !== "move" || !isPointer(input)) moving.clear();
    else if (moving.has(pointerKey(input))) superseded.add(index);
    else moving.add(pointerKey(input));
  }
  return superseded;
}

import type { PenInput } from "nibhost/plugin";

/** A copy of an input in another phase, with `buttons` and `button` to suit. */
export function inPhase(input: PenInput, phase: PenInput["phase"], touches: boolean): PenInput {
  const { button: _, ...copy }: PenInput = { ...input, phase };
  if (input.buttons === undefined) return copy;
  const [bit, button] = input.end === "eraser" ? [32, 5] : [1, 0];
  copy.buttons = input.buttons & ~33 | (touches ? bit : 0);
  return phase === "down" || phase === "up" ? { ...copy, button } : copy;
}

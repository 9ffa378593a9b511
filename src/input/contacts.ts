import type { Input, MouseInput, PenInput, TouchInput } from "./types.ts";

/** An input from something that can be down: a pen, a finger or a mouse. */
export type PointerInput = PenInput | TouchInput | MouseInput;

/** Whether an input is from a pen, a finger or a mouse. */
export function isPointer(input: Input): input is PointerInput {
  return input.kind === "pen" || input.kind === "touch" || input.kind === "mouse";
}

/** A key for a `Map` that is the same for all inputs of one pen, one finger, or the mouse. */
export function pointerKey(input: PointerInput): number {
  return input.kind === "mouse" ? 2 : (input.id ?? 0) * 4 + (input.kind === "pen" ? 0 : 1);
}

const BUTTON_BITS = [1, 4, 2, 8, 16, 32];

/** The bit of `buttons` for a number of `button`, as in Pointer Events; 0 if it has none. */
export function buttonBit(button: number): number {
  return BUTTON_BITS[button] ?? 0;
}

/**
 * Whether an input ends its pointer's contact, if it has one. A mouse's contact ends when its last button is released.
 */
export function endsContact(input: PointerInput): boolean {
  if (input.kind === "mouse") {
    // Some sources count the released button among those still held.
    return input.phase === "up" && ((input.buttons ?? 0) & ~buttonBit(input.button ?? 0)) === 0;
  }
  return input.phase === "up" || input.phase === "leave" || input.phase === "cancel";
}

/** The `up`s that would end whatever a recording leaves down. */
export function closingInputs(inputs: readonly Input[]): Input[] {
  const down = new Map<number, PointerInput>();
  for (const input of inputs) {
    if (!isPointer(input)) continue;
    const key = pointerKey(input);
    if (endsContact(input)) down.delete(key);
    else if (input.phase === "down" || down.has(key)) down.set(key, input);
  }
  const t = inputs.at(-1)?.t ?? 0;
  return [...down.values()].map((last) =>
    last.kind === "touch" ? { ...last, t, phase: "up" } : { ...last, t, phase: "up", buttons: 0, button: 0 }
  );
}

// A script can move a virtual pen in ways that no hand can. Those reports are remembered here, so that `repair` does not
// take them for a tablet's faults. Nothing is added to the inputs themselves, which are stored and compared.
import type { Input } from "./types.ts";

const jumps = new WeakSet<Input>();

/** Records that a script asked for this report's position and pressure. */
export function markScriptedJump(input: Input): void {
  jumps.add(input);
}

/**
 * Whether a virtual pen made this very input, in a landing, a lift or a sudden move of only a few reports. Any sudden change
 * of position or pressure in it is then intended. It is false for a copy, and for an input that was read from a file.
 */
export function isScriptedJump(input: Input): boolean {
  return jumps.has(input);
}

// A script can move a virtual pen in ways that no hand can. Those reports are remembered here, so that `repair` does not
// take them for a tablet's faults. The inputs gain no property, since they are stored and compared.
import type { Input } from "./types.ts";

/** Its constructor gives back the object that it is passed, so a subclass adds its private fields to that object. */
class Existing {
  constructor(object: object) {
    return object;
  }
}

/** A private field is as hidden as an entry in a `WeakSet`, and costs the garbage collector far less. */
class Jump extends Existing {
  readonly #isJump = true;

  static has(input: Input): boolean {
    return typeof input === "object" && input !== null && #isJump in input;
  }
}

/** Records that a script asked for this report's position and pressure. */
export function markScriptedJump(input: Input): void {
  if (!Jump.has(input)) new Jump(input);
}

/**
 * Whether a virtual pen made this very input, in a landing, a lift or a sudden move of only a few reports. Any sudden
 * change of position or pressure in it is then intended. It is false for a copy, and for an input that was read from a
 * file.
 *
 * @ignore
 */
export function isScriptedJump(input: Input): boolean {
  return Jump.has(input);
}

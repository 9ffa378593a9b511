/** A bad colour, size, mark or picture, or a back end that is not to be had. The command exits 2 on one. */
export class RenderError extends Error {
  /** Always `"RenderError"`. */
  override name = "RenderError";
}

/** One input gave more than a million marks. A brush that counts for itself may throw it. The command exits 2. */
export class MarkLimitError extends RenderError {
  /** Words the refusal. */
  constructor() {
    super("it is past the limit of a million marks from one input; widen its spacing");
  }
}

/**
 * There is no room for a picture's tiles, in memory or in a temporary file. It is never blamed on a plugin. The command
 * exits 2.
 */
export class MemoryLimitError extends RenderError {}

/** A bad colour, size, mark or picture, or a back end that is not to be had. The command exits 2 on one. */
export class RenderError extends Error {
  /** Always `"RenderError"`. */
  override name = "RenderError";
}

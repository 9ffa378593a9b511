/** The environment lacks something, or refuses it. The message says what, and what to do instead. */
export class EnvironmentError extends Error {
  override name = "EnvironmentError";
}

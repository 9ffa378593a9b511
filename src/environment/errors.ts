/** The environment lacks something, or refuses it. The message says what, and what to do instead. */
export class EnvironmentError extends Error {
  override name = "EnvironmentError";
}

/** Returns what an action returns, or `undefined` if it throws. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

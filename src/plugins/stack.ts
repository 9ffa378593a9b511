import { environment } from "../environment/mod.ts";

/** The first place in a stack trace or message that is in users' code, as `file:line`. */
export function userLocation(stack: string | undefined): string | undefined {
  return environment.modules.userLocation(stack);
}

/** Where `callee`, which is running, was called from. Working that out reads source maps, so it is left until asked. */
export function callerLocation(callee: (...args: never[]) => unknown): () => string | undefined {
  const holder: { stack?: string } = {};
  // Older browsers lack this.
  Error.captureStackTrace?.(holder, callee);
  return () => userLocation(holder.stack);
}

/** The path of the file that called `callee`, which is running, if that file is users' code. */
export function callingFile(callee: (...args: never[]) => unknown): string | undefined {
  const holder: { stack?: string } = {};
  Error.captureStackTrace?.(holder, callee);
  return userLocation(holder.stack?.match(/^.*:\d+:\d+\)?$/m)?.[0])?.replace(/:\d+$/, "");
}

// Errors from users' code: which plugin threw, and at which line.
import { environment } from "../environment/mod.ts";
import { InputError } from "../input/errors.ts";
import { MemoryLimitError } from "../render/errors.ts";

/** Who ran a piece of users' code. */
export interface Culprit {
  /** Such as `brush` or `handler`. */
  kind: string;
  /** Its key or name. */
  name: string;
  /** Where it was defined, for when the stack does not say. */
  source?: string;
}

/** A plugin or a handler threw. The message names it, its file and the line; `cause` is what it threw. */
export class PluginError extends Error {
  /** Always `"PluginError"`. */
  override name = "PluginError";
  /** Where it threw, as `file:line`, if that is known. */
  readonly location: string | undefined;

  /** Describes what `culprit` threw. */
  constructor(readonly culprit: Culprit, cause: unknown) {
    const location = userLocation(cause instanceof Error ? cause.stack : undefined) ?? culprit.source;
    const who = `${culprit.kind[0].toUpperCase()}${culprit.kind.slice(1)} "${culprit.name}"`;
    super(`${who} failed${location ? ` at ${location}` : ""}: ${messageOf(cause)}`, { cause });
    this.location = location;
  }

  /**
   * Wraps what was thrown, unless a plugin further in is already blamed for it. If the picture has run out of memory,
   * no plugin is to blame, and that error is thrown again.
   */
  static from(culprit: Culprit, cause: unknown): PluginError {
    if (cause instanceof MemoryLimitError) throw cause;
    return cause instanceof PluginError ? cause : new PluginError(culprit, cause);
  }
}

/** The first line of what a thrown value says. */
export function messageOf(thrown: unknown): string {
  const [line] = (thrown instanceof Error ? thrown.message : String(thrown)).split("\n");
  return environment.modules.reword(line);
}

/** Runs a plugin's code. An `InputError` from it is its verdict on what it was given; all else is its own failure. */
export function blaming<T>(culprit: Culprit, action: () => T): T {
  const blame = (error: unknown): never => {
    throw error instanceof InputError ? error : PluginError.from(culprit, error);
  };
  try {
    const result = action();
    return result instanceof Promise ? result.catch(blame) as T : result;
  } catch (error) {
    return blame(error);
  }
}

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

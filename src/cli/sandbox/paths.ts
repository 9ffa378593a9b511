import { relative } from "@std/path";

/** Whether a path is a folder or is somewhere below it. Links are not followed. */
export function contains(folder: string, path: string): boolean {
  return !/^\.\.([\\/]|$)|^[a-z]:/i.test(relative(folder, path));
}

/** What an action gives, or `undefined` if it throws. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

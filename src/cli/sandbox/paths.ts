import { relative } from "@std/path";

/** Whether a path is a folder or is somewhere below it. Links are not followed. */
export function contains(folder: string, path: string): boolean {
  return !/^\.\.([\\/]|$)|^[a-z]:/i.test(relative(folder, path));
}

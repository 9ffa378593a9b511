// std's own entries load both systems' code, and ask Node's `process` which is wanted. That doubles Deno's start-up.
import * as posix from "./path_posix.ts";

const system: typeof posix = Deno.build.os === "windows"
  ? await import(new URL("path_windows.ts", import.meta.url).href)
  : posix;

export const basename: (path: string, suffix?: string) => string = system.basename;
export const dirname: (path: string) => string = system.dirname;
export const extname: (path: string) => string = system.extname;
export const fromFileUrl: (url: string | URL) => string = system.fromFileUrl;
export const join: (path: string, ...paths: string[]) => string = system.join;
export const relative: (from: string, to: string) => string = system.relative;
export const toFileUrl: (path: string) => URL = system.toFileUrl;

/** It is given the working folder, for which it too would go to `process`. */
export function resolve(...paths: string[]): string {
  return paths.some(system.isAbsolute) ? system.resolve(...paths) : system.resolve(Deno.cwd(), ...paths);
}

import { fromFileUrl, toFileUrl } from "@std/path";

const ROOT = new URL("../../../", import.meta.url).href;
/** A place in a stack trace. CommonJS modules, and the test runners that compile files, give a path and not a URL. */
const FRAME = /(?:(file:\/\/\S+?)(?:[?#]\S*?)?|(?<=\(|at |at async )((?:\/|[A-Z]:\\).+?)):(\d+):\d+/g;

/** Whether a module is part of nibhost, as source or as the npm package's build. Bundled plugins' source is not. */
export function isOwnModule(url: string): boolean {
  return url.startsWith(`${ROOT}src/`) || url.startsWith(`${ROOT}dist/`) || url === `${ROOT}mod.ts`;
}

/** The first place in a stack trace or message that is outside nibhost and other libraries, as `file:line`. */
export function userLocation(stack: string | undefined): string | undefined {
  for (const [, address, path, line] of stack?.matchAll(FRAME) ?? []) {
    const url = address ?? toFileUrl(path).href;
    if (!isOwnModule(url) && !/\/(deno\/npm|node_modules)\//.test(url)) return `${fromFileUrl(url)}:${line}`;
  }
}

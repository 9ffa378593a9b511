import { fromFileUrl, toFileUrl } from "@std/path";

const ROOT = new URL("../../../", import.meta.url).href;
/**
 * A place in a stack trace. Deno leaves the spaces in a URL as they are. CommonJS modules, and the test runners that
 * compile files, give a path and not a URL.
 */
const FRAME =
  /(?:(file:\/\/(?:\S+?|(?:(?!file:).)+?\.[cm]?[jt]sx?))(?:[?#]\S*?)?|(?<=\(|at |at async )((?:\/|[A-Z]:\\).+?)):(\d+):\d+/g;
const LIBRARY = /\/(deno\/npm|node_modules)\//;
const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+\//;

const pluginPackages = new Set<string>();

/** Whether a module is part of nibhost, as source or as the npm package's build. Bundled plugins' source is not. */
export function isOwnModule(url: string): boolean {
  return url.startsWith(`${ROOT}src/`) || url.startsWith(`${ROOT}dist/`) || url === `${ROOT}mod.ts`;
}

/** Counts the package of a module as users' code, and not as a library, because a plugin is loaded from it. */
export function countAsUsersCode(url: string): void {
  const folder = PACKAGE_FOLDER.exec(url)?.[0];
  if (folder) pluginPackages.add(folder);
}

/** Whether a module is a file of the user's, or of a package that a plugin was loaded from. */
export function isUsersModule(url: string): boolean {
  if (!url.startsWith("file:") || isOwnModule(url)) return false;
  return !LIBRARY.test(url) || pluginPackages.has(PACKAGE_FOLDER.exec(url)?.[0] ?? "");
}

/** The first place in a stack trace or message that is outside nibhost and other libraries, as `file:line`. */
export function userLocation(stack: string | undefined): string | undefined {
  for (const [, address, path, line] of stack?.matchAll(FRAME) ?? []) {
    const url = address ? address.replaceAll(/[^!-~]+/g, encodeURI) : toFileUrl(path).href;
    if (isUsersModule(url)) return `${fromFileUrl(url)}:${line}`;
  }
}

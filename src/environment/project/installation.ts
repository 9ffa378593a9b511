// Where the running copy of nibhost is. The command runs from its source, so this is the folder of deno.json.

/** The installation's folder, as a URL that ends in a slash. */
export const INSTALLATION: URL = new URL("../../../", import.meta.url);

/** The installation's modules, whose imports are resolved by its own deno.json. */
export const OWN_CODE: readonly string[] = ["mod.ts", "src/", "plugins/", "std/"];

const OWN_URLS = OWN_CODE.map((path) => INSTALLATION.href + path);

/** Whether a URL is that of one of nibhost's own modules. */
export function belongsToInstallation(url: string): boolean {
  return OWN_URLS.some((own) => url.startsWith(own));
}

/** Whether an import is of `nibhost` or of one of its subpaths. */
export function namesNibhost(specifier: string): boolean {
  return /^nibhost(\/|$)/.test(specifier);
}

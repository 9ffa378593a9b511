import { fromFileUrl } from "@std/path";

const OWN_SOURCE = new URL("../../", import.meta.url).href;
const OWN_ENTRY = new URL("../../../mod.ts", import.meta.url).href;
const FRAME = /(file:\/\/\S+?)(?:[?#]\S*?)?:(\d+):\d+/g;

/** The first place in a stack trace or message that is outside nibhost's source and its libraries, as `file:line`. */
export function userLocation(stack: string | undefined): string | undefined {
  for (const [, url, line] of stack?.matchAll(FRAME) ?? []) {
    if (url.startsWith(OWN_SOURCE) || url === OWN_ENTRY || /\/(deno\/npm|node_modules)\//.test(url)) continue;
    return `${fromFileUrl(url)}:${line}`;
  }
}

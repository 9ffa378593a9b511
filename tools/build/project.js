// What the build reads from package.json and deno.json.
import { readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The full path of a file of the project. */
export const inRoot = (/** @type {string[]} */ ...parts) => join(ROOT, ...parts);

/** The way from a folder to a file, as an import would write it. */
export function importPath(/** @type {string} */ folder, /** @type {string} */ file) {
  return relative(folder, file).replaceAll(sep, "/").replace(/^(?!\.\.\/)/, "./");
}

export const PACKAGE = JSON.parse(readFileSync(inRoot("package.json"), "utf8"));
const DENO = JSON.parse(readFileSync(inRoot("deno.json"), "utf8"));

/** The full paths of the project's own files that deno.json gives names to, such as `nibhost/plugin`. */
export const ALIASES = new Map(
  Object.entries(DENO.imports).filter(([, to]) => to.startsWith("./")).map(([name, to]) => [name, inRoot(to)]),
);

/** The entries that package.json exports: each one's source file, and the built files that stand for it. */
export const ENTRIES = Object.entries(DENO.exports).map(([name, source]) => ({
  source: inRoot(source),
  built: /** @type {string[]} */ (Object.values(PACKAGE.exports[name])),
}));

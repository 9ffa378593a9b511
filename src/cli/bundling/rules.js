// How nibhost's source is bundled. The npm build runs this under Node, and `run -o sketch.html` under Deno.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const beside = (/** @type {string} */ name) => fileURLToPath(new URL(name, import.meta.url));

/** The paths of the modules that a bundle gets in place of something else. */
export const STAND_INS = {
  builtIns: beside("built_ins.js"),
  exactMath: beside("exact_math.js"),
  gifenc: beside("gifenc.js"),
};

/** The oldest browsers that pages are built for. */
export const BROWSERS = ["chrome120", "firefox128", "safari16.4"];

/** The functions of `Math` that exact_math.js has. */
export const EXACT_FUNCTIONS = ["sin", "cos", "tan", "atan2", "atan", "acos", "exp", "log", "hypot"];

/** The code that decides where a stroke goes, and where the edge of a watercolour lies. See exact_math.js. */
const NEEDS_EXACT_MATH =
  /^\.\/(src\/(input|geometry|drawing|plugins|runtime|testing)|plugins\/(mappings|filters|formats))\/|\/(watercolor|_stroke_edge)\.ts$/;

const INEXACT_CALL = new RegExp(String.raw`\bMath\.(?=(${EXACT_FUNCTIONS.join("|")})\b)`, "g");

/** The file that a build uses for a source file: `X.node.ts` or `X.page.ts` if there is one, or else `X.ts`. */
export function variantOf(/** @type {string} */ path, /** @type {"system" | "page"} */ build) {
  const variant = path.replace(/\.ts$/, build === "page" ? ".page.ts" : ".node.ts");
  return existsSync(variant) ? variant : path;
}

/** Matches the import of LittleCMS's WebAssembly, and the path of its file. */
export const LCMS_WASM = /lcms-wasm[\\/](.*[\\/])?dist[\\/]lcms\.wasm$/;

/** A module that holds that file, gzipped and in base 64, with its licence. A page then needs no file beside its code. */
export function lcmsAsModule(/** @type {string} */ path) {
  const licence = readFileSync(join(path, "../../LICENSE.md"), "utf8").trim();
  return `/*! Little CMS is Copyright (c) Marti Maria Saguer, under the same terms as lcms-wasm:\n\n${licence}\n*/\n` +
    `export default "${gzipSync(readFileSync(path)).toString("base64")}";`;
}

/**
 * The text of one of nibhost's source files, as a bundler must see it.
 *
 * @param {string} name Its path in the project, such as `./src/create.ts`.
 * @param {string} text
 */
export function forBundler(name, text) {
  const plain = text.replace(/import\(\s*("[^"]+") as string,?\s*\)/g, "import($1)");
  if (!NEEDS_EXACT_MATH.test(name)) return plain;
  const exact = plain.replace(INEXACT_CALL, "exactMath.");
  return `${exact}\nimport * as exactMath from ${JSON.stringify(STAND_INS.exactMath)};`;
}

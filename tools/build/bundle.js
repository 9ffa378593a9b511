// Turns the source into JavaScript that Node 20 and browsers run. Entries share chunks, so each class exists once.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";
import { build } from "esbuild";
import { BROWSERS, forBundler, LCMS_WASM, lcmsAsModule, STAND_INS, variantOf } from "../../src/cli/bundling/rules.js";
import { ALIASES, ENTRIES, importPath, inRoot, PACKAGE, ROOT } from "./project.js";

/**
 * The namespace `paths`. Once bundled it would be an object that no later bundler can drop, and every page would download
 * Clipper2 with it. So for pages it stays a module of its own.
 */
const PATHS = inRoot("src/drawing/paths.ts");

/** Only the readers of device recordings use this part of `nibhost/plugin`, so for pages it stays apart too. */
const EVDEV = inRoot("src/input/evdev/mod.ts");
/** A module whose default export is WebAssembly in base 64. */
const BUILT_WASM = /[\\/]built([\\/]\w+)?\.ts$/;

const TARGETS = {
  system: { platform: "node", target: "node20.5" },
  page: { platform: "browser", target: BROWSERS },
};

/**
 * Writes dist/system (for Node and Deno) or dist/page.
 *
 * @param {"system" | "page"} name
 */
export async function bundle(name) {
  const outdir = inRoot("dist", name);
  const entryPoints = ENTRIES.flatMap(({ source, built }) =>
    built.filter((file) => file.startsWith(`./dist/${name}/`))
      .map((file) => ({ in: source, out: basename(file, ".js") }))
  );
  if (name === "page") entryPoints.push({ in: PATHS, out: "paths" }, { in: EVDEV, out: "evdev" });
  const { warnings } = await build({
    ...TARGETS[name],
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    // Every chunk is in the one folder, so an address that is relative to one is right for all.
    chunkNames: "[name]-[hash]",
    // The rest is bundled. Each of those is a small part of a large package, or as it comes does not suit Node 20.
    external: Object.keys({ ...PACKAGE.dependencies, ...PACKAGE.peerDependencies }),
    mainFields: ["module", "main"],
    inject: [STAND_INS.builtIns],
    tsconfigRaw: {},
    plugins: [sourcePlugin(name, outdir)],
    logLevel: "warning",
  });
  if (warnings.length) throw new Error(`The ${name} build has warnings; see above`);
}

/**
 * Resolves imports as deno.json does, and picks each file's variant.
 *
 * @param {"system" | "page"} name
 * @param {string} outdir
 */
function sourcePlugin(name, outdir) {
  return {
    name: "nibhost",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^(nibhost|@std\/)|^\..*\.ts$/ }, ({ path, resolveDir, importer }) => {
        const file = path.startsWith(".") ? resolve(resolveDir, path) : ALIASES.get(path);
        if (name === "page" && file === PATHS && importer === inRoot("src/drawing/mod.ts")) {
          return { path: "./paths.js", external: true };
        }
        if (name === "page" && file === EVDEV && importer === inRoot("src/plugins/mod.ts")) {
          return { path: "./evdev.js", external: true };
        }
        if (name === "page" && path === "nibhost/plugin") return { path: "./plugin.js", external: true };
        return file && { path: variantOf(file, name) };
      });
      onResolve({ filter: /^gifenc$/ }, () => ({ path: STAND_INS.gifenc }));
      onResolve({ filter: LCMS_WASM }, ({ path }) => ({ path: createRequire(import.meta.url).resolve(path) }));
      onLoad({ filter: LCMS_WASM }, ({ path }) => ({ contents: lcmsAsModule(path), loader: "js" }));
      if (name === "page") {
        onLoad({ filter: BUILT_WASM }, ({ path }) => ({ contents: compactWasm(path), loader: "js" }));
      }
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const text = forBundler(importPath(ROOT, path), readFileSync(path, "utf8"));
        if (name === "page" && text.includes("import.meta")) {
          return { errors: [{ text: `${path} uses import.meta, which a page's bundler may not support` }] };
        }
        // The package holds the source too, so a module still finds the files that lie beside it there.
        // A worker must run the built file, though.
        const address = `new URL(${JSON.stringify(importPath(outdir, path))}, import.meta.url).href`;
        return {
          contents: text.replace(/(?<!new Worker\()import\.meta\.url/g, address),
          loader: "ts",
        };
      });
    },
  };
}

/**
 * The same module, with a character for each byte, which gzip makes a quarter smaller than base 64. The bytes are shifted,
 * so that the common small ones become characters that need no escape.
 *
 * @param {string} path
 */
function compactWasm(path) {
  const bytes = atob(readFileSync(path, "utf8").split('export default "')[1].split('"')[0]);
  /** @type {(text: string, by: number) => string} */
  const shift = (text, by) => Array.from(text, (byte) => String.fromCharCode(byte.charCodeAt(0) + by & 255)).join("");
  return `const shift = ${shift}; export default btoa(shift(${JSON.stringify(shift(bytes, 37))}, -37));`;
}

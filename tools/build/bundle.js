// Turns the source into JavaScript that Node 20 and browsers run. Entries share chunks, so each class exists once.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";
import { ALIASES, ENTRIES, importPath, inRoot, PACKAGE, ROOT, variantOf } from "./project.js";

// An import would make `deno check` put the build's tools in deno.lock, and every user of the command download them.
const { build } = createRequire(import.meta.url)("esbuild");

/** The code that decides where a stroke goes, and where the edge of a watercolour lies. See exact_math.js. */
const NEEDS_EXACT_MATH =
  /^\.\/(src\/(input|geometry|drawing|plugins|runtime|testing)|plugins\/(mappings|filters|formats))\/|\/(watercolor|_stroke_edge)\.ts$/;

const TARGETS = {
  system: { platform: "node", target: "node20.5" },
  page: { platform: "browser", target: ["chrome120", "firefox128", "safari16.4"] },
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
    inject: [inRoot("tools/build/built_ins.js")],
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
      onResolve({ filter: /^(nibhost|@std\/)|^\..*\.ts$/ }, ({ path, resolveDir }) => {
        const file = path.startsWith(".") ? resolve(resolveDir, path) : ALIASES.get(path);
        return file && { path: variantOf(file, name) };
      });
      onResolve({ filter: /^gifenc$/ }, () => ({ path: inRoot("tools/build/gifenc.js") }));
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const text = readFileSync(path, "utf8").replace(/import\(("[^"]+") as string\)/g, "import($1)");
        if (name === "page" && text.includes("import.meta")) {
          return { errors: [{ text: `${path} uses import.meta, which a page's bundler may not support` }] };
        }
        // The package holds the source too, so a module still finds the files that lie beside it there.
        // A worker must run the built file, though.
        const address = `new URL(${JSON.stringify(importPath(outdir, path))}, import.meta.url).href`;
        return {
          contents: withExactMath(path, text.replace(/(?<!new Worker\()import\.meta\.url/g, address)),
          loader: "ts",
        };
      });
    },
  };
}

function withExactMath(/** @type {string} */ path, /** @type {string} */ text) {
  if (!NEEDS_EXACT_MATH.test(importPath(ROOT, path))) return text;
  const exact = text.replace(/\bMath\.(?=(sin|cos|tan|atan2?|acos|exp|log|hypot)\b)/g, "exactMath.");
  return `${exact}\nimport * as exactMath from ${JSON.stringify(inRoot("tools/build/exact_math.js"))};`;
}

// Writes dist/types: the declarations that the entries reach, in a form that needs no types of Deno's.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { promisify } from "node:util";
import { ALIASES, ENTRIES, importPath, inRoot, ROOT } from "./project.js";

const SKIA = inRoot("skia-canvas.ts");
const IMPORT = /(?<=^(?:import|export|\})[^"\n]* from |import\()"([^"]+)"/gm;
const COMMENT = /\/\*[^]*?\*\//g;

/** Emits declarations for all the source, and keeps those that the entries reach. */
export async function writeDeclarations() {
  const emitted = mkdtempSync(join(tmpdir(), "nibhost-types-"));
  try {
    await emit(emitted);
    const reached = new Set(ENTRIES.map(({ source }) => source));
    for (const source of reached) {
      const name = relative(ROOT, source).replace(/\.ts$/, ".d.ts");
      const text = source === SKIA ? skiaDeclarations() : readFileSync(join(emitted, name), "utf8");
      const linked = text.replace(IMPORT, (whole, specifier) => {
        const target = sourceOf(specifier, source);
        if (!target) return whole;
        reached.add(target);
        return JSON.stringify(importPath(dirname(source), target).replace(/\.ts$/, ".js"));
      });
      mkdirSync(dirname(inRoot("dist/types", name)), { recursive: true });
      writeFileSync(inRoot("dist/types", name), withOptionalGlobals(withoutInnerTypes(linked)));
    }
  } finally {
    rmSync(emitted, { recursive: true });
  }
}

/** Deno checks the source, so the compiler only strips it. */
async function emit(/** @type {string} */ outDir) {
  const compilerOptions = {
    strict: true,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    allowImportingTsExtensions: true,
    target: "esnext",
    module: "preserve",
    types: [],
    paths: Object.fromEntries([...ALIASES].map(([name, path]) => [name, [path]])),
    rootDir: ROOT,
    outDir,
  };
  const config = join(outDir, "tsconfig.json");
  writeFileSync(config, JSON.stringify({ compilerOptions, files: ENTRIES.map(({ source }) => source) }));
  await promisify(execFile)(process.execPath, [inRoot("node_modules/typescript/bin/tsc"), "-p", config])
    .catch((error) => Promise.reject(new Error(`Cannot write the declarations:\n${error.stdout}${error.stderr}`)));
}

/** The file of the project that an import names, if it is one. */
function sourceOf(/** @type {string} */ specifier, /** @type {string} */ importer) {
  if (specifier === "skia-canvas") return SKIA;
  return specifier.startsWith(".") ? resolve(dirname(importer), specifier) : ALIASES.get(specifier);
}

/** skia-canvas's own declarations import sharp, which it does not install, and use types that many projects lack. */
function skiaDeclarations() {
  const read = (/** @type {string} */ name) => readFileSync(inRoot("node_modules/skia-canvas", name), "utf8");
  const types = read("lib/index.d.ts")
    .replace(/^import .*"sharp".*/m, "type Sharp = never;\ntype Buffer = Uint8Array;")
    .replace('import("https").RequestOptions', "object")
    .replaceAll("Float16Array", "never")
    .replace(/^import .*"stream".*/m, "declare class EventEmitter<_Events = unknown> {}");
  return `/*\nFrom skia-canvas.\n\n${read("LICENSE")}*/\n${types}`;
}

/** Only inner parts have types of Deno's or WebAssembly's, which a Node project lacks. Comments are left alone. */
function withoutInnerTypes(/** @type {string} */ text) {
  return text.replace(/(\/\*[^]*?\*\/)|\b(?:Deno|WebAssembly)\.\w+/g, (_, comment) => comment ?? "unknown");
}

/** A project may have no types for WebGPU. Each such name becomes the project's type if it has one, or else `any`. */
function withOptionalGlobals(/** @type {string} */ text) {
  const code = text.replace(COMMENT, "");
  const aliases = [...new Set(code.match(/\bGPU\w*/g))].map((name) =>
    name === "GPUTextureFormat"
      ? `type ${name} = typeof globalThis extends { GPUTexture: { prototype: { format: infer T } } } ? T : string;\n`
      : `type ${name} = typeof globalThis extends { ${name}: { prototype: infer T } } ? T : any;\n`
  );
  const reference = /Disposable|Symbol\.(asyncD|d)ispose/.test(code)
    ? '/// <reference lib="esnext.disposable" />\n'
    : "";
  return reference + text + (aliases.length ? `${aliases.join("")}export {};\n` : "");
}

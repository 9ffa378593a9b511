/**
 * Builds the SIMD kernel, PNG's row filter and MyPaint's engine from their AssemblyScript source. The built files are
 * checked in, and a test holds them current.
 */
import { dirname, fromFileUrl, relative } from "@std/path";
import asc from "assemblyscript/asc";
import { INPUT_NAMES, SETTING_NAMES } from "../plugins/brushes/mypaint/settings.ts";
import { byChannel, FROM_SPECTRUM, TO_SPECTRUM } from "../src/render/pigment.ts";

const ROOT = fromFileUrl(new URL("..", import.meta.url));

/** One WebAssembly module. Its source files end in `.as`, so that tools for TypeScript leave them alone. */
interface Build {
  /** The folder of its `main.as`. */
  source: string;
  features: string;
  flags: string;
  /** The text of the files that it imports but that are not on disk, by name. */
  generated?: Record<string, string>;
}

const KERNEL = {
  source: "src/render/cpu/kernel",
  flags: "--importMemory --noExportMemory --sharedMemory --initialMemory 1 --maximumMemory 65536",
};

/** By the file that holds each. */
export const BUILDS: Record<string, Build> = {
  "src/render/cpu/built/relaxed.ts": { ...KERNEL, features: "simd,relaxed-simd,threads" },
  "src/render/cpu/built/standard.ts": { ...KERNEL, features: "simd,threads" },
  "src/export/built/row_filter.ts": { source: "src/export/row_filter", features: "simd", flags: "--initialMemory 1" },
  "plugins/brushes/mypaint/built.ts": {
    source: "plugins/brushes/mypaint/engine",
    features: "simd",
    flags: "--initialMemory 3",
    generated: {
      "generated.ts":
        `export const enum Setting { ${SETTING_NAMES} } export const SETTING_COUNT = ${SETTING_NAMES.length};
        export const enum Input { ${INPUT_NAMES} } export const INPUT_COUNT = ${INPUT_NAMES.length};
        export const TO_SPECTRUM = memory.data<f32>([${byChannel(TO_SPECTRUM, 1)}], 16);
        export const FROM_SPECTRUM = memory.data<f32>([${byChannel(FROM_SPECTRUM, 0)}], 16);`,
    },
  },
};

/** Compiles a build, and gives the text of a module that holds it. That needs no file beside it, in any runtime or bundler. */
export async function buildModule(path: string): Promise<string> {
  const { source, features, flags, generated = {} } = BUILDS[path];
  let built: Uint8Array | undefined;
  const read = (name: string) => Deno.readTextFile(ROOT + name).catch(() => null);
  const options = `-O3 --noAssert --runtime stub --use abort= --outFile main.wasm --enable ${features} ${flags}`;
  const { error, stderr } = await asc.main([`${source}/main.ts`, ...options.split(" ")], {
    readFile: async (name: string) =>
      generated[name.slice(source.length + 1)] ?? await read(name.replace(/\.ts$/, ".as")) ?? await read(name),
    writeFile: (_name: string, content: Uint8Array | string) => void (built = content as Uint8Array),
    listFiles: () => [],
  });
  if (error || !built) throw new Error(`${source} does not compile:\n${stderr.toString()}`);
  const from = relative(dirname(path), source).replaceAll("\\", "/");
  const header = `// WebAssembly (${features}) in base 64, written by "deno task build:kernel" from ${from}/.`;
  return `${header}\nexport default "${built.toBase64()}" as string;\n`;
}

if (import.meta.main) {
  for (const path in BUILDS) await Deno.writeTextFile(ROOT + path, await buildModule(path));
}

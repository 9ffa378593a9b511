/** Builds the SIMD kernel from its AssemblyScript source. The built files are checked in; a test holds them current. */
import { fromFileUrl } from "@std/path";
import asc from "assemblyscript/asc";

const RENDER = fromFileUrl(new URL("../src/render/", import.meta.url));

/** The WebAssembly features of each build. */
export const BUILDS = { relaxed: "simd,relaxed-simd,threads", standard: "simd,threads" } as const;

const FLAGS = "-O3 --noAssert --runtime stub --importMemory --noExportMemory " +
  "--sharedMemory --initialMemory 1 --maximumMemory 65536 --use abort=";

/** Where a build is kept. */
export function kernelPath(build: string): string {
  return `${RENDER}cpu/built/${build}.ts`;
}

/**
 * Compiles the kernel, and gives the text of a module that holds it. As a module it needs no file beside it, in any
 * runtime or bundler. The source files end in `.as`, so that tools for TypeScript leave them alone.
 */
export async function buildKernel(build: keyof typeof BUILDS): Promise<string> {
  let built: Uint8Array | undefined;
  const read = (name: string) => Deno.readTextFile(RENDER + name).catch(() => null);
  const args = ["cpu/kernel/main.ts", "--outFile", "kernel.wasm", "--enable", BUILDS[build], ...FLAGS.split(" ")];
  const { error, stderr } = await asc.main(args, {
    readFile: async (name: string) => await read(name.replace(/\.ts$/, ".as")) ?? await read(name),
    writeFile: (_name: string, content: Uint8Array | string) => void (built = content as Uint8Array),
    listFiles: () => [],
  });
  if (error || !built) throw new Error(`The kernel does not compile:\n${stderr.toString()}`);
  const header = `// WebAssembly (${BUILDS[build]}) in base 64, written by "deno task build:kernel" from ../kernel/.`;
  return `${header}\nexport default "${built.toBase64()}" as string;\n`;
}

if (import.meta.main) {
  for (const build of ["relaxed", "standard"] as const) {
    await Deno.writeTextFile(kernelPath(build), await buildKernel(build));
  }
}

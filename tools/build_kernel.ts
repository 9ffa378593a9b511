/** Builds the SIMD kernel from its AssemblyScript source. The built file is checked in; a test holds it current. */
import { fromFileUrl } from "@std/path";
import asc from "assemblyscript/asc";

const RENDER = fromFileUrl(new URL("../src/render/", import.meta.url));

/** Where the built kernel is kept. */
export const KERNEL_PATH: string = `${RENDER}cpu/kernel.wasm`;

const FLAGS = "-O3 --noAssert --runtime stub --enable simd,relaxed-simd,threads --importMemory --noExportMemory " +
  "--sharedMemory --initialMemory 1 --maximumMemory 65536 --use abort=";

/** Compiles the kernel. Its files end in `.as`, so that tools for TypeScript leave them alone. */
export async function buildKernel(): Promise<Uint8Array> {
  let built: Uint8Array | undefined;
  const read = (name: string) => Deno.readTextFile(RENDER + name).catch(() => null);
  const { error, stderr } = await asc.main(["cpu/kernel/main.ts", "--outFile", "kernel.wasm", ...FLAGS.split(" ")], {
    readFile: async (name: string) => await read(name.replace(/\.ts$/, ".as")) ?? await read(name),
    writeFile: (_name: string, content: Uint8Array | string) => void (built = content as Uint8Array),
    listFiles: () => [],
  });
  if (error || !built) throw new Error(`The kernel does not compile:\n${stderr.toString()}`);
  return built;
}

if (import.meta.main) {
  const built = await buildKernel();
  await Deno.writeFile(KERNEL_PATH, built);
  console.log(`Built the kernel: ${built.length} bytes`);
}

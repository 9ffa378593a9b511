/**
 * Writes the module that holds LittleCMS: `deno task build:lcms`. It needs npm and tar.
 *
 * The code is the WebAssembly file of the npm package lcms-wasm, unchanged. As a module it needs no file beside it, in
 * a page, a bundler or the sandbox; and the package lists a test runner among its dependencies, which every user of
 * nibhost would otherwise have to download.
 */
import { fromFileUrl, join } from "@std/path";

/** The package that the code comes from. */
export const PACKAGE = "lcms-wasm@1.0.5";
/** The SHA-256 of its dist/lcms.wasm. A test holds the checked-in code to it. */
export const WASM_SHA256 = "dbcbee3fb3a49459a60bb6b29d6ab25fe7c219b0cc0c2b9579c0cc78f7390ddd";

const BUILT = fromFileUrl(new URL("../src/export/print/built/lcms.ts", import.meta.url));

/** The SHA-256 of some bytes, in hexadecimal. */
export async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex();
}

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { success, stdout } = await new Deno.Command(program, { args, cwd, stderr: "inherit" }).output();
  if (!success) throw new Error(`${program} failed`);
  return new TextDecoder().decode(stdout).trim();
}

if (import.meta.main) {
  const folder = await Deno.makeTempDir();
  try {
    await run(folder, "tar", "xzf", await run(folder, "npm", "pack", "--silent", PACKAGE));
    const wasm = await Deno.readFile(join(folder, "package/dist/lcms.wasm"));
    const hash = await sha256(wasm);
    if (hash !== WASM_SHA256) throw new Error(`The code of ${PACKAGE} has the SHA-256 ${hash}, not ${WASM_SHA256}`);
    const licence = (await Deno.readTextFile(join(folder, "package/LICENSE.md"))).trim();
    const packed = await new Response(new Blob([wasm]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();
    await Deno.writeTextFile(
      BUILT,
      `// WebAssembly from ${PACKAGE}, gzipped and in base 64, written by "deno task build:lcms".\n` +
        `/*! Little CMS is Copyright (c) Marti Maria Saguer, under the same terms as lcms-wasm:\n\n` +
        `${licence}\n*/\nexport default "${packed.toBase64()}" as string;\n`,
    );
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

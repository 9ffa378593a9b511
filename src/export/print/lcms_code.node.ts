// Loads LittleCMS in the build for Node, which cannot import WebAssembly without running it.
import { environment, EnvironmentError } from "../../environment/mod.ts";

/** Compiles the WebAssembly of the installed package lcms-wasm. */
export async function compileLcms(): Promise<WebAssembly.Module> {
  const { files, modules } = environment;
  const paths = environment.paths!;
  const url = await modules.findPackage!("lcms-wasm/dist/lcms.wasm", paths.dirname(paths.fromFileUrl(import.meta.url)));
  if (url?.protocol !== "file:") {
    throw new EnvironmentError("A colour profile needs the package lcms-wasm, which is missing; install nibhost again");
  }
  return await WebAssembly.compile(files.readSync(paths.fromFileUrl(url)) as Uint8Array<ArrayBuffer>);
}

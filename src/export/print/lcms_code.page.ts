// Loads LittleCMS in a page. The bundler turns its file into a module: see `lcmsAsModule` in src/cli/bundling/rules.js.
import { environment } from "../../environment/mod.ts";
import { collect, fromBase64 } from "../../environment/streams.ts";

/** Compiles the WebAssembly of the package lcms-wasm. */
export async function compileLcms(): Promise<WebAssembly.Module> {
  const { default: text }: { default: string } = await import("lcms-wasm/dist/lcms.wasm" as string);
  const packed = fromBase64(text);
  return await WebAssembly.compile((await collect(environment.codecs.gunzip(packed), Infinity))!);
}

// Loads LittleCMS under Deno. It is imported as a module, so the sandbox needs no permission to read its file.

/** Compiles the WebAssembly of the installed package lcms-wasm. */
export function compileLcms(): Promise<WebAssembly.Module> {
  // @ts-ignore: TypeScript does not know source phase imports yet.
  return import.source("lcms-wasm/dist/lcms.wasm" as string);
}

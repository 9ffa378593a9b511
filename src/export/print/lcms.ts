// Runs LittleCMS, as the npm package lcms-wasm builds it. The package's own loader reads files, so it is not used.
// It is pinned to 1.0.2: 1.0.5 has the same LittleCMS, and makes every user download a test runner.
import { compileLcms } from "./lcms_code.ts";

/** The functions of LittleCMS that are used. Profiles, transforms and buffers are addresses in its memory. */
export interface Lcms {
  readonly memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  cmsOpenProfileFromMem(bytes: number, length: number): number;
  cmsCreate_sRGBProfile(): number;
  cmsGetProfileInfoASCII(profile: number, info: number, lang: number, country: number, to: number, max: number): number;
  cmsCreateTransform(from: number, input: number, to: number, output: number, intent: number, flags: number): number;
  cmsDoTransform(transform: number, input: number, output: number, pixels: number): void;
}

const PAGE_BYTES = 65536;
/** A broken profile can ask for any amount of memory. */
const MAX_MEMORY_BYTES = 512 * 2 ** 20;

let compiled: Promise<WebAssembly.Module> | undefined;

/** Starts LittleCMS with a memory of its own, so that nothing has to be freed, even after a failure. */
export async function startLcms(): Promise<Lcms> {
  const module = await (compiled ??= compileLcms());
  const provided: Record<string, (...args: number[]) => unknown> = {
    emscripten_memcpy_js: (to, from, length) =>
      void new Uint8Array(lcms.memory.buffer).copyWithin(to, from, from + length),
    emscripten_resize_heap(bytes) {
      const more = Math.ceil(((bytes >>> 0) - lcms.memory.buffer.byteLength) / PAGE_BYTES);
      return bytes >>> 0 <= MAX_MEMORY_BYTES && lcms.memory.grow(more) > 0;
    },
    // The time goes only into the header of the built-in sRGB profile, which is never saved.
    emscripten_date_now: () => 0,
    _tzset_js() {},
    _gmtime_js() {},
  };
  // The other imports are for files, which it is never asked to open, and for failures.
  const imports: Record<string, WebAssembly.ModuleImports> = {};
  for (const { module: space, name } of WebAssembly.Module.imports(module)) {
    (imports[space] ??= {})[name] = provided[name] ?? (() => {
      throw new WebAssembly.RuntimeError(`LittleCMS called ${name}`);
    });
  }
  const { exports } = await WebAssembly.instantiate(module, imports);
  const lcms = exports as unknown as Lcms;
  for (const name of ["emscripten_stack_init", "__wasm_call_ctors"]) (exports[name] as () => void)();
  return lcms;
}

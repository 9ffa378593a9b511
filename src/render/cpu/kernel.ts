// Loads the WebAssembly kernel in the form that this engine can run.
import { fromBase64 } from "../../environment/streams.ts";
import { RenderError } from "../errors.ts";
import relaxed from "./built/relaxed.ts";

/** The exports of the kernel; see the files in `kernel/`. */
export interface Kernel {
  start(scratch: number, pigmentTable: number): void;
  paint(slot: number, head: number, left: number, top: number): void;
  bin(bins: number, mark: number): void;
  addEntry(bins: number, tile: number, mark: number, wash: number, seam: number, clip: number, work: number): void;
  setBounds(bins: number, mark: number, left: number, top: number, right: number, bottom: number): boolean;
  packEllipse(
    bins: number,
    mark: number,
    ...ellipse: [x: number, y: number, along: number, across: number, hardness: number, angle: number, falloff: number]
  ): boolean;
  countVisible(first: number, count: number, limit: number): number;
  packDabs(
    bins: number,
    first: number,
    count: number,
    mark: number,
    ...style: [
      tag: number,
      stroke: number,
      falloff: number,
      replaces: boolean,
      scale: number,
      alpha: number,
      amount: number,
    ]
  ): number;
  takeJobs(): number;
  failJob(): void;
  merge(slot: number, source: number, mode: number, opacity: number): void;
  copy(slot: number, source: number): void;
  clear(slot: number): void;
  pick(
    bins: number,
    first: number,
    x: number,
    y: number,
    radius: number,
    pigment: boolean,
    direct: boolean,
    out: number,
  ): void;
  paintTile(bins: number, tile: number, left: number, top: number): void;
  toMean(sums: number, pigment: boolean): void;
  flatten(slot: number, out: number, stride: number, r: number, g: number, b: number, a: number): void;
  readBlock(...part: TilePart): void;
  blockDiffers(...part: TilePart): boolean;
  writeBlock(...part: [...TilePart, clip: number, patch: number]): void;
  readPlane: Kernel["readBlock"];
  planeDiffers: Kernel["blockDiffers"];
  writePlane: Kernel["writeBlock"];
  copyPatched(to: number, from: number, patch: number, isPlane: boolean): void;
  allFinite(first: number, count: number): boolean;
  fillWords(first: number, count: number, value: number): void;
  copyWords(to: number, from: number, count: number): void;
  isUniform(slot: number, words: number): boolean;
  fillUniform(slot: number, words: number, a: number, b: number, c: number, d: number): void;
  compress(to: number, slot: number, words: number): number;
  decompress(slot: number, from: number, words: number): void;
  light(out: number, slot: number, heights: number, scale: number): void;
}

/** A rectangle of a tile, and the rows of floats that hold it. */
export type TilePart = [slot: number, x0: number, y0: number, x1: number, y1: number, block: number, stride: number];

/** What the kernel asks for while it bins a mark or picks, which only the main thread does. See its `bin.as` and `pick.as`. */
export interface KernelImports {
  prepareTile(bins: number, tile: number): void;
  addRoom(bins: number): void;
  currentSlot(bins: number, tile: number): number;
}

/** What a thread needs to start. */
export interface ThreadSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  scratch: number;
  pigmentTable: number;
}

/** What a worker runs. It is text so that no bundler has to find a second file. */
export const WORKER_SOURCE = `({ module, memory, scratch, pigmentTable, generation }) => {
  const kernel = new WebAssembly.Instance(module, { env: { memory, prepareTile() {}, addRoom() {}, currentSlot() {} } }).exports;
  kernel.start(scratch, pigmentTable);
  for (;;) {
    try {
      return kernel.serve(scratch, generation);
    } catch {
      kernel.failJob();
    }
  }
}`;

/** A module with one function that uses `i32x4.relaxed_trunc_f32x4_s`. */
const RELAXED_SIMD_PROBE = "AGFzbQEAAAABBgFgAXsBewMCAQAKCQEHACAA/YECCw==";
/** In the kernel's imports: the name "memory", the kind of import, and the flags "has a maximum" and "shared". */
const SHARED_MEMORY_IMPORT = "\x06memory\x02\x03";

/** Which build of the kernel is used. All paint the same bytes. */
export interface KernelVariant {
  relaxedSimd: boolean;
  /** Whether its memory can be sent to other threads. */
  shared: boolean;
}

/** Whether this engine has relaxed SIMD. Node 20 has it only behind a flag. */
export function hasRelaxedSimd(): boolean {
  return WebAssembly.validate(fromBase64(RELAXED_SIMD_PROBE));
}

/** Compiles a build of the kernel. */
export async function compileKernel({ relaxedSimd, shared }: KernelVariant): Promise<WebAssembly.Module> {
  const code = relaxedSimd ? relaxed : (await import("./built/standard.ts" as string)).default;
  const bytes = fromBase64(code);
  // One flag is all that differs between a kernel for shared memory and one for plain memory.
  if (!shared) bytes[atob(code).indexOf(SHARED_MEMORY_IMPORT) + SHARED_MEMORY_IMPORT.length - 1] = 1;
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    const remedy = "it needs WebAssembly SIMD, and in a page a content security policy that allows 'wasm-unsafe-eval'";
    throw new RenderError(`Cannot start the painting kernel: ${remedy}`, { cause: error });
  }
}

/** Makes this thread's own instance of the kernel. */
export function instantiate({ module, memory, scratch, pigmentTable }: ThreadSetup, imports: KernelImports): Kernel {
  const kernel = new WebAssembly.Instance(module, { env: { memory, ...imports } }).exports as unknown as Kernel;
  kernel.start(scratch, pigmentTable);
  return kernel;
}

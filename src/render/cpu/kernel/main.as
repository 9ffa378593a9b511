// The CPU raster, in AssemblyScript. `deno task build:kernel` builds ../kernel.wasm from it.
export { clear, copy, merge, paint } from "./paint";
export { flatten, sum, sumPigment } from "./read";
export { start } from "./state";

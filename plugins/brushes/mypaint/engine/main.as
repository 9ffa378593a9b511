// MyPaint's dynamics, in AssemblyScript: it turns pen events into dabs, as libmypaint 1.6 does. `deno task build:kernel`
// builds ../built.ts from it, and gives it `indexes`, the place of each setting and input in its arrays.
export { configure, start, strokeTo } from "./events";
export { BASE, BATCH, COLOR, CURVES, RANDOM_TERMS, STATE, STATE_BYTES } from "./memory";

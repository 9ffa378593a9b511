// MyPaint's dynamics, in AssemblyScript: it turns pen events into dabs, as libmypaint 1.6 does. `deno task build:kernel`
// builds ../built.ts from it, and gives it `generated`: the places of settings and inputs, and the pigment tables.
export { configure, start, strokeTo } from "./events";
export { BASE, BATCH, COLOR, CURVES, RANDOM_TERMS, STATE, STATE_BYTES } from "./memory";

// The npm package is also imported by Deno, which then keeps its permissions and WebGPU.
import { denoCalls } from "./deno_calls.ts";
import { nodeCalls } from "./node_calls.ts";
import type { SystemCalls } from "./system_calls.ts";

export const calls: SystemCalls = "Deno" in globalThis ? denoCalls : nodeCalls;

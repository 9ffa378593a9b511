import { inputFault } from "../../input/check.ts";
import { show } from "../../input/errors.ts";
import type { Trace } from "../../input/types.ts";

/** Says what is wrong with a value as a {@linkcode Trace}, or returns `undefined` if nothing is. */
export function validateTrace(value: unknown): string | undefined {
  const trace = (value ?? {}) as Trace;
  if (!Array.isArray(trace.inputs)) return `expected a trace such as { width, height, inputs: [] }, not ${show(value)}`;
  for (let index = 0; index < trace.inputs.length; index++) {
    const problem = inputFault(trace.inputs[index]);
    if (problem) return `input ${index + 1}: ${problem}`;
  }
  for (const side of ["width", "height"] as const) {
    const length = trace[side];
    if (!Number.isFinite(length) || length <= 0) return `"${side}" must be a number above 0, not ${show(length)}`;
  }
  const { device, touch } = trace;
  if (typeof (device ?? "") !== "string") return `"device" must be text, not ${show(device)}`;
  if (!["screen", "pad"].includes(touch ?? "screen")) return `"touch" must be "screen" or "pad", not ${show(touch)}`;
}

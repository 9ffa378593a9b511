import type { Input } from "nibhost/plugin";
import { round } from "./_numbers.ts";

/** Milliseconds between reports where a format has no times: a steady 125 Hz. */
export const INTERVAL = 8;

/** Moves times so that the first input is at 0, to the microsecond. */
export function startAtZero(inputs: readonly Input[]): void {
  const start = inputs[0]?.t;
  for (const input of inputs) input.t = round(input.t - start, 3);
}

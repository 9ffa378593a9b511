import type { Input } from "nibhost/plugin";
import { round } from "./_numbers.ts";

/** The milliseconds between reports in a format that has no times. It gives a steady 125 Hz. */
export const DEFAULT_INTERVAL_MS = 8;

/** Moves times so that the first input is at 0, to the microsecond. */
export function startAtZero(inputs: readonly Input[]): void {
  const start = inputs[0]?.t;
  for (const input of inputs) input.t = round(input.t - start, 3);
}

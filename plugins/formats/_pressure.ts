import type { Input } from "nibhost/plugin";

/** The pressure to write for a contact that reports none, in a format that requires one. */
export const DEFAULT_PRESSURE = 0.5;

/** Devices report a little over 1. A pressure above this limit is taken to be in some other unit. */
export const MAX_PRESSURE = 1.5;

/** Scales pressures in a device's own units to 0..1. It guesses the device's full scale, and warns with the guess. */
export function normalizePressure(inputs: readonly Input[], warn: (text: string) => void): void {
  const pressing = inputs.filter((input) => "pressure" in input) as { pressure: number }[];
  const peak = pressing.reduce((peak, { pressure }) => Math.max(peak, pressure), 0);
  if (peak <= MAX_PRESSURE) return;
  const full = peak <= 100 ? 100 : 2 ** Math.ceil(Math.log2(peak + 1)) - 1;
  warn(`pressure reaches ${peak} and its range is not given, so it is guessed: 0..${full}`);
  for (const input of pressing) input.pressure /= full;
}

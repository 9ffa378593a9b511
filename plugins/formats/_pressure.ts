import type { Input } from "nibhost/plugin";

/** What is written for contact that reports no pressure, where a format must have one. */
export const USUAL_PRESSURE = 0.5;

/** Devices overshoot a little. Beyond this, a pressure is in some other unit. */
export const MOST_PRESSURE = 1.5;

/** Brings pressures in a device's own units to 0..1, by the likeliest full scale, and says which that is. */
export function normalizePressure(inputs: readonly Input[], warn: (text: string) => void): void {
  const pressing = inputs.filter((input) => "pressure" in input) as { pressure: number }[];
  const peak = pressing.reduce((peak, { pressure }) => Math.max(peak, pressure), 0);
  if (peak <= MOST_PRESSURE) return;
  const full = peak <= 100 ? 100 : 2 ** Math.ceil(Math.log2(peak + 1)) - 1;
  warn(`pressure reaches ${peak} and its range is not given, so it is guessed: 0..${full}`);
  for (const input of pressing) input.pressure /= full;
}

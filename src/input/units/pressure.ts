import type { Input } from "../types.ts";
import type { UnitsReporter } from "./units.ts";

/** Devices report a little over their full pressure. A reading of more than this many times it is in another unit. */
const MAX_OVERSHOOT = 1.5;
/** Fractional readings up to this are a force, such as an Apple Pencil's, where 1 is an average touch. */
const MAX_FORCE = 7;

/** Converts pressures to the range from 0 to 1. */
export function settlePressures(
  inputs: readonly Input[],
  known: number | undefined,
  usual: number,
  report: UnitsReporter,
): void {
  const pressing = inputs.filter((input) => "pressure" in input && input.pressure) as { pressure: number }[];
  const full = known ?? guessFullPressure(pressing, usual, report);
  if (full !== 1) { for (const input of pressing) input.pressure /= full; }
}

function guessFullPressure(inputs: readonly { pressure: number }[], usual: number, report: UnitsReporter): number {
  const peak = inputs.reduce((peak, { pressure }) => Math.max(peak, pressure), 0);
  const whole = inputs.every(({ pressure }) => Number.isInteger(pressure));
  if (peak <= MAX_OVERSHOOT * usual && (whole || usual === 1 || peak > MAX_OVERSHOOT)) return usual;
  let full = peak <= 100 ? 100 : 2 ** Math.ceil(Math.log2(peak + 1)) - 1;
  if (!whole && peak <= MAX_FORCE) full = peak <= MAX_OVERSHOOT ? 1 : Math.ceil(peak);
  report.warn(
    `pressure reaches ${peak} and its range is not given, so it is guessed: 0..${full} ` +
      `(--units pressure=${full}; give another value to override it)`,
  );
  return full;
}

import type { Trace } from "../types.ts";
import { settleAngles } from "./angles.ts";
import { settlePositions } from "./positions.ts";
import { settlePressures } from "./pressure.ts";
import { settleTimes } from "./time.ts";
import type { KnownUnits, RawInput, Units, UnitsReporter } from "./units.ts";

/**
 * Converts inputs to pixels, milliseconds from 0, degrees and pressures up to 1, in place, and gives their trace.
 *
 * Each unit is the one that the user has `given`, or else the one that the file states, or else the format's usual one.
 * Only where the usual unit gives implausible values is another guessed, and each guess is reported.
 */
export function settleUnits(inputs: RawInput[], known: KnownUnits, given: Units, report: UnitsReporter): Trace {
  const { fixed = {}, stated = {}, usual = {} } = known;
  const unit = <Name extends keyof Units>(name: Name) => fixed[name] ?? given[name] ?? stated[name];
  const area = settlePositions(inputs, unit("scale"), known, report);
  settleTimes(inputs, unit("time"), usual.time ?? "ms", report);
  settlePressures(inputs, unit("pressure"), usual.pressure ?? 1, report);
  settleAngles(inputs, unit("angle"), known, report);
  return { ...area, inputs };
}

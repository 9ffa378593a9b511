import { sphericalToTilt } from "../angles.ts";
import type { Trace } from "../types.ts";
import { DEGREES, type KnownUnits, MILLISECONDS, type RawInput, type Units } from "./units.ts";

/** Converts inputs to milliseconds from 0, pixels, degrees and pressures up to 1, in place, and gives their trace. */
export function settleUnits(
  inputs: RawInput[],
  { given, stated, usual }: KnownUnits & { given?: Units },
  _report: { warn(text: string): void; fail(cause: string): never },
): Trace {
  const { time = "ms", angle = "deg", scale = 1, pressure = 1 } = { ...usual, ...stated, ...given };
  const start = inputs[0]?.t;
  let width = 0, height = 0;
  for (const input of inputs) {
    input.t = Math.round((input.t - start) * MILLISECONDS[time] * 1000) / 1000;
    if (!("x" in input)) continue;
    width = Math.max(width, input.x *= scale);
    height = Math.max(height, input.y *= scale);
    if (input.kind !== "pen") continue;
    if (input.pressure !== undefined) input.pressure /= pressure;
    if (input.style?.width) input.style = { ...input.style, width: input.style.width * scale };
    const { azimuth = 0, altitude } = input;
    if (altitude) Object.assign(input, sphericalToTilt(azimuth * DEGREES[angle], altitude * DEGREES[angle]));
    delete input.azimuth;
    delete input.altitude;
  }
  return { width: Math.ceil(width) + 20, height: Math.ceil(height) + 20, inputs: inputs };
}

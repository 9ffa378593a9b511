import { clamp, type Trace } from "nibhost/plugin";
import { warnOfLosses } from "./_losses.ts";
import { numberText, round } from "./_numbers.ts";
import { asOnePen } from "./_one_pen.ts";
import { DEFAULT_PRESSURE } from "./_pressure.ts";

/** The pressure to write for a contact that reports 0, because in this format 0 means that the pen hovers. */
const MIN_PRESSURE = 1e-6;

/** A trace as rows of seconds, x, y and pressure. */
export function* writeMypaint(trace: Trace, warn: (text: string) => void): Generator<string> {
  const pen = asOnePen(trace, warn);
  warnOfLosses(pen, { kinds: ["pen"], features: ["pressure", "hover"] }, warn);
  let down = false;
  for (const input of pen.inputs) {
    if (input.kind !== "pen") continue;
    if (input.phase !== "move" && input.phase !== "button") down = input.phase === "down";
    const pressure = down ? clamp(input.pressure ?? DEFAULT_PRESSURE, MIN_PRESSURE, 1) : 0;
    yield `${[round(input.t / 1000, 6), input.x, input.y, pressure].map(numberText).join(" ")}\n`;
  }
}

// Distinguishes pens from other X devices, and converts their axes.
import { fraction, rotationDegrees, tiltDegrees } from "../../input/evdev/axes.ts";
import { identify, type ToolEnd } from "../../input/evdev/tools.ts";
import type { PenAxes } from "../../input/types.ts";
import type { XDevice } from "./structs.ts";

/** What a device is used as. Drivers create a device for each end of a pen, and its name says which end. */
export function roleOf({ name, valuators, touch }: XDevice): "pen" | "pad" | "mouse" {
  if (/\bpad(:\d+)?$/i.test(name)) return "pad";
  if (touch || /touch(pad|screen)$|finger/i.test(name)) return "mouse";
  return valuators.has("Abs Pressure") || /stylus|eraser/i.test(name) ? "pen" : "mouse";
}

/** The tool of a pen device: by its Wacom id if the driver gives one, or else by its name and axes. */
export function toolOf({ name, valuators, toolId }: XDevice): ToolEnd {
  if (/eraser/i.test(name)) return { tool: "stylus", end: "eraser" };
  if (toolId) return identify(undefined, toolId);
  if (/\b(cursor|lens)\b/i.test(name)) return { tool: "puck", end: "cursor" };
  if (/\bmouse\b/i.test(name)) return { tool: "mouse-4d", end: "cursor" };
  if (/airbrush/i.test(name)) return { tool: "airbrush", end: "tip" };
  return { tool: valuators.has("Abs Rotary Z") ? "art-pen" : "stylus", end: "tip" };
}

/** A pen's axes, found by label. The Wacom driver has one valuator for an airbrush's wheel and an art pen's turn. */
export function axesOf(device: XDevice, { tool }: ToolEnd, readings: ReadonlyMap<number, number>): PenAxes {
  const axes: PenAxes = {};
  for (const [label, { number, min, max }] of device.valuators) {
    const reading = readings.get(number);
    if (reading === undefined || max <= min) continue;
    const axis = { min, max, resolution: 0 };
    const tilt = () => min < 0 && max <= 90 ? reading : tiltDegrees(axis, reading);
    if (label === "Abs Pressure") axes.pressure = fraction(axis, reading);
    else if (label === "Abs Tilt X") axes.tiltX = tilt();
    else if (label === "Abs Tilt Y") axes.tiltY = tilt();
    else if (label === "Abs Distance") axes.z = fraction(axis, reading);
    else if (label === "Abs Rotary Z") axes.rotation = rotationDegrees(axis, reading);
    else if (label === "Abs Wheel" || label === "Abs Throttle") {
      if (tool === "airbrush") axes.tangential = 2 * fraction(axis, reading) - 1;
      else if (tool === "art-pen") axes.rotation ??= rotationDegrees(axis, reading);
    }
  }
  return axes;
}

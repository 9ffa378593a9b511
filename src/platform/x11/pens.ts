// Distinguishes pens from other X devices, and converts their axes.
import { fraction, rotationDegrees, tiltDegrees } from "../../input/evdev/axes.ts";
import { identify, type ToolEnd } from "../../input/evdev/tools.ts";
import type { PenAxes, PenInput } from "../../input/types.ts";
import type { XDevice } from "./structs.ts";

const STYLUS: ToolEnd = { tool: "stylus", end: "tip" };
const ERASER: ToolEnd = { tool: "stylus", end: "eraser" };
const AIRBRUSH: ToolEnd = { tool: "airbrush", end: "tip" };
const ART_PEN: ToolEnd = { tool: "art-pen", end: "tip" };
const PUCK: ToolEnd = { tool: "puck", end: "cursor" };
const MOUSE: ToolEnd = { tool: "mouse-4d", end: "cursor" };

/** Drivers add a word for the tool to the tablet's name: "… stylus", XWayland's "… stylus:10", libinput's "… Pen (0x1)". */
const TOOL_WORD = /\b(stylus|eraser|cursor|pad)(?::\d+)?$|\b([a-z]+) \((?:0|0x[\da-f]+)\)$/i;
const BY_TOOL_WORD = new Map([["eraser", ERASER], ["airbrush", AIRBRUSH], ["cursor", PUCK], ["lens", PUCK], [
  "mouse",
  MOUSE,
]]);

/** The rest of a name is the maker's, and says nothing certain: there are pens called "Mouse Pen". */
function toolWord(name: string): string | undefined {
  const match = TOOL_WORD.exec(name);
  return (match?.[1] ?? match?.[2])?.toLowerCase();
}

/** What a device is used as. Drivers create a device for each end of a pen, and its name says which end. */
export function roleOf({ name, valuators, touch }: XDevice): "pen" | "pad" | "mouse" {
  const word = toolWord(name);
  if (word === "pad") return "pad";
  if (touch || (!word && /touch(pad|screen)$|finger/i.test(name))) return "mouse";
  return valuators.has("Abs Pressure") || /stylus|eraser/i.test(name) ? "pen" : "mouse";
}

/** Whether a device is XWayland's. Those have no tool ids, and do not say when a pen leaves. */
export function isXWayland({ name }: XDevice): boolean {
  return name.startsWith("xwayland-");
}

/**
 * The tool of a pen device: by its Wacom id if the driver gives one, or else by its name and axes.
 *
 * @param last The pen's latest input, if it is near already.
 */
export function toolOf(device: XDevice, readings: ReadonlyMap<number, number>, last?: PenInput): ToolEnd {
  const { name, valuators, toolId } = device;
  const named = BY_TOOL_WORD.get(toolWord(name) ?? /eraser|airbrush/i.exec(name)?.[0].toLowerCase() ?? "");
  if (named === ERASER) return ERASER;
  if (isXWayland(device)) return named ?? guessFromWheel(device, readings, last);
  if (toolId) return identify(undefined, toolId);
  return named ?? (valuators.has("Abs Rotary Z") ? ART_PEN : STYLUS);
}

/**
 * XWayland has one stylus for every pen, and puts both rotation and an airbrush's wheel on one axis. A plain pen leaves
 * that at 0. The whole rear half of a wheel's travel is its minimum, where an art pen hardly ever is as it comes near.
 */
function guessFromWheel({ valuators }: XDevice, readings: ReadonlyMap<number, number>, last?: PenInput): ToolEnd {
  const wheel = valuators.get("Abs Wheel");
  const reading = (wheel && readings.get(wheel.number)) ?? 0;
  const inStroke = Boolean(last && last.buttons! & 1);
  if (!inStroke && !reading) return STYLUS;
  if (last?.tool === "airbrush") return AIRBRUSH;
  if (last?.tool === "art-pen") return ART_PEN;
  if (inStroke) return STYLUS;
  return reading <= wheel!.min ? AIRBRUSH : ART_PEN;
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
    else if (label === "Abs Wheel" && isXWayland(device)) {
      // What is taken for an art pen may be an airbrush with its wheel forward, so it gets both axes.
      if (tool === "art-pen") axes.rotation = rotationDegrees(axis, reading);
      if (tool === "art-pen" || tool === "airbrush") axes.tangential = fraction(axis, reading);
    } else if (label === "Abs Wheel" || label === "Abs Throttle") {
      if (tool === "airbrush") axes.tangential = 2 * fraction(axis, reading) - 1;
      else if (tool === "art-pen") axes.rotation ??= rotationDegrees(axis, reading);
    }
  }
  return axes;
}

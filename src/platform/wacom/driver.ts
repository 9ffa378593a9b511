// The configuration of Xorg's Wacom driver: see wacom(4).
import { ABS, BTN, EV } from "../../input/evdev/codes.ts";
import type { InputSection } from "../xorg/config.ts";
import { canSend, type NodeDescription } from "./recording.ts";

/**
 * By default the driver averages four reports, drops small moves, shifts the pressure, waits for a firmer touch, and
 * turns fingers into gestures of its own.
 */
const NO_FILTERS = { RawSample: 1, Suppress: 0, PressureRecalibration: "off", Threshold: 1, Gesture: "off" };

/** By default a puck moves the pointer as a mouse does. */
const ABSOLUTE = { Mode: "Absolute" };

/**
 * The X devices that the driver makes for a node, named as it names those of a tablet that is plugged in. There are
 * none if the node is nothing that it knows.
 */
export function driverSections(device: NodeDescription, path: string, filters: boolean): InputSection[] {
  const has = (...keys: number[]) => keys.some((key) => canSend(device, EV.KEY, key));
  const hasFingers = canSend(device, EV.ABS, ABS.MT_POSITION_X);
  const types = {
    stylus: has(BTN.TOOL_PEN),
    eraser: has(BTN.TOOL_RUBBER),
    cursor: has(BTN.TOOL_MOUSE),
    touch: hasFingers,
    pad: has(BTN.PAD_0, BTN.FORWARD),
  };
  // The name may come from a stranger's recording, and xorg.conf has no way to escape a quote or a line break.
  const given = device.name.replace(/["\\\p{Cc}]/gu, " ").trim().slice(0, 80) || "Tablet";
  // The server has a "nibhost stylus" of its own, and ignores case, spaces and underscores when it compares names.
  const name = /^nibhost$/i.test(given.replace(/[ _]/g, "")) ? `${given} recording` : given;
  return Object.entries(types).filter(([, isThere]) => isThere).map(([type]) => ({
    name: `${name} ${type}`,
    driver: "wacom",
    options: { Device: path, Type: type, ...!filters && NO_FILTERS, ...!filters && type === "cursor" && ABSOLUTE },
  }));
}

/** Whether Xorg's log shows that the driver took a device. */
export function wasAdded(log: string, { name }: InputSection): boolean {
  return log.includes(`Adding extended input device "${name}"`);
}

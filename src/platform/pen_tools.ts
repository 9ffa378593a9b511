import type { PenInput } from "../input/types.ts";

/** The ids that Wacom gives its tools. Qt 5 knows an art pen by 0x100804, and not by the older 0x804. */
const WACOM_IDS = {
  "stylus": 0x802,
  "art-pen": 0x100804,
  "airbrush": 0x902,
  "eraser": 0x80a,
  "mouse-4d": 0x94,
  "puck": 0x96,
};
/** A serial number of 0 means that a tool has none, so the pen with the id 0 gets this one. */
const DEFAULT_SERIAL = 0x7fff0000;

/** One end of one pen, as a tablet tells it from others. */
export interface PenTool {
  readonly name: keyof typeof WACOM_IDS;
  readonly wacomId: number;
  readonly serial: number;
  /** The same text for the same tool. */
  readonly key: string;
}

/** The tool that made an input. */
export function toolOf({ tool = "stylus", end, id }: PenInput): PenTool {
  const name = end === "eraser" ? end : tool === "unknown" ? "stylus" : tool;
  const serial = (id ?? 0) >>> 0 || DEFAULT_SERIAL;
  return { name, wacomId: WACOM_IDS[name], serial, key: `${name} ${serial}` };
}

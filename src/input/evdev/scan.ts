import { ABS, ABS_COUNT, BTN, EV, REL, SYN } from "./codes.ts";
import type { EvdevAxis, EvdevDevice } from "./device.ts";
import type { EvdevLog } from "./log.ts";
import { hasToolIds, type TouchKeys } from "./pen.ts";
import { identify, TOOL_KEYS } from "./tools.ts";

/** What can be learned by scanning a whole recording before decoding it, which is not possible with a live device. */
export interface RecordingScan {
  /** The device, completed with what its header left out. */
  device: EvdevDevice;
  touchKeys: TouchKeys;
  /** Each range that had to be guessed, in words. */
  guesses: string[];
  /** The times of the first and the last report, in microseconds, unless there is none. */
  reports?: { first: number; last: number };
  /**
   * Where its positions are, if not on the usual axes. Linux moves them to `ABS_Z` and `ABS_RX` when a device describes
   * X and Y twice. They are `missing` if something touched the device and no position came.
   */
  positions?: "z-rx" | "missing";
  /** How many times the kernel dropped events. */
  drops: number;
  /** Whether events follow the last report. */
  isTruncated: boolean;
}

interface SeenRange {
  first: number;
  min: number;
  max: number;
}
type Guess = (seen: SeenRange) => EvdevAxis;

const extent: Guess = ({ min, max }) => ({
  min: Math.min(min, 0),
  max: Math.max(Math.ceil(max * 1.05), 1),
  resolution: 0,
});
const bits = (minRange: number): Guess => ({ max }) => {
  return { min: 0, max: 2 ** Math.ceil(Math.log2(Math.max(max, minRange) + 1)) - 1, resolution: 0 };
};
const tilt: Guess = ({ min, max }) => {
  if (min >= 0 && max > 63 && max <= 127) return { min: 0, max: 127, resolution: 0 };
  return Math.max(-min, max) <= 90
    ? { min: -90, max: 90, resolution: 57 }
    : { min: -9000, max: 9000, resolution: 5730 };
};

/** For each axis whose range matters: its name, and the likeliest range for the readings seen. */
const GUESSES = new Map<number, [string, Guess]>([
  [ABS.X, ["x", extent]],
  [ABS.Y, ["y", extent]],
  [ABS.Z, ["rotation", () => ({ min: -900, max: 899, resolution: 0 })]],
  [ABS.WHEEL, ["wheel", bits(1023)]],
  [ABS.PRESSURE, ["pressure", bits(255)]],
  [ABS.DISTANCE, ["distance", bits(63)]],
  [ABS.TILT_X, ["tilt x", tilt]],
  [ABS.TILT_Y, ["tilt y", tilt]],
  [ABS.MT_POSITION_X, ["finger x", extent]],
  [ABS.MT_POSITION_Y, ["finger y", extent]],
  [ABS.MT_PRESSURE, ["finger pressure", bits(255)]],
]);

const POSITION_AXES = [ABS.X, ABS.Y, ABS.MT_POSITION_X, ABS.MT_POSITION_Y];

/** For a recording whose positions are `z-rx`: the axis that each of those stands for. */
export const MOVED_AXES: ReadonlyMap<number, number> = new Map([[ABS.Z, ABS.X], [ABS.RX, ABS.Y]]);

/** Scans a recording once. It does not change `declared`. */
export function scanRecording(declared: EvdevDevice, log: EvdevLog): RecordingScan {
  const device = structuredClone(declared);
  const found: RecordingScan = {
    device,
    touchKeys: { tip: false, eraser: false },
    guesses: [],
    drops: 0,
    isTruncated: false,
  };
  const seen = new Array<SeenRange | undefined>(ABS_COUNT).fill(undefined);
  const readsIds = hasToolIds(device);
  let rubber = false, touching = false, wacomId = 0, movedByCounts = false;

  log.forEach((time, type, code, value) => {
    found.isTruncated = type !== EV.SYN || code !== SYN.REPORT;
    if (!found.isTruncated) {
      (found.reports ??= { first: time, last: time }).last = time;
      if (touching) found.touchKeys.eraser ||= rubber || identify(undefined, wacomId).end === "eraser";
    } else if (type === EV.ABS && code >= 0 && code < ABS_COUNT) {
      const axis = seen[code] ??= { first: value, min: value, max: value };
      if (value < axis.min) axis.min = value;
      if (value > axis.max) axis.max = value;
      if (code === ABS.MISC && readsIds) wacomId = value;
    } else if (type === EV.KEY) {
      device.keys.add(code);
      if (code === BTN.TOOL_RUBBER) rubber = value !== 0;
      if (code === BTN.TOUCH) {
        touching = value !== 0;
        found.touchKeys.tip = true;
      }
    } else if (type === EV.REL) {
      device.relative.add(code);
      movedByCounts ||= code === REL.X || code === REL.Y;
    } else if (type === EV.SYN && code === SYN.DROPPED) found.drops++;
  });

  if (!POSITION_AXES.some((code) => seen[code])) {
    const touched = found.touchKeys.tip || seen[ABS.PRESSURE] || seen[ABS.MT_TRACKING_ID];
    if (movedByCounts) {
      // It acted as a mouse, whatever else its header declares.
      for (const code of POSITION_AXES) device.axes.delete(code);
      for (const key of TOOL_KEYS) device.keys.delete(key);
    } else if (seen[ABS.Z] && seen[ABS.RX] && (touched || device.keys.has(BTN.LEFT))) {
      found.positions = "z-rx";
      for (const [from, to] of MOVED_AXES) {
        const axis = device.axes.get(from);
        if (axis) device.axes.set(to, axis);
        device.axes.delete(from);
        [seen[to], seen[from]] = [seen[from], undefined];
      }
    } else if (touched && !POSITION_AXES.some((code) => device.axes.get(code)?.value)) found.positions = "missing";
  }

  for (const [code, [name, guess]] of GUESSES) {
    const readings = seen[code];
    if (!readings) continue;
    let axis = device.axes.get(code);
    if (!axis || (axis.max <= axis.min && readings.max > readings.min)) {
      device.axes.set(code, axis = guess(readings));
      found.guesses.push(`${name} ${axis.min}..${axis.max}`);
    }
    // Only changes are sent, so until its first event an axis was close to that event's reading.
    axis.value ??= readings.first;
  }
  return found;
}

// The lines that `libinput debug-events` prints, from version 1.2 on.
import { parseDecimal } from "../_numbers.ts";
import type { PenReading } from "../_pen_reports.ts";

const TYPES = "(?:DEVICE|KEYBOARD|POINTER|TOUCH|GESTURE|TABLET|SWITCH)_[A-Z_]+";

/**
 * The start of an event: the device's node, then the event's type. A `-` marks a change of device. A logger may have put
 * its own text first.
 */
export const EVENT_START = new RegExp(`(?:^|[>\\s])-?(event\\d+)[\\t \\u00a0]+(${TYPES})\\b`, "m");

const NUMBER = String.raw`([-+]?\d{1,9}(?:[.,]\d{1,9})?)`;
/** Two numbers with a slash between. A star marks one that has changed. */
const PAIR = String.raw`${NUMBER}\*? ?/ *${NUMBER}`;
/** Newer versions put a count of repeats before the time. */
const TIME = /^\s*(?:\d+\s+)?([-+]\d{1,10}[.,]\d+)s/;

const PATTERNS = {
  pair: new RegExp(String.raw`^\s*${PAIR}`),
  tilt: new RegExp(String.raw`\btilt: *${PAIR}`),
  pressure: new RegExp(String.raw`\bpressure: *(\d[.,]\d\d)`),
  distance: new RegExp(String.raw`\bdistance: *${NUMBER}`),
  rotation: new RegExp(String.raw`\brotation: *${NUMBER}`),
  slider: new RegExp(String.raw`\bslider: *${NUMBER}`),
  slots: /^\s*(-?\d{1,4}) \((-?\d{1,4})\)/,
  touch: new RegExp(String.raw`\) +${PAIR} +\( *${PAIR}mm\)`),
  vertical: new RegExp(String.raw`\bvert ${NUMBER}`),
  horizontal: new RegExp(String.raw`\bhoriz ${NUMBER}`),
  size: /\b(\d{1,5}(?:\.\d+)?)[x/](\d{1,5}(?:\.\d+)?)mm/,
};

/** One event, with its details still as text. */
export interface DebugEvent {
  /** Its device's node, such as `event7`. */
  node: string;
  /** Such as `TOUCH_DOWN`. */
  type: string;
  /** In milliseconds, if the line has a time. */
  t: number | undefined;
  /** The rest of the line. */
  details: string;
}

/** The event on a line, or `undefined` if the line is something else, such as a prompt or what `--verbose` adds. */
export function parseEvent(text: string): DebugEvent | undefined {
  // deno-lint-ignore no-control-regex
  const line = text.replace(/\x1b\[[\d;]*[A-Za-z]/g, "").replaceAll("\u00a0", " ");
  const start = EVENT_START.exec(line);
  if (!start) return undefined;
  const rest = line.slice(start.index + start[0].length);
  const time = TIME.exec(rest);
  // An event from before the tool started has a negative time, which is printed as an unsigned 32-bit number.
  const t = time ? Math.round(parseDecimal(time[1]) * 1000) | 0 : undefined;
  return { node: start[1], type: start[2], t, details: rest.slice(time?.[0].length) };
}

/** The numbers of one detail of an event, or `undefined` if it does not have that detail. */
export function numbersOf(detail: keyof typeof PATTERNS, { details }: DebugEvent): number[] | undefined {
  return PATTERNS[detail].exec(details)?.slice(1).map(parseDecimal);
}

/** A tablet tool's position, in millimetres, and its axes. */
export function axesOf(event: DebugEvent): PenReading | undefined {
  const position = numbersOf("pair", event);
  if (!position) return undefined;
  const reading: PenReading = { x: position[0], y: position[1] };
  const tilt = numbersOf("tilt", event);
  if (tilt) [reading.tiltX, reading.tiltY] = tilt;
  for (const [detail, axis] of AXES) {
    const value = numbersOf(detail, event)?.[0];
    if (value !== undefined) reading[axis] = value;
  }
  return reading;
}

const AXES = [["pressure", "pressure"], ["distance", "z"], ["rotation", "rotation"], ["slider", "tangential"]] as const;

/** Which tool a proximity event is about. */
export function toolOf({ details }: DebugEvent): Pick<PenReading, "tool" | "end" | "id"> {
  const [, name, serial] = /\b([a-z]{3,8}) +\((?:'.{0,200}', )?(0|0x[\da-f]{1,16})\b/.exec(details) ?? [];
  const id = Number(serial) ? { id: Number(BigInt(serial) & 0xffffffffn) } : {};
  if (name === "mouse" || name === "lens") return { tool: name === "lens" ? "puck" : "mouse-4d", end: "cursor", ...id };
  const tool = name === "airbrush"
    ? name
    : name === "totem"
    ? "unknown"
    : details.includes("rotation:")
    ? "art-pen"
    : "stylus";
  return { tool, end: name === "eraser" ? "eraser" : "tip", ...id };
}

/** The number of a button, which is its Linux code except on a pad, and whether it went down. */
export function buttonOf({ details }: DebugEvent): { code: number; isHeld: boolean } | undefined {
  const [, code, state] = /(\d{1,4})\)? +(?:\([\w?]+\) +)?(pressed|released)/.exec(details) ?? [];
  return code ? { code: Number(code), isHeld: state === "pressed" } : undefined;
}

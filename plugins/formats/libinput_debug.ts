import { defineFormat, type RawInput } from "nibhost/plugin";
import { lastTouchEvents, PointerEvents, TabletEvents, TouchEvents } from "./libinput/devices.ts";
import { buttonOf, type DebugEvent, EVENT_START, numbersOf, parseEvent } from "./libinput/lines.ts";
import { expected, readLines } from "./_lines.ts";

/** A device's area has this many pixels on its long side, as in the other recordings of Linux devices. */
const LONG_SIDE = 1600;
const PIXELS_PER_MM = 96 / 25.4;
/** The area of a cursor, in pixels, where no device gives one. */
const SCREEN = [1600, 900];

/** The kinds of event that give inputs. The first kind that a log has names its device. */
const KINDS = ["TABLET_TOOL_", "TOUCH_", "POINTER_", "TABLET_PAD_BUTTON"];

/** What `libinput debug-events` prints, as it is pasted into bug reports: whole or in part, and among other text. */
export default defineFormat({
  name: "libinput-debug",
  help: "What libinput debug-events prints",
  extensions: [],
  // A report that also holds what `libinput record` wrote, or a table, is left to that format.
  sniff: ({ text }) => EVENT_START.test(text) && !/^[ \t]*ndevices: *\d|^[-\d.]+\t[-\d.]+\t|^\{"/m.test(text),

  read({ text }, context) {
    // How an event is read depends on later ones, so all are gathered first.
    const lines: (DebugEvent | undefined)[] = [];
    readLines(text, context, (line) => void lines.push(parseEvent(line)));
    const events = lines.filter((event) => event !== undefined);
    const size = sizeOf(events);
    const scale = size ? LONG_SIDE / Math.max(...size) : PIXELS_PER_MM;
    const cursorArea = size ?? SCREEN.map((side) => side / scale);

    const session = new Session(events, cursorArea, scale);
    let index = 0;
    readLines(text, context, (line) => {
      const event = lines[index++];
      if (event && !session.read(event)) return expected(`a whole ${event.type} event`, line.replace(/\s+/g, " "));
    });
    const { inputs, leftOut } = session;
    const others = [...leftOut].join(", ");
    if (!inputs.length) {
      const remedy = others
        ? `only ${others}; record the device with "libinput record"`
        : "so use the device while it runs";
      context.fail(`it has no events of a pen, a touchscreen or a pointer, ${remedy}`);
    }
    if (others) context.warn(`left out ${others}; "libinput record" keeps all that a device sends`);

    const area = size ?? (inputs.some(({ kind }) => kind === "mouse" || kind === "wheel") ? cursorArea : undefined);
    const trace = context.toTrace(inputs, {
      fixed: { time: "ms", angle: "deg", pressure: 1, scale: area && scale },
      stated: { scale },
      keepOrigin: Boolean(area),
    });
    if (area) [trace.width, trace.height] = area.map((side) => Math.max(Math.round(side * scale), 1));
    const device = deviceName(events);
    return device ? { ...trace, device } : trace;
  },
});

/** Passes each event to the reader for its kind. */
class Session {
  readonly inputs: RawInput[] = [];
  /** The kinds of event that were passed over, in words. */
  readonly leftOut = new Set<string>();
  readonly #tablets = new Map<string, TabletEvents>();
  /** For each tablet that has tip events, whether the first of them is the tip going down. */
  readonly #startsDown = new Map<string, boolean>();
  readonly #touch: TouchEvents;
  readonly #pointer: PointerEvents;
  #t: number;

  constructor(events: readonly DebugEvent[], cursorArea: readonly number[], scale: number) {
    this.#touch = new TouchEvents(this.inputs, lastTouchEvents(events));
    this.#pointer = new PointerEvents(this.inputs, cursorArea, scale);
    this.#t = events.find(({ t }) => t !== undefined)?.t ?? 0;
    for (const { node, type, details } of events) {
      if (type === "TABLET_TOOL_TIP" && !this.#startsDown.has(node)) {
        this.#startsDown.set(node, /\bdown\b/.test(details));
      }
    }
  }

  /** Returns whether the event could be read. */
  read(event: DebugEvent): boolean {
    const { node, type } = event;
    // Some versions print no time for a pad's buttons.
    const t = this.#t = event.t ?? this.#t;
    if (type.startsWith("TABLET_TOOL_")) {
      if (!this.#tablets.has(node)) this.#tablets.set(node, new TabletEvents(this.inputs, !this.#startsDown.get(node)));
      return event.t !== undefined && this.#tablets.get(node)!.read(event, t);
    }
    if (type.startsWith("TOUCH_")) return this.#touch.read(event, t);
    if (type.startsWith("POINTER_")) return this.#pointer.read(event, t);
    if (type === "TABLET_PAD_BUTTON") {
      const button = buttonOf(event);
      if (button) this.inputs.push({ t, kind: "pad", phase: button.isHeld ? "down" : "up", button: button.code });
      return button !== undefined;
    }
    if (type.startsWith("GESTURE_")) this.leftOut.add("touchpad gestures (which have no positions of fingers)");
    else if (type.startsWith("TABLET_PAD_")) this.leftOut.add("a pad's rings, strips, dials and keys");
    return true;
  }
}

/** The size in millimetres that holds every tablet and touchscreen that was used, if the log gives all of theirs. */
function sizeOf(events: readonly DebugEvent[]): number[] | undefined {
  const sizes = new Map<string, number[]>();
  const used = new Set<string>();
  for (const event of events) {
    const { node, type } = event;
    const size = type === "DEVICE_ADDED" ? numbersOf("size", event) : undefined;
    if (size?.every((side) => side > 0)) sizes.set(node, size);
    if (/^(TABLET_TOOL|TOUCH)_/.test(type)) used.add(node);
    // A touch is printed both in percent and in millimetres, which gives the size where the device's line is missing.
    const touch = type === "TOUCH_DOWN" && !sizes.has(node) ? numbersOf("touch", event) : undefined;
    if (touch?.every((value) => value >= 1)) sizes.set(node, [0, 1].map((axis) => 100 * touch[axis + 2] / touch[axis]));
  }
  if (!used.size || [...used].some((node) => !sizes.has(node))) return undefined;
  return [0, 1].map((axis) => [...used].reduce((longest, node) => Math.max(longest, sizes.get(node)![axis]), 0));
}

function deviceName(events: readonly DebugEvent[]): string | undefined {
  const used = KINDS.map((kind) => events.find(({ type }) => type.startsWith(kind))).find(Boolean);
  const added = events.find(({ node, type }) => node === used?.node && type === "DEVICE_ADDED");
  const end = added?.details.search(/\sseat\w*\s/) ?? -1;
  return end > 0 ? added!.details.slice(0, end).trim() : undefined;
}

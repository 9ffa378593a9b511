import {
  buttonBit,
  defineFormat,
  type Input,
  type Modifier,
  type MouseInput,
  type PenInput,
  streamingWriter,
} from "nibhost/plugin";
import { parseDateTime } from "./_dates.ts";
import { CONTACT_BITS, ERASER_BUTTON, JsonFields } from "./_dom.ts";
import { isRecord, parseJson } from "./_json.ts";
import { expected } from "./_lines.ts";
import { writePointerEvents } from "./_pointer_events_writer.ts";

const MODIFIERS: readonly Modifier[] = ["shift", "ctrl", "alt", "meta"];
const TIME_FIELDS = ["timeStamp", "timestamp", "time", "t"];
/** The pixels in one unit of a wheel event, for each `deltaMode`: pixels, lines and pages. */
const PIXELS_PER_DELTA_UNIT = [1, 40, 800];

/**
 * Each of these event types, with the usual type that it can replace. A browser sends both, so the first is read only
 * in a log that has none of the second.
 */
const FALLBACK_TYPES = { pointerover: "pointerenter", pointerout: "pointerleave", pointerrawupdate: "pointermove" };

/** A JSON array of the DOM's pointer, wheel and key events. Events of other types are ignored. */
export default defineFormat({
  name: "pointer-events",
  help: "A JSON array of a browser's Pointer Events",
  extensions: [".json"],
  sniff: ({ text }) =>
    /^\s*(\[|\{[^]*?"events"\s*:\s*\[)/.test(text) &&
    /"type"\s*:\s*"(pointer(down|move|up|enter|leave|over|cancel|rawupdate)|wheel"\s*,\s*"time\w+|key(down|up))"/.test(
      text,
    ),

  read({ text }, context) {
    const root = parseJson(text, context);
    const events = isRecord(root) ? root.events : root;
    if (!Array.isArray(events)) return context.fail(`expected an array of events such as {"type":"pointerdown", ...}`);
    const types = new Set(events.map((event) => event?.type));
    const fallbacks = new Map(Object.entries(FALLBACK_TYPES).filter(([, usual]) => !types.has(usual)));

    const reader = new DomEventReader();
    for (const [index, event] of events.entries()) {
      const fail = (cause: string) => context.fail(`event ${index + 1}: ${cause}`);
      if (!isRecord(event) || typeof event.type !== "string") return fail(expected(`an object with a "type"`, event));
      const type = fallbacks.get(event.type) ?? event.type;
      for (const values of type === "pointermove" ? coalesced(event) : [event]) {
        reader.add(type, new JsonFields(values, fail));
      }
    }
    const { inputs } = reader;
    if (!inputs.length) context.fail("it has no pointer, wheel or key events");
    // A browser's own coordinates are pixels. A log's `x` and `y` may be in anything.
    const inPixels = events.some((event) => "clientX" in event || "offsetX" in event || "pageX" in event);
    return context.toTrace(inputs, { stated: { angle: "deg", scale: inPixels ? 1 : undefined }, usual: { scale: 1 } });
  },

  write: streamingWriter((trace, { warn }) => writePointerEvents(trace, warn)),
});

/** The coalesced events of a move, which replace it. Each inherits the fields that it lacks from the move. */
function coalesced(event: Record<string, unknown>): Record<string, unknown>[] {
  const parts = event.coalescedEvents ?? event.coalesced ?? event.getCoalescedEvents;
  if (!Array.isArray(parts) || !parts.length) return [event];
  return parts.map((part) => ({ ...event, ...part }));
}

/** Turns DOM events into inputs, keeping track of the buttons that each pointer holds. */
class DomEventReader {
  readonly inputs: Input[] = [];
  readonly #pens = new Map<number | undefined, { down: boolean; eraser: boolean; buttons: number }>();
  #mouseButtons = 0;

  add(type: string, event: JsonFields): void {
    const input = this.#read(timeOf(event), type, event);
    if (!input) return;
    const modifiers = MODIFIERS.filter((name) => event.values[`${name}Key`] === true);
    this.inputs.push(modifiers.length ? { ...input, modifiers } : input);
  }

  #read(t: number, type: string, event: JsonFields): Input | undefined {
    if (type === "keydown" || type === "keyup") {
      const { key } = event.values;
      if (typeof key !== "string") return event.fail(expected(`text for "key"`, key));
      return { t, kind: "key", phase: type === "keydown" ? "down" : "up", key };
    }
    if (type === "wheel") {
      const unit = PIXELS_PER_DELTA_UNIT[event.number("deltaMode") ?? 0] ?? 1;
      const [dx, dy] = ["deltaX", "deltaY"].map((name) => (event.number(name) ?? 0) * unit);
      return { t, kind: "wheel", phase: "move", ...positionOf(event), dx, dy };
    }
    const phase = /^pointer(down|move|up|cancel|enter|leave)$/.exec(type)?.[1];
    if (!phase) return undefined;
    const pointerType = event.values.pointerType ?? "pen";
    // A browser that cannot identify the device gives an empty string.
    if (!["pen", "touch", "mouse", ""].includes(pointerType as string)) {
      event.fail(expected("a pointerType of pen, touch or mouse", pointerType));
    }
    if (pointerType === "pen") return this.#pen(t, phase, event);
    if (phase === "enter" || phase === "leave") return undefined;
    if (pointerType !== "touch") return this.#mouse(t, phase, event);
    const pressure = event.number("pressure");
    const id = event.number("pointerId") ?? 0;
    return { t, kind: "touch", phase: phase as "move", id, ...positionOf(event), ...defined({ pressure }) };
  }

  #pen(t: number, type: string, event: JsonFields): PenInput {
    const id = event.number("pointerId");
    const pen = this.#pens.get(id) ?? { down: false, eraser: false, buttons: 0 };
    this.#pens.set(id, pen);
    const [button = -1, buttons] = [event.number("button"), event.number("buttons")];
    const axes = event.axes();
    const barrel = (buttonBit(button) & ~CONTACT_BITS) !== 0;
    // While one button is held, a change of another comes as a move.
    const chorded = buttons !== undefined && (buttons ^ pen.buttons) & buttonBit(button) &&
      buttons & ~buttonBit(button);

    let phase = type as PenInput["phase"];
    if (type === "down") phase = barrel && !axes.pressure ? "button" : "down";
    else if (type === "up") phase = barrel && !pen.down ? "button" : "up";
    else if (type === "cancel") phase = pen.down ? "up" : "leave";
    else if (type === "move" && chorded) phase = barrel ? "button" : buttons & CONTACT_BITS ? "down" : "up";

    if (!pen.down || phase === "down") pen.eraser = button === ERASER_BUTTON || Boolean((buttons ?? 0) & 32);
    if (phase !== "move" && phase !== "button") pen.down = phase === "down";
    pen.buttons = buttons ?? 0;
    const changed = button >= 0 && (phase === "down" || phase === "up" || phase === "button") ? button : undefined;
    const end = pen.eraser ? "eraser" as const : undefined;
    // A cancel has no position of its own.
    const last = type === "cancel" ? this.inputs.findLast((input) => input.kind === "pen") : undefined;
    const { x, y } = last ?? positionOf(event);
    return { t, kind: "pen", phase, x, y, ...axes, ...defined({ end, id, buttons, button: changed }) };
  }

  #mouse(t: number, type: string, event: JsonFields): MouseInput {
    const [button = 0, buttons] = [event.number("button"), event.number("buttons")];
    const chorded = buttons !== undefined && (buttons ^ this.#mouseButtons) & buttonBit(button) &&
      buttons & ~buttonBit(button);
    this.#mouseButtons = buttons ?? 0;
    const pressed = type === "move" && chorded ? buttons & buttonBit(button) : type === "down";
    const phase = type === "move" && !chorded ? "move" : pressed ? "down" : "up";
    const changed = phase === "move" ? undefined : Math.max(button, 0);
    return { t, kind: "mouse", phase, ...positionOf(event), ...defined({ buttons, button: changed }) };
  }
}

/** An event's time, which may be written as a date. It is NaN if the event has none. */
function timeOf(event: JsonFields): number {
  const written = TIME_FIELDS.map((name) => event.values[name]).find((value) => value !== undefined && value !== null);
  const date = typeof written === "string" ? parseDateTime(written) : NaN;
  return Number.isNaN(date) ? event.number(...TIME_FIELDS) ?? NaN : date;
}

function positionOf(event: JsonFields): { x: number; y: number } {
  const x = event.number("clientX", "x", "offsetX", "pageX");
  const y = event.number("clientY", "y", "offsetY", "pageY");
  return x === undefined || y === undefined ? event.fail(`it needs "clientX" and "clientY"`) : { x, y };
}

/** The fields that have a value. */
function defined<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<T>;
}

import { buttonBit, clamp, EVDEV, type RawInput, type TouchInput } from "nibhost/plugin";
import { axesOf, buttonOf, type DebugEvent, numbersOf, toolOf } from "./lines.ts";
import { type PenReading, PenReports } from "../_pen_reports.ts";

const { BTN } = EVDEV;

/** The number in Pointer Events of each button. */
const BUTTONS = new Map<number, number>([
  ...[BTN.LEFT, BTN.MIDDLE, BTN.RIGHT, BTN.SIDE, BTN.EXTRA].map((code, button) => [code, button] as const),
  [BTN.STYLUS, 2],
  [BTN.STYLUS2, 1],
  [BTN.STYLUS3, 3],
]);

/** Where a log does not say that the tip went down, this pressure does. */
const CONTACT_PRESSURE = 0.05;

/** A wheel's click is 15 degrees in libinput and 120 pixels in nibhost. */
const PIXELS_PER_DEGREE = 8;

/** Reads the `TABLET_TOOL_` events of one tablet. Positions are in millimetres. */
export class TabletEvents {
  readonly #pen: PenReports;
  #tool: ReturnType<typeof toolOf> = {};

  /**
   * @param guessesContact Whether pressure tells contact until the first tip event. That is needed for an excerpt that
   * starts within a stroke, or has no tip events.
   */
  constructor(inputs: RawInput[], private guessesContact: boolean) {
    this.#pen = new PenReports(inputs);
  }

  /** Returns whether the event could be read. */
  read(event: DebugEvent, t: number): boolean {
    const pen = this.#pen;
    const { type, details } = event;
    if (type === "TABLET_TOOL_BUTTON") {
      const button = buttonOf(event);
      if (button && BUTTONS.has(button.code)) pen.press(t, BUTTONS.get(button.code)!, button.isHeld);
      return button !== undefined;
    }
    if (details.includes("proximity-out")) {
      pen.leave(t);
      return true;
    }

    let touches = pen.isDown;
    let reading = axesOf(event);
    if (type === "TABLET_TOOL_PROXIMITY") {
      if (!reading || !details.includes("proximity-in")) return false;
      pen.leave(t);
      this.#tool = toolOf(event);
      touches = false;
    } else if (type === "TABLET_TOOL_TIP") {
      if (!/\b(down|up)\b/.test(details)) return false;
      touches = /\bdown\b/.test(details);
      this.guessesContact = false;
      // Older versions print no axes with the tip.
      reading ??= pen.reading && { ...pen.reading, ...!touches && pen.reading.pressure ? { pressure: 0 } : {} };
      if (!reading) return !touches || this.#awaitPosition();
    }
    if (!reading) return false;
    const { pressure = 0 } = reading;
    if (this.guessesContact) touches = touches ? pressure > 0 : pressure >= CONTACT_PRESSURE;
    pen.report(t, this.#complete(reading, touches), touches);
    return true;
  }

  /** The tip went down before any position was printed, so the next event's pressure has to tell. */
  #awaitPosition(): boolean {
    return this.guessesContact = true;
  }

  /** Adds the tool, and whichever of distance and pressure was not printed: libinput prints only one of them. */
  #complete(reading: PenReading, touches: boolean): PenReading {
    const before = this.#pen.reading;
    if (reading.z !== undefined && this.#tool.end !== "cursor") {
      reading.pressure ??= touches ? before?.pressure ?? 0 : 0;
    } else if (before?.z !== undefined) reading.z ??= 0;
    return Object.assign(reading, this.#tool);
  }
}

/** Reads the `TOUCH_` events of every touchscreen. Positions are in millimetres. */
export class TouchEvents {
  /** The latest input of each finger that is down, by its slot. */
  readonly #fingers = new Map<number, { input: TouchInput; isLast: boolean }>();

  /** @param lastEvents The events after which their finger neither moves nor is named again. */
  constructor(private readonly inputs: RawInput[], private readonly lastEvents: ReadonlySet<DebugEvent>) {}

  /** Returns whether the event could be read. */
  read(event: DebugEvent, t: number): boolean {
    const slot = slotOf(event);
    if (event.type === "TOUCH_UP" || event.type === "TOUCH_CANCEL") {
      // Older versions do not say which finger lifted. It is one that is not heard from again.
      const id = slot ?? [...this.#fingers].find(([, { isLast }]) => isLast)?.[0] ?? NaN;
      const last = this.#fingers.get(id)?.input;
      if (last) this.inputs.push({ ...last, t, phase: event.type === "TOUCH_UP" ? "up" : "cancel" });
      this.#fingers.delete(id);
    } else if (event.type !== "TOUCH_FRAME") {
      const [, , x, y] = numbersOf("touch", event) ?? [];
      if (slot === undefined || x === undefined) return false;
      const phase = event.type === "TOUCH_MOTION" && this.#fingers.has(slot) ? "move" : "down";
      const input: TouchInput = { t, kind: "touch", phase, id: slot, x, y };
      this.#fingers.set(slot, { input, isLast: this.lastEvents.has(event) });
      this.inputs.push(input);
    }
    return true;
  }
}

/** The slot that a touch has among those of all devices. */
function slotOf(event: DebugEvent): number | undefined {
  return event.type.startsWith("TOUCH_") ? numbersOf("slots", event)?.[1] : undefined;
}

/** Each touch event that is the last to name its finger. */
export function lastTouchEvents(events: readonly DebugEvent[]): Set<DebugEvent> {
  const latest = new Map<number, DebugEvent>();
  const last = new Set<DebugEvent>();
  for (const event of events) {
    const slot = slotOf(event);
    if (slot === undefined) continue;
    if (event.type !== "TOUCH_DOWN") last.delete(latest.get(slot)!);
    latest.set(slot, event);
    last.add(event);
  }
  return last;
}

/** Reads the `POINTER_` events of every mouse and touchpad as one cursor, which starts in the middle of its area. */
export class PointerEvents {
  #x: number;
  #y: number;
  #buttons = 0;

  /**
   * @param size The area's width and height, in the unit of the inputs.
   * @param scale The pixels in that unit.
   */
  constructor(
    private readonly inputs: RawInput[],
    private readonly size: readonly number[],
    private readonly scale: number,
  ) {
    [this.#x, this.#y] = size.map((side) => side / 2);
  }

  /** Returns whether the event could be read. */
  read(event: DebugEvent, t: number): boolean {
    if (event.type === "POINTER_BUTTON") return this.#press(event, t);
    if (!event.type.startsWith("POINTER_MOTION")) return this.#scroll(event, t);
    const pair = numbersOf("pair", event);
    if (!pair) return false;
    // An absolute position is a percentage of the screen.
    const [x, y] = [this.#x, this.#y].map((now, axis) =>
      event.type === "POINTER_MOTION"
        ? clamp(now + pair[axis] / this.scale, 0, this.size[axis])
        : pair[axis] / 100 * this.size[axis]
    );
    this.inputs.push({ t, kind: "mouse", phase: "move", x: this.#x = x, y: this.#y = y, buttons: this.#buttons });
    return true;
  }

  #press(event: DebugEvent, t: number): boolean {
    const change = buttonOf(event);
    const button = BUTTONS.get(change?.code ?? 0);
    if (!change || button === undefined) return change !== undefined;
    if (change.isHeld === Boolean(this.#buttons & buttonBit(button))) return true;
    const buttons = this.#buttons ^= buttonBit(button);
    this.inputs.push({
      t,
      kind: "mouse",
      phase: change.isHeld ? "down" : "up",
      x: this.#x,
      y: this.#y,
      buttons,
      button,
    });
    return true;
  }

  #scroll(event: DebugEvent, t: number): boolean {
    const unit = /\((wheel|tilt)\)/.test(event.details) ? PIXELS_PER_DEGREE : 1;
    const [dx, dy] = (["horizontal", "vertical"] as const).map((axis) => unit * (numbersOf(axis, event)?.[0] ?? 0));
    if (dx || dy) this.inputs.push({ t, kind: "wheel", phase: "move", x: this.#x, y: this.#y, dx, dy });
    return true;
  }
}

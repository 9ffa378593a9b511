// Converts a browser's Pointer Events to inputs, for `attachCanvas` and for the window that opens in a browser.
import { sphericalToTilt } from "./angles.ts";
import { buttonBit, type PointerInput } from "./contacts.ts";
import type { End, InputBase, MouseInput, PenInput, Tool, TouchInput } from "./types.ts";

/** The fields of a `PointerEvent` that are converted, with its time and position as the inputs should have them. */
export interface PointerReport extends InputBase {
  type: string;
  pointerType: string;
  pointerId: number;
  x: number;
  y: number;
  buttons: number;
  pressure: number;
  tiltX?: number;
  tiltY?: number;
  altitudeAngle?: number;
  azimuthAngle?: number;
  twist?: number;
  tangentialPressure?: number;
}

const TIP_BIT = 1;
const ERASER_BIT = 32;
const ERASER_BUTTON = 5;
const BARREL_BUTTONS = [1, 2, 3, 4];
const MOUSE_BUTTONS = [0, ...BARREL_BUTTONS];
const MOUSE_BITS = 31;
const DEGREES = 180 / Math.PI;

/** A pen that is in range. */
interface Pen {
  /** Its `id` in inputs. A browser may give a pen a new `pointerId` for each stroke, so that cannot be used. */
  readonly id: number;
  last: PenInput;
  /** Whether it has a stroke open. */
  isDown: boolean;
  /** Whether it touches the tablet. It can do so with no stroke open, if it landed elsewhere or was released. */
  isTouching: boolean;
}

/** Follows every pointer on one element, and gives each contact that starts there an end. */
export class PointerConverter {
  readonly #pens = new Map<number, Pen>();
  /** The latest input of each finger that is down. */
  readonly #fingers = new Map<number, TouchInput>();
  /** The mouse's latest input, while it is over the element. Its `buttons` are those that were pressed there. */
  #mouse: MouseInput | undefined;
  /** All the mouse buttons that are held, wherever they were pressed. */
  #mouseButtons = 0;

  /** Whether a pen has a stroke open. */
  get isPenDown(): boolean {
    return [...this.#pens.values()].some(({ isDown }) => isDown);
  }

  /** The inputs for one event. `lostpointercapture` ends a contact where it last was. */
  convert(report: PointerReport): PointerInput[] {
    if (report.pointerType === "pen") return this.#convertPen(report);
    return report.pointerType === "touch" ? this.#convertTouch(report) : this.#convertMouse(report);
  }

  /** Ends every contact where it last was, and takes every pen out of range. */
  releaseAll(t: number): PointerInput[] {
    const fingers = [...this.#fingers.values()].map((last): TouchInput => ({ ...last, t, phase: "up" }));
    this.#fingers.clear();
    const pens = [...this.#pens.keys()].flatMap((pointerId) => this.#removePen(pointerId, t));
    return [...fingers, ...pens, ...this.#releaseMouse(t)];
  }

  #convertPen(report: PointerReport): PenInput[] {
    const { type, pointerId, t, buttons } = report;
    if (type === "pointerleave" || type === "pointercancel") return this.#removePen(pointerId, t);
    let pen = this.#pens.get(pointerId);
    if (type === "lostpointercapture") return pen ? liftPen(pen, t) : [];

    const isTouching = type !== "pointerup" && touchesTablet(report);
    const input = penInput(report, pen);
    const inputs: PenInput[] = [];
    if (!pen) {
      pen = { id: this.#freePenId(), last: { ...input, pressure: 0, buttons: 0 }, isDown: false, isTouching };
      this.#pens.set(pointerId, pen);
      inputs.push({ ...pen.last, phase: "enter", id: pen.id });
    }
    input.id = pen.id;

    // While one button is held, a change of another comes as a move. So a contact can begin or end with a move.
    const wasDown = pen.isDown;
    pen.isDown = isTouching && (wasDown || type === "pointerdown" || !pen.isTouching);
    pen.isTouching = isTouching;
    const contactButton = input.end === "eraser" ? ERASER_BUTTON : 0;
    const contactBit = buttonBit(contactButton);
    if (!pen.isDown) input.pressure = 0;
    input.buttons = buttons & ~(TIP_BIT | ERASER_BIT) | (pen.isDown ? contactBit : 0);

    const changed = BARREL_BUTTONS.filter((button) => (buttons ^ pen.last.buttons!) & buttonBit(button));
    // A second `pointerdown` is passed on, because the host knows whether it is a bounce or follows a lost lift.
    if (pen.isDown !== wasDown || (pen.isDown && type === "pointerdown")) {
      inputs.push({ ...input, phase: pen.isDown ? "down" : "up", button: contactButton });
    } else if (type !== "pointerenter" && (!changed.length || hasMoved(pen.last, input))) inputs.push(input);
    for (const button of changed) inputs.push({ ...input, phase: "button", button });
    pen.last = input;
    return inputs;
  }

  #removePen(pointerId: number, t: number): PenInput[] {
    const pen = this.#pens.get(pointerId);
    if (!pen) return [];
    this.#pens.delete(pointerId);
    return [...liftPen(pen, t), { ...pen.last, t, phase: "leave", pressure: 0, buttons: 0 }];
  }

  #freePenId(): number {
    const taken = [...this.#pens.values()].map(({ id }) => id);
    let id = 0;
    while (taken.includes(id)) id++;
    return id;
  }

  #convertTouch(report: PointerReport): TouchInput[] {
    const { type, pointerId: id, t, pressure } = report;
    const last = this.#fingers.get(id);
    if (type === "pointerenter" || (!last && type !== "pointerdown")) return [];
    // A screen that cannot measure pressure reports 0, 0.5 or 1.
    const input: TouchInput = { ...place(report), kind: "touch", phase: "move", id };
    if (pressure > 0 && pressure < 1 && pressure !== 0.5) input.pressure = pressure;
    if (type === "pointerdown" || type === "pointermove") {
      this.#fingers.set(id, input);
      return [type === "pointerdown" ? { ...input, phase: "down" } : input];
    }
    this.#fingers.delete(id);
    if (type === "pointerup") return [{ ...input, phase: "up" }];
    // The other events have no position of their own.
    return [{ ...last!, t, phase: type === "pointercancel" ? "cancel" : "up" }];
  }

  #convertMouse(report: PointerReport): MouseInput[] {
    const { type, t } = report;
    const buttons = report.buttons & MOUSE_BITS;
    if (type === "pointerenter") return [];
    if (!["pointerdown", "pointermove", "pointerup"].includes(type)) return this.#releaseMouse(t);
    if (type === "pointerdown" && this.#mouse?.buttons) {
      return [...this.#releaseMouse(t), ...this.#convertMouse(report)];
    }
    // A button that is already held when the mouse arrives belongs to a drag that began elsewhere.
    const heldBefore = type === "pointerdown" ? 0 : this.#mouse ? this.#mouseButtons : buttons;
    const pressed = (this.#mouse?.buttons ?? 0) & buttons | buttons & ~heldBefore;
    this.#mouseButtons = buttons;
    return this.#moveMouse({ ...place(report), kind: "mouse", phase: "move", buttons: pressed });
  }

  #releaseMouse(t: number): MouseInput[] {
    const inputs = this.#mouse?.buttons ? this.#moveMouse({ ...this.#mouse, t, buttons: 0 }) : [];
    this.#mouse = undefined;
    return inputs;
  }

  /** A `down` or an `up` for each button that has changed, or else the move itself. */
  #moveMouse(move: MouseInput): MouseInput[] {
    let buttons = this.#mouse?.buttons ?? 0;
    this.#mouse = move;
    const changed = MOUSE_BUTTONS.filter((button) => (buttons ^ move.buttons!) & buttonBit(button));
    if (!changed.length) return [move];
    return changed.map((button) => {
      buttons ^= buttonBit(button);
      return { ...move, phase: buttons & buttonBit(button) ? "down" : "up", button, buttons };
    });
  }
}

/**
 * The tip's bit always means contact. The other buttons can be held in the air, and on Windows the barrel's bit
 * replaces the tip's, so with those only pressure tells.
 */
function touchesTablet({ buttons, pressure }: PointerReport): boolean {
  return (buttons & TIP_BIT) !== 0 || (buttons !== 0 && pressure > 0);
}

function penInput(report: PointerReport, pen: Pen | undefined): PenInput {
  const { pressure, buttons, twist = 0, tangentialPressure = 0 } = report;
  // A browser names no tool. A pen that has shown a wheel is an airbrush, and one that has turned is an art pen.
  let tool: Tool = tangentialPressure ? "airbrush" : twist ? "art-pen" : pen?.last.tool ?? "stylus";
  let end: End = buttons & ERASER_BIT ? "eraser" : "tip";
  if (pen?.isDown) [tool, end] = [pen.last.tool!, pen.last.end!];
  const input: PenInput = { ...place(report), kind: "pen", phase: "move", tool, end, pressure, ...tiltOf(report) };
  if (twist || pen?.last.rotation !== undefined) input.rotation = twist;
  if (tangentialPressure || pen?.last.tangential !== undefined) input.tangential = tangentialPressure;
  return input;
}

/** Some browsers give the tilt only as an altitude and an azimuth, and leave `tiltX` and `tiltY` at 0. */
function tiltOf(report: PointerReport): { tiltX: number; tiltY: number } {
  const { tiltX = 0, tiltY = 0, altitudeAngle = Math.PI / 2, azimuthAngle = 0 } = report;
  const isUpright = Math.abs(altitudeAngle - Math.PI / 2) < 1e-6;
  // WebDriver clients send 0 for both angles when they mean none.
  if (tiltX || tiltY || isUpright || (!altitudeAngle && !azimuthAngle)) return { tiltX, tiltY };
  return sphericalToTilt(azimuthAngle * DEGREES, altitudeAngle * DEGREES);
}

/** Ends a pen's stroke where it last was, if it has one. */
function liftPen(pen: Pen, t: number): PenInput[] {
  if (!pen.isDown) return [];
  pen.isDown = false;
  const button = pen.last.end === "eraser" ? ERASER_BUTTON : 0;
  pen.last = { ...pen.last, t, pressure: 0, buttons: pen.last.buttons! & ~buttonBit(button) };
  return [{ ...pen.last, phase: "up", button }];
}

function place({ t, x, y, modifiers }: PointerReport): InputBase & { x: number; y: number } {
  return modifiers?.length ? { t, x, y, modifiers } : { t, x, y };
}

function hasMoved(from: PenInput, to: PenInput): boolean {
  return from.x !== to.x || from.y !== to.y;
}

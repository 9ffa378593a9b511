import { EVDEV, EVDEV_PAD_KEYS, type Input, InputError, type PenInput, type Trace, wrapDegrees } from "nibhost/plugin";
import { EvemuFile } from "./file.ts";
import { warnOfLosses } from "../_losses.ts";
import { asOnePen } from "../_one_pen.ts";

const { ABS, BTN, EV, MSC, PROP, REL } = EVDEV;

/** Past this, a number no longer holds every microsecond, and the reader refuses the time. */
const MAX_MICROSECONDS = Number.MAX_SAFE_INTEGER;
const UNITS_PER_PIXEL = 100;
const UNITS_PER_MM = Math.round(UNITS_PER_PIXEL * 96 / 25.4);
const UNITS_PER_RADIAN = 5730;
const AXIS_MAX = 65535;
const WHEEL_CLICK = 120;
const MT_TOOL_PALM = 2;

/** Each bit of `buttons`, with its key. */
const BARREL = [[2, BTN.STYLUS], [4, BTN.STYLUS2], [8, BTN.STYLUS3]];
const MOUSE = [[1, BTN.LEFT], [2, BTN.RIGHT], [4, BTN.MIDDLE], [8, BTN.SIDE], [16, BTN.EXTRA]];
/** The key for each number of `button`. */
const MOUSE_KEYS = [BTN.LEFT, BTN.MIDDLE, BTN.RIGHT, BTN.SIDE, BTN.EXTRA];

/** Each tool's key and Wacom id. */
const TOOLS = {
  "stylus": [BTN.TOOL_PEN, 0x802],
  "unknown": [BTN.TOOL_PEN, 0x802],
  "art-pen": [BTN.TOOL_PEN, 0x804],
  "airbrush": [BTN.TOOL_AIRBRUSH, 0x902],
  "puck": [BTN.TOOL_LENS, 0x006],
  "mouse-4d": [BTN.TOOL_MOUSE, 0x094],
  "eraser": [BTN.TOOL_RUBBER, 0x80a],
};

/** Writes a trace as the events of one made-up device, which declares just what they use. */
export function* writeEvemu(trace: Trace, warn: (text: string) => void): Generator<string> {
  const has = (kind: Input["kind"]) => trace.inputs.some((input) => input.kind === kind);
  const kinds: Input["kind"][] = has("pen") || has("touch") ? ["pen", "touch", "pad"] : ["mouse", "wheel", "pad"];
  const pens = trace.inputs.filter((input) => input.kind === "pen");
  const features = "pressure tiltX tiltY z tool end id buttons hover proximity cancel touchpad".split(" ");
  if (pens.every((pen) => pen.rotation === undefined || pen.tool === "art-pen")) features.push("rotation");
  if (pens.every((pen) => pen.tangential === undefined || pen.tool === "airbrush")) features.push("tangential");
  warnOfLosses(trace, { kinds, features }, warn);

  const others = trace.inputs.filter(({ kind }) => kind !== "pen" && kinds.includes(kind));
  const pen = asOnePen({ ...trace, inputs: pens }, warn).inputs;
  const inputs = !pens.length ? others : !others.length ? pen : [...pen, ...others].sort((a, b) => a.t - b.t);
  let start = Infinity, end = -Infinity;
  for (const { t } of inputs) [start, end] = [Math.min(start, t), Math.max(end, t)];
  if (start === Infinity) return;
  if ((end - start) * 1000 >= MAX_MICROSECONDS) {
    throw new InputError(
      `Cannot write evemu: the recording lasts ${end - start} ms, too long for its times; check them with --units`,
    );
  }

  // The header declares what the events use, so they are made twice: first for the header, then for their text.
  const survey = new EvemuEncoder(trace, new EvemuFile(start, true));
  for (const input of inputs) survey.add(input);
  const properties = trace.touch === "pad" ? [PROP.POINTER] : has("pen") || has("touch") ? [PROP.DIRECT] : [];
  yield survey.frames.header(trace.device ?? "nibhost", properties);

  const encoder = new EvemuEncoder(trace, new EvemuFile(start, false));
  for (const input of inputs) {
    encoder.add(input);
    yield encoder.frames.takeText();
  }
  encoder.frames.end();
  yield encoder.frames.takeText();
}

/** Turns inputs into the evdev events that a device would have sent for them. */
class EvemuEncoder {
  #tool: number[] | undefined;
  /** The id of the finger in each slot. */
  readonly #slots: (number | undefined)[] = [];
  #nextTrackingId = 0;
  /** The fingers in the frame being written; a finger can change once in a frame. */
  readonly #fingersInFrame = new Set<number>();
  #t = NaN;

  constructor(private readonly area: Trace, readonly frames: EvemuFile) {}

  add(input: Input): void {
    const joinsFrame = input.kind === "touch" && input.t === this.#t && this.#fingersInFrame.size &&
      !this.#fingersInFrame.has(input.id);
    if (!joinsFrame) this.#begin(input.t);
    if (input.kind === "pen") this.#pen(input);
    else if (input.kind === "touch") this.#touch(input);
    else if (input.kind === "mouse" || input.kind === "wheel") this.#mouse(input);
    else if (input.kind === "pad" && input.button in EVDEV_PAD_KEYS) {
      this.frames.key(EVDEV_PAD_KEYS[input.button], input.phase === "down");
    }
  }

  #begin(t: number): void {
    this.frames.begin(this.#t = t);
    this.#fingersInFrame.clear();
  }

  #position(xCode: number, yCode: number, { x, y }: { x: number; y: number }): void {
    const { width, height } = this.area;
    this.frames.axis(xCode, x * UNITS_PER_PIXEL, 0, width * UNITS_PER_PIXEL, UNITS_PER_MM);
    this.frames.axis(yCode, y * UNITS_PER_PIXEL, 0, height * UNITS_PER_PIXEL, UNITS_PER_MM);
  }

  #pen(input: PenInput): void {
    const { frames } = this;
    const { phase, pressure, tiltX, tiltY, tangential, rotation, z, id, buttons = 0 } = input;
    const tool = phase === "leave" ? undefined : TOOLS[input.end === "eraser" ? "eraser" : input.tool ?? "stylus"];
    if (this.#tool && this.#tool[0] !== tool?.[0]) frames.key(this.#tool[0], false);
    if (tool) frames.key(tool[0], true);
    if (tool !== this.#tool) frames.axis(ABS.MISC, tool?.[1] ?? 0, 0, 0);
    this.#tool = tool;

    this.#position(ABS.X, ABS.Y, input);
    if (pressure !== undefined) frames.axis(ABS.PRESSURE, pressure * AXIS_MAX, 0, AXIS_MAX);
    if (z !== undefined) frames.axis(ABS.DISTANCE, z * AXIS_MAX, 0, AXIS_MAX);
    if (tangential !== undefined) frames.axis(ABS.WHEEL, (tangential + 1) / 2 * AXIS_MAX, 0, AXIS_MAX);
    if (rotation !== undefined) {
      frames.axis(ABS.Z, Math.round(wrapDegrees(rotation - 90) * 10) % 3600 - 1800, -1800, 1799);
    }
    for (const [code, tilt] of [[ABS.TILT_X, tiltX], [ABS.TILT_Y, tiltY]] as const) {
      if (tilt !== undefined) frames.axis(code, tilt * Math.PI / 180 * UNITS_PER_RADIAN, -9000, 9000, UNITS_PER_RADIAN);
    }
    if (id) frames.event(EV.MSC, MSC.SERIAL, id | 0);
    if (phase !== "move" && phase !== "button") frames.key(BTN.TOUCH, phase === "down");
    for (const [bit, key] of input.end === "cursor" ? MOUSE : BARREL) frames.key(key, Boolean(tool && buttons & bit));
    // Without a BTN_TOUCH event, a reader would take pressure in hover for contact.
    if (phase === "enter") frames.event(EV.KEY, BTN.TOUCH, 0);
  }

  #touch(input: Extract<Input, { kind: "touch" }>): void {
    const { frames } = this;
    const { id, phase, pressure } = input;
    let slot = this.#slots.indexOf(id);
    if (slot < 0 && phase !== "down") return;
    if (slot < 0) slot = this.#slots.includes(undefined) ? this.#slots.indexOf(undefined) : this.#slots.length;
    this.#slots[slot] = id;

    frames.axis(ABS.MT_SLOT, slot, 0, Math.max(this.#slots.length - 1, 1));
    if (phase === "down") frames.axis(ABS.MT_TRACKING_ID, this.#nextTrackingId++ & AXIS_MAX, 0, AXIS_MAX);
    if (phase === "down" || phase === "cancel") {
      frames.axis(ABS.MT_TOOL_TYPE, phase === "down" ? 0 : MT_TOOL_PALM, 0, 2);
    }
    this.#position(ABS.MT_POSITION_X, ABS.MT_POSITION_Y, input);
    if (pressure !== undefined) frames.axis(ABS.MT_PRESSURE, pressure * AXIS_MAX, 0, AXIS_MAX);
    if (phase === "up" || phase === "cancel") {
      // In evdev a lift carries no position, so the finger moves there in one frame and lifts in the next.
      this.#begin(input.t);
      frames.axis(ABS.MT_TRACKING_ID, -1, 0, AXIS_MAX);
      this.#slots[slot] = undefined;
    }
    if (!this.#tool) frames.key(BTN.TOUCH, this.#slots.some((id) => id !== undefined));
    this.#fingersInFrame.add(id);
  }

  #mouse(input: Extract<Input, { kind: "mouse" | "wheel" }>): void {
    const { frames } = this;
    frames.declare(EV.KEY, BTN.LEFT);
    this.#position(ABS.X, ABS.Y, input);
    if (input.kind === "wheel") {
      const turns = [[REL.HWHEEL, REL.HWHEEL_HI_RES, input.dx], [REL.WHEEL, REL.WHEEL_HI_RES, -input.dy]];
      for (const [coarse, fine, pixels] of turns.filter((turn) => turn[2])) {
        frames.event(EV.REL, coarse, Math.trunc(pixels / WHEEL_CLICK));
        frames.event(EV.REL, fine, pixels);
      }
    } else if (input.phase !== "move" && (input.button ?? 0) in MOUSE_KEYS) {
      frames.key(MOUSE_KEYS[input.button ?? 0], input.phase === "down");
    }
  }
}

// Ready-made strokes. Each is a list of inputs, for `play`.
import { InputError, show } from "../input/errors.ts";
import { Timeline } from "../input/timeline.ts";
import { type End, type Input, PEN_AXES, type PenAxes, type Tool } from "../input/types.ts";
import { VirtualPen } from "../input/virtual_pen.ts";
import { createRandom, type Seed } from "../plugins/random.ts";
import { asDevice, type DeviceProfile, DEVICES } from "./devices.ts";
import type { Area, Position } from "./pictures/places.ts";

/**
 * An axis along a stroke: steady, blended from one value to another, or a function of the progress along it, 0 to 1.
 */
export type Along = number | readonly [from: number, to: number] | ((share: number) => number);

/** How a ready-made stroke is drawn. Any axis of a pen may be given too; the pressure is 0.5 unless it is. */
export interface StrokeOptions extends Partial<Record<keyof PenAxes, Along>> {
  /** What reports it; `DEVICES.tablet` by default. */
  device?: DeviceProfile;
  /** Pixels a millisecond; 0.5 by default. */
  speed?: number;
  /** `stylus` by default. */
  tool?: Tool;
  /** `tip` by default. */
  end?: End;
}

/** A path: it returns the position for a progress of 0 to 1. */
export type Curve = (share: number) => Position;

/** Straight pieces that stand for a curve while its length is measured. */
const PIECES = 2048;
const MAX_REPORTS = 1e6;
const TAP_MS = 40;
const BETWEEN_WORDS_MS = 120;

/** A stroke along any curve, at a steady speed. */
export function stroke(curve: Curve, options: StrokeOptions = {}): Input[] {
  return record(options, (pen) => follow(pen, curve, options));
}

/** A straight stroke. */
export function line(from: Position, to: Position, options?: StrokeOptions): Input[] {
  return stroke((share) => ({ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share }), options);
}

/** A part of a circle, between two angles in degrees clockwise from the right; by default, all of it. */
export function arc(
  center: Position,
  radius: number,
  options: StrokeOptions & { from?: number; to?: number } = {},
): Input[] {
  const { from = 0, to = from + 360 } = options;
  return stroke((share) => polar(center, radius, from + (to - from) * share), options);
}

/** A spiral, from its centre out to a radius, of 3 turns by default. */
export function spiral(center: Position, radius: number, options: StrokeOptions & { turns?: number } = {}): Input[] {
  return stroke((share) => polar(center, radius * share, 360 * (options.turns ?? 3) * share), options);
}

/** A touch and a lift, with no move between. */
export function tap({ x, y }: Position, options: StrokeOptions = {}): Input[] {
  return record(options, (pen) => pen.down(x, y, axesAt(0, options)).wait(TAP_MS).up());
}

/** A line of looped, joined-up writing that fills an area and says nothing: one stroke a word, and 3 by default. */
export function handwriting(area: Area, options: StrokeOptions & { words?: number; seed?: Seed } = {}): Input[] {
  const { words = 3, seed = 0 } = options;
  const random = createRandom(seed, "handwriting");
  const room = area.width / (words - 0.2);
  const letters = Math.max(Math.round(room * 0.8 / (area.height * 0.4)), 2);
  const pressure = options.pressure ?? ((share) => 0.15 + 0.6 * Math.sin(Math.PI * share) ** 0.5);
  return record(options, (pen) => {
    for (let word = 0; word < words; word++) {
      const heights = Array.from({ length: letters }, () => random() < 0.35 ? 1 : 0.35 + 0.15 * random());
      const letterWidth = room * 0.8 / letters;
      follow(pen, (share) => {
        const turn = 2 * Math.PI * letters * share;
        const rise = heights[Math.min(Math.floor(share * letters), letters - 1)] * (1 - Math.cos(turn)) / 2;
        const x = area.x + word * room + letterWidth * (letters * share + 0.38 * Math.sin(turn) + 0.3 * rise);
        return { x, y: area.y + area.height * (1 - rise) };
      }, { ...options, pressure });
      pen.wait(BETWEEN_WORDS_MS);
    }
  });
}

/** Draws a curve as one stroke, with a report at each tick of the device's clock. */
export function follow(pen: VirtualPen, curve: Curve, options: StrokeOptions): void {
  const { device = DEVICES.tablet, speed = 0.5 } = options;
  const points = Array.from({ length: PIECES + 1 }, (_, i) => curve(i / PIECES));
  const reached = [0];
  points.reduce((a, b) => (reached.push(reached.at(-1)! + Math.hypot(b.x - a.x, b.y - a.y)), b));
  const length = reached[PIECES];
  const reports = Math.max(Math.round(length / speed * device.rate / 1000), 1);
  if (!(reports <= MAX_REPORTS)) {
    throw new InputError(`Cannot draw a stroke ${show(length)} px long: give finite { x, y } positions`);
  }

  pen.down(points[0].x, points[0].y, axesAt(0, options));
  for (let report = 1, piece = 1; report <= reports; report++) {
    const far = length * report / reports;
    while (piece < PIECES && reached[piece] < far) piece++;
    const within = (far - reached[piece - 1]) / (reached[piece] - reached[piece - 1]) || 0;
    const { x, y } = curve(Math.min((piece - 1 + within) / PIECES, 1));
    pen.lineTo(x, y, { ...axesAt(report / reports, options), duration: 0 });
  }
  pen.up();
}

/** What a device reports while a pen comes near, does something, and leaves. */
export function record(options: StrokeOptions, act: (pen: VirtualPen) => unknown): Input[] {
  const { device = DEVICES.tablet, tool, end, speed } = options;
  if (typeof device !== "object") {
    throw new InputError(`A device is one of DEVICES, such as DEVICES.cheapPen, not ${show(device)}`);
  }
  const inputs: Input[] = [];
  const pen = new VirtualPen(recordingTimeline(inputs), { rate: device.rate, tool, end, speed });
  act(pen);
  pen.leave();
  return asDevice(inputs, device);
}

/** A timeline that adds its inputs to a list. */
export function recordingTimeline(inputs: Input[]): Timeline {
  const sink = {
    now: 0,
    deliver: (more: readonly Input[]) => more.forEach((input) => sink.advanceTo(inputs[inputs.push(input) - 1].t)),
    advanceTo: (t: number) => void (sink.now = t),
  };
  return new Timeline(sink);
}

function axesAt(share: number, options: StrokeOptions): PenAxes {
  const axes: PenAxes = {};
  for (const axis of PEN_AXES) {
    const along = options[axis];
    if (typeof along === "function") axes[axis] = along(share);
    else if (typeof along === "object") axes[axis] = along[0] + (along[1] - along[0]) * share;
    else if (along !== undefined) axes[axis] = along;
  }
  return axes;
}

function polar({ x, y }: Position, radius: number, degrees: number): Position {
  return { x: x + radius * Math.cos(degrees * Math.PI / 180), y: y + radius * Math.sin(degrees * Math.PI / 180) };
}

import { turn, wrapDegrees } from "../../input/angles.ts";
import type { PointerInput } from "../../input/contacts.ts";
import type { PenInput } from "../../input/types.ts";
import type { BrushSubject, Reading } from "../../plugins/kinds/brush.ts";
import { clamp } from "../../render/color.ts";

/** The pressure of something that is down and reports none, as in Pointer Events. */
const DEFAULT_PRESSURE = 0.5;
/** Reports that are closer in time than this count as simultaneous. */
const INSTANT_MS = 1e-3;

/** The tool and end that an input comes from. */
export function subjectOf(input: PointerInput): BrushSubject {
  if (input.kind === "pen") return { tool: input.tool ?? "stylus", end: input.end ?? "tip" };
  return { tool: input.kind === "touch" ? "finger" : "mouse", end: "tip" };
}

/** Turns the inputs of one stroke, or of one period of hovering, into readings in which every axis has a value. */
export class ReadingBuilder {
  last: Reading | undefined;
  /** When the speed was last measured, and the distance by then. */
  #measuredAt = 0;
  #measuredDistance = 0;
  /** The time between the last two reports. */
  #reportGap = 0;

  constructor(readonly subject: BrushSubject, readonly touching: boolean) {}

  /** An axis that is not reported keeps its last value. */
  read(input: PointerInput): Reading {
    const { last } = this;
    const { t, x, y, pressure, tiltX, tiltY, tangential, rotation, z, buttons } = input as PenInput;
    const dx = last ? x - last.x : 0;
    const dy = last ? y - last.y : 0;
    const step = Math.sqrt(dx * dx + dy * dy);
    const distance = (last?.distance ?? 0) + step;
    let speed = last?.speed ?? 0;
    const elapsed = t - this.#measuredAt;
    if (!last || Math.abs(elapsed) >= INSTANT_MS) {
      if (last && elapsed > 0) speed = (distance - this.#measuredDistance) / elapsed;
      this.#reportGap = last ? elapsed : 0;
      this.#measuredAt = t;
      this.#measuredDistance = distance;
    }
    return this.last = {
      t,
      x,
      y,
      pressure: clamp(pressure ?? (this.touching ? last?.pressure ?? DEFAULT_PRESSURE : 0)),
      tiltX: clamp(tiltX ?? last?.tiltX ?? 0, -90, 90),
      tiltY: clamp(tiltY ?? last?.tiltY ?? 0, -90, 90),
      tangential: clamp(tangential ?? last?.tangential ?? 0, -1, 1),
      rotation: wrapDegrees(rotation ?? last?.rotation ?? 0),
      z: z ?? last?.z ?? 0,
      tool: this.subject.tool,
      end: this.subject.end,
      buttons: buttons ?? last?.buttons ?? (!this.touching ? 0 : this.subject.end === "eraser" ? 32 : 1),
      speed,
      direction: step > 0 ? wrapDegrees(Math.atan2(dy, dx) * 180 / Math.PI) : last?.direction ?? 0,
      distance,
    };
  }

  /** The last reading again, at a later time. Once the next report is overdue, the pen is taken to be still. */
  repeat(t: number): Reading {
    const last = this.last!;
    return this.last = { ...last, t, speed: t - this.#measuredAt > 2 * this.#reportGap ? 0 : last.speed };
  }
}

/** The reading at a distance along the stroke, between two others. */
export function readingAt(from: Reading, to: Reading, distance: number): Reading {
  const share = clamp((distance - from.distance) / (to.distance - from.distance));
  return {
    t: from.t + (to.t - from.t) * share,
    x: from.x + (to.x - from.x) * share,
    y: from.y + (to.y - from.y) * share,
    pressure: from.pressure + (to.pressure - from.pressure) * share,
    tiltX: from.tiltX + (to.tiltX - from.tiltX) * share,
    tiltY: from.tiltY + (to.tiltY - from.tiltY) * share,
    tangential: from.tangential + (to.tangential - from.tangential) * share,
    rotation: wrapDegrees(from.rotation + turn(from.rotation, to.rotation) * share),
    z: from.z + (to.z - from.z) * share,
    tool: to.tool,
    end: to.end,
    buttons: to.buttons,
    // The first reading has no speed to interpolate from.
    speed: from.distance === 0 ? to.speed : from.speed + (to.speed - from.speed) * share,
    direction: to.direction,
    distance,
  };
}

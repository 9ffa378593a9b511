// Tells a pen's faults from the clean inputs that look like them. Nothing here changes any state.
import { PEN_AXES, type PenInput } from "nibhost/plugin";
import { type Cadence, distance, type Stroke, type Thresholds, WAIT, type Wait } from "./bench.ts";
import type { Ahead } from "./timing.ts";

/** The bits of `buttons` for the tip and the eraser. */
export const CONTACT_BITS = 33;
/** How many reports without pressure show that a pen has none to give. */
export const BLANK_REPORTS = 3;
/** Sound pens skip a report now and then. Only after this many, with no move on time between, are they put back. */
export const SKIPPED_REPORTS = 8;
/** Below this many pixels a report, a pen may be silent because it has nothing new to say. */
const LEAST_STEP = 0.25;
/** The most moves in a row that are taken to be missing, and not a pause. */
const MOST_MISSING = 15;

/** The later reports of the same pen, as far as they are known. */
function following(input: PenInput, ahead: Ahead): PenInput[] {
  return ahead.inputs.filter((later): later is PenInput =>
    later.kind === "pen" && (later.id ?? 0) === (input.id ?? 0) && later.phase !== "button"
  );
}

/** Whether `buttons` says that the pen touches; `undefined` if it is not reported. */
export function saysContact({ buttons }: PenInput): boolean | undefined {
  return buttons === undefined ? undefined : (buttons & CONTACT_BITS) !== 0;
}

/** Whether a move says nothing that the report before it did not. */
export function isRepeat(input: PenInput, last: PenInput): boolean {
  return input.t === last.t && input.x === last.x && input.y === last.y &&
    PEN_AXES.every((axis) => input[axis] === last[axis]);
}

/** A pressure to use until a real one comes, and the fault that calls for it. */
export interface StandIn {
  fault: "late-pressure" | "zero-pressure";
  pressure: number;
}

/**
 * Judges the pressure of a `down` by the moves after it.
 *
 * @param hasPressure Whether the pen is known to report pressure, or known not to.
 */
export function standInFor(
  down: PenInput,
  hasPressure: boolean | undefined,
  ahead: Ahead,
  params: Thresholds,
): StandIn | undefined | Wait {
  const { pressure } = down;
  if (pressure === 0 ? hasPressure : pressure !== undefined && pressure !== 1) return;
  const later = following(down, ahead);
  const end = later.findIndex((input) => input.phase === "down" ? distance(input, down) > 0 : input.phase !== "move");
  const values = (end < 0 ? later : later.slice(0, end)).map((input) => input.pressure);
  const undecided = end < 0 && ahead.open ? WAIT : undefined;

  if (pressure === 1) {
    const [first, second] = values.filter((value): value is number => value !== undefined && value < 1);
    if (first === undefined) return undecided;
    const fall = 1 - first;
    if (fall <= params.spike) return;
    if (second === undefined && undecided) return WAIT;
    // A pen that eases off goes on falling. After a placeholder, the values level out or rise.
    const isFalse = second === undefined
      ? first > 0 && fall > 3 * params.spike
      : second > 0 && first - second < fall / 3;
    return isFalse ? { fault: "late-pressure", pressure: first } : undefined;
  }

  const first = values.find((value) => value !== undefined);
  if (hasPressure || values.some(Boolean)) {
    if (pressure === 0) return;
    return first === undefined ? undecided : { fault: "late-pressure", pressure: first };
  }
  if (undecided) return WAIT;
  // The painter already gives a plain pressure to a pen that reports none at all.
  const hasZeros = pressure === 0 || first === 0;
  if (hasZeros && (hasPressure === false || 1 + values.length >= BLANK_REPORTS)) {
    return { fault: "zero-pressure", pressure: params.pressure };
  }
}

/** Whether a report in mid-stroke is from a pen that was lifted unseen, or is a break of one report. */
export function breakIn(
  stroke: Stroke,
  input: PenInput,
  ahead: Ahead,
  params: Thresholds,
): "lost-up" | "dropout" | undefined | Wait {
  const { last } = stroke;
  const step = distance(last, input);
  const isFar = step > params.far;
  if (isFar && input.t - last.t > params.silence) {
    const sparse = isSparse(stroke, input, ahead, params);
    if (sparse !== true) return sparse || "lost-up";
  }
  if (input.pressure || input.phase === "up") return;

  const contact = saysContact(input);
  const isReleased = contact === false && saysContact(stroke.first) === true;
  // Some sources give pressure with the `down` alone.
  const isLost = stroke.pressed > (input.pressure === undefined ? 1 : 0);
  // A taper was already falling, and had little further to go.
  const lastOfTaper = stroke.fall > 0 ? Math.max(params.taper, 1.5 * stroke.fall) : params.taper / 3;
  const isAbrupt = isLost && (last.pressure ?? 0) > lastOfTaper;
  const isLeap = isLost && isFar && step > 4 * stroke.step && (!contact || (isAbrupt && stroke.reports > 1));
  if (!isReleased && !isAbrupt && !isLeap) return;
  if (isLeap) return "lost-up";

  // The pen was still down if pressure comes back, or the `up` arrives after all.
  const later = following(input, ahead);
  const sign = later.find(({ phase, pressure }) => phase !== "move" || pressure);
  if (!sign) return ahead.open ? WAIT : contact && !later.length ? undefined : "lost-up";
  if (sign.phase !== "move" && sign.phase !== "up") return "lost-up";
  if (distance(input, sign) > params.far * (later.indexOf(sign) + 1)) return "lost-up";
  if (sign.phase === "up" && !contact && step > 2 * stroke.step + params.spot) return "lost-up";
  return sign === later[0] && sign.phase === "move" ? "dropout" : undefined;
}

/** Whether a long step after a silence is how this pen draws: it reports seldom, or has set off fast. */
function isSparse(stroke: Stroke, input: PenInput, ahead: Ahead, params: Thresholds): boolean | Wait {
  if (saysContact(input) === false || (stroke.pressed > 1 && !input.pressure)) return false;
  if (stroke.reports === 1 ? saysContact(input) : stroke.gap > params.silence && stroke.step > params.far) return true;
  if (input.phase === "up") return false;
  const [next] = following(input, ahead);
  if (!next) return ahead.open && WAIT;
  return next.phase === "move" && distance(input, next) > 0.8 * distance(stroke.last, input);
}

/** The `down` that comes so soon after an `up`, and so near, that the two are a dropout. */
export function rejoinOf(up: PenInput, ahead: Ahead, { join, far }: Thresholds): PenInput | undefined | Wait {
  if (!join) return;
  const next = following(up, ahead).find((later) => later.phase !== "move" || later.t - up.t > join);
  if (!next) return ahead.open ? WAIT : undefined;
  if (next.phase === "down" && next.t - up.t <= join && distance(up, next) <= far) return next;
}

/** A time for a move that has none of its own: an even share of the way to the next, or else one beat on. */
export function spreadTime(stroke: Stroke, input: PenInput, ahead: Ahead, { silence }: Thresholds): number | Wait {
  const later = following(input, ahead);
  const sharers = later.findIndex(({ t, phase }) => t > input.t || phase !== "move");
  if (sharers < 0 && ahead.open) return WAIT;
  const from = stroke.sent.t;
  const room = later[sharers]?.phase === "move" ? later[sharers].t - from : 0;
  // The lead over the source's clock is bounded, or a clock that has stopped would read as a silence.
  return Math.min(from + (room > 0 ? room / (sharers + 2) : stroke.beat), input.t + silence);
}

/** How many beats went by without a report before this move, though the pen kept going. */
export function missingBefore(last: PenInput, input: PenInput, cadence: Cadence): number {
  const beats = Math.round((input.t - last.t) / cadence.beat);
  if (beats < 2 || beats > MOST_MISSING + 1) return 0;
  // A pen that merely paused has not gone as far as it would have.
  const keptGoing = distance(last, input) / beats >= Math.max(0.7 * cadence.step, LEAST_STEP);
  return keptGoing || cadence.missed >= SKIPPED_REPORTS ? beats - 1 : 0;
}

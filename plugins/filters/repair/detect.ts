// Distinguishes a pen's faults from correct inputs that look like them. Nothing here changes any state.
import { PEN_AXES, type PenInput } from "nibhost/plugin";
import { distance, type ReportRate, type Stroke, type Thresholds, WAIT, type Wait } from "./context.ts";
import type { Upcoming } from "./timing.ts";

/** The bits of `buttons` for the tip and the eraser. */
export const CONTACT_BITS = 33;
/** After this many reports with no pressure, the pen is taken to have no pressure sensor. */
export const ZERO_PRESSURE_REPORTS = 3;
/**
 * Working pens skip a report now and then. Missing reports are filled in only after this many, with no move on time
 * between them.
 */
export const SKIPPED_REPORTS = 8;
/** A pen that moves fewer pixels than this between reports may be silent only because its position has not changed. */
const MIN_STEP = 0.25;
/** The most moves in a row that are taken to be missing, and not a pause. */
const MAX_MISSING = 15;

/** The later reports of the same pen, as far as they are known. */
export function following(input: PenInput, upcoming: Upcoming): PenInput[] {
  return upcoming.inputs.filter((later): later is PenInput =>
    later.kind === "pen" && (later.id ?? 0) === (input.id ?? 0) && later.phase !== "button"
  );
}

/** Whether `buttons` says that the pen touches; `undefined` if it is not reported. */
export function buttonsShowContact({ buttons }: PenInput): boolean | undefined {
  return buttons === undefined ? undefined : (buttons & CONTACT_BITS) !== 0;
}

/** Whether a move has the same time, position and axes as the report before it. */
export function isRepeat(input: PenInput, last: PenInput): boolean {
  return input.t === last.t && input.x === last.x && input.y === last.y &&
    PEN_AXES.every((axis) => input[axis] === last[axis]);
}

/** A pressure to use until a real one comes, and the fault that calls for it. */
export interface PressureSubstitute {
  fault: "late-pressure" | "zero-pressure";
  pressure: number;
}

/**
 * Decides from the moves after a `down` whether its pressure is false, and if so, what to use in its place.
 *
 * @param hasPressure Whether the pen reports pressure, or `undefined` if that is not known yet.
 */
export function substitutePressure(
  down: PenInput,
  hasPressure: boolean | undefined,
  upcoming: Upcoming,
  params: Thresholds,
): PressureSubstitute | undefined | Wait {
  const { pressure } = down;
  if (pressure === 0 ? hasPressure : pressure !== undefined && pressure !== 1) return;
  const later = following(down, upcoming);
  const end = later.findIndex((input) => input.phase === "down" ? distance(input, down) > 0 : input.phase !== "move");
  const values = (end < 0 ? later : later.slice(0, end)).map((input) => input.pressure);
  const undecided = end < 0 && upcoming.open ? WAIT : undefined;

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
  // A pen that reports no pressure at all needs no substitute, because the painter gives it a default.
  const hasZeros = pressure === 0 || first === 0;
  if (hasZeros && (hasPressure === false || 1 + values.length >= ZERO_PRESSURE_REPORTS)) {
    return { fault: "zero-pressure", pressure: params.pressure };
  }
}

/**
 * Checks a report in mid-stroke for a break in contact. Returns `lost-up` if the pen was lifted without an `up`, and
 * `dropout` if contact was lost for one report only.
 */
export function findBreak(
  stroke: Stroke,
  input: PenInput,
  upcoming: Upcoming,
  params: Thresholds,
): "lost-up" | "dropout" | undefined | Wait {
  const { last } = stroke;
  const step = distance(last, input);
  const isFar = step > params.far;
  if (isFar && input.t - last.t > params.silence) {
    const sparse = isSparse(stroke, input, upcoming, params);
    if (sparse !== true) return sparse || "lost-up";
  }
  if (input.pressure || input.phase === "up") return;

  const contact = buttonsShowContact(input);
  const isReleased = contact === false && buttonsShowContact(stroke.first) === true;
  // Some sources give pressure with the `down` alone.
  const isLost = stroke.pressed > (input.pressure === undefined ? 1 : 0);
  // In a real taper the pressure was already falling, and was close to 0.
  const lastOfTaper = stroke.fall > 0 ? Math.max(params.taper, 1.5 * stroke.fall) : params.taper / 3;
  const isAbrupt = isLost && (last.pressure ?? 0) > lastOfTaper;
  const isLeap = isLost && isFar && step > 4 * stroke.step && (!contact || (isAbrupt && stroke.reports > 1));
  if (!isReleased && !isAbrupt && !isLeap) return;
  if (isLeap) return "lost-up";

  // The pen was still down if pressure comes back, or the `up` arrives after all.
  const later = following(input, upcoming);
  const decisive = later.find(({ phase, pressure }) => phase !== "move" || pressure);
  if (!decisive) return upcoming.open ? WAIT : contact && !later.length ? undefined : "lost-up";
  if (decisive.phase !== "move" && decisive.phase !== "up") return "lost-up";
  if (distance(input, decisive) > params.far * (later.indexOf(decisive) + 1)) return "lost-up";
  if (decisive.phase === "up" && !contact && step > 2 * stroke.step + params.spot) return "lost-up";
  return decisive === later[0] && decisive.phase === "move" ? "dropout" : undefined;
}

/** Whether a long step after a silence is normal for this pen, because it reports seldom or has started moving fast. */
function isSparse(stroke: Stroke, input: PenInput, upcoming: Upcoming, params: Thresholds): boolean | Wait {
  if (buttonsShowContact(input) === false || (stroke.pressed > 1 && !input.pressure)) return false;
  if (stroke.reports === 1 ? buttonsShowContact(input) : stroke.gap > params.silence && stroke.step > params.far) {
    return true;
  }
  if (input.phase === "up") return false;
  const [next] = following(input, upcoming);
  if (!next) return upcoming.open && WAIT;
  return next.phase === "move" && distance(input, next) > 0.8 * distance(stroke.last, input);
}

/** Finds a `down` that follows an `up` so soon, and so near, that the two are a dropout within one stroke. */
export function findRejoin(up: PenInput, upcoming: Upcoming, { join, far }: Thresholds): PenInput | undefined | Wait {
  if (!join) return;
  const next = following(up, upcoming).find((later) => later.phase !== "move" || later.t - up.t > join);
  if (!next) return upcoming.open ? WAIT : undefined;
  if (next.phase === "down" && next.t - up.t <= join && distance(up, next) <= far) return next;
}

/**
 * Picks a time for a move that shares its time with an earlier one. Such moves are spread evenly up to the next later
 * report, or else placed one interval apart.
 */
export function spreadTime(
  stroke: Stroke,
  input: PenInput,
  upcoming: Upcoming,
  { silence }: Thresholds,
): number | Wait {
  const later = following(input, upcoming);
  const sameTimeCount = later.findIndex(({ t, phase }) => t > input.t || phase !== "move");
  if (sameTimeCount < 0 && upcoming.open) return WAIT;
  const from = stroke.sent.t;
  const room = later[sameTimeCount]?.phase === "move" ? later[sameTimeCount].t - from : 0;
  // The time may run only so far ahead of the source's clock. Otherwise a clock that has stopped would look like a
  // silence.
  return Math.min(from + (room > 0 ? room / (sameTimeCount + 2) : stroke.interval), input.t + silence);
}

/** How many reports are missing before this move, given that the pen kept moving. */
export function missingBefore(last: PenInput, input: PenInput, rate: ReportRate): number {
  const intervals = Math.round((input.t - last.t) / rate.interval);
  if (intervals < 2 || intervals > MAX_MISSING + 1) return 0;
  // A pen that merely paused has not gone as far as it would have.
  const keptGoing = distance(last, input) / intervals >= Math.max(0.7 * rate.step, MIN_STEP);
  return keptGoing || rate.missed >= SKIPPED_REPORTS ? intervals - 1 : 0;
}

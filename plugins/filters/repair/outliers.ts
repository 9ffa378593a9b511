// Finds single reports with a false position or a false pressure. Nothing here changes any state.
//
// A hand cannot change its speed much from one report to the next. So a report is a stray only if its jump is many
// times as long as the steps before and after it, which is not so at the corners of a fast stroke.
import { isScriptedJump, type PenInput } from "nibhost/plugin";
import { distance, type Stroke, type Thresholds, WAIT, type Wait } from "./context.ts";
import { following } from "./detect.ts";
import type { Upcoming } from "./timing.ts";

/** A stray report's jump is more than this many times as long as the stroke's own steps. */
const JUMP_RATIO = 4;
/** The pen comes back from a stray report at this many pixels a millisecond, or more. */
const MIN_RETURN_SPEED = 2;
/** A hover report that is older than this says nothing about where the pen lands. */
const MAX_HOVER_AGE_MS = 50;
/** Pressures from this one up count as full. */
const FULL_PRESSURE = 0.95;
/** A spike's rise is more than this many times the rise before it. A pen that is pressed hard rises over several reports. */
const RISE_RATIO = 4;

/** Whether a report is at (0, 0), which is where a tablet puts a position that it failed to measure. */
function isAtOrigin({ x, y }: PenInput): boolean {
  return x === 0 && y === 0;
}

/**
 * If a report in mid-stroke is a stray, returns the report with which the pen is back on the stroke. For a stray at the
 * very end of a stroke, that is the `up`, wherever it is.
 */
export function findReturn(
  { last, stride, reports }: Stroke,
  input: PenInput,
  upcoming: Upcoming,
  params: Thresholds,
): PenInput | undefined | Wait {
  const jump = distance(last, input);
  if (jump <= params.stray || jump <= JUMP_RATIO * stride || isScriptedJump(input)) return;
  const isZeroedEnd = isAtOrigin(input) && reports > 2;
  if (input.phase === "up") return isZeroedEnd ? input : undefined;

  // The false position may be repeated.
  const later = following(input, upcoming);
  const index = later.findIndex((next) => next.phase !== "move" || distance(input, next) > params.spot);
  if (index < 0) return upcoming.open ? WAIT : undefined;
  const [returned, next] = later.slice(index);
  if (returned.phase === "up" && isZeroedEnd && isAtOrigin(returned)) return returned;
  if (returned.phase !== "move" && returned.phase !== "up") return;
  // A pen whose lift was lost may also hover away and come back.
  if (last.pressure && !input.pressure && !returned.pressure && !isAtOrigin(input)) return;
  const back = distance(input, returned);
  const maxStep = Math.min(jump, back) / JUMP_RATIO;
  if (distance(last, returned) > Math.min((index + 2) * maxStep, jump / 2)) return;
  if (back < MIN_RETURN_SPEED * (returned.t - (later[index - 1] ?? input).t)) return;
  // With no step before the jump and none after it, nothing shows that the pen is slower than that.
  if (returned.phase === "up") return stride > 0 || isAtOrigin(input) ? returned : undefined;
  if (!next) return upcoming.open ? WAIT : stride > 0 ? returned : undefined;
  if (next.phase !== "move" && stride === 0 && !isAtOrigin(input)) return;
  // Another stray may follow at once, but only the origin is sure to be one.
  return distance(returned, next) <= maxStep || isAtOrigin(next) ? returned : undefined;
}

/**
 * If a `down` is a stray, returns the move that shows where the pen really landed.
 *
 * @param hover The pen's report before the `down`, if it has one.
 */
export function findTrueLanding(
  down: PenInput,
  hover: PenInput | undefined,
  upcoming: Upcoming,
  params: Thresholds,
): PenInput | undefined | Wait {
  const leftHover = hover?.phase === "move" && down.t - hover.t <= MAX_HOVER_AGE_MS &&
    distance(hover, down) > params.stray;
  if ((!leftHover && !isAtOrigin(down)) || isScriptedJump(down)) return;
  const [first, second] = following(down, upcoming);
  if (!first) return upcoming.open ? WAIT : undefined;
  const jump = distance(down, first);
  if (first.phase !== "move" || jump <= params.stray || jump < MIN_RETURN_SPEED * (first.t - down.t)) return;
  if (!isAtOrigin(down) && distance(hover!, first) > jump / JUMP_RATIO) return;
  if (!second) return upcoming.open ? WAIT : undefined;
  return second.phase === "move" && distance(first, second) <= jump / JUMP_RATIO ? first : undefined;
}

/** Whether a report jumps to full pressure, and the pen then lifts with no ordinary pressure in between. */
export function isEndSpike(stroke: Stroke, input: PenInput, upcoming: Upcoming, params: Thresholds): boolean | Wait {
  const { pressure = 0 } = input;
  if (pressure < FULL_PRESSURE) return false;
  const { last, reports, pressed, fall, stride } = stroke;
  const rise = pressure - (last.pressure ?? pressure);
  if (rise <= params.rise || rise <= RISE_RATIO * -fall || reports < 2 || !pressed || isScriptedJump(input)) {
    return false;
  }
  if (distance(last, input) > 2 * stride + params.spot) return false;
  if (input.phase === "up") return true;
  const next = following(input, upcoming)
    .find(({ phase, pressure = 0 }) => phase !== "move" || (pressure > 0 && pressure < FULL_PRESSURE));
  return next ? next.phase === "up" || next.phase === "leave" : upcoming.open && WAIT;
}

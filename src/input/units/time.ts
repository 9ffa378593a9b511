import type { Input } from "../types.ts";
import { measureMotion, type Motion, roughly } from "./motion.ts";
import { MILLISECONDS, type TimeUnit, type UnitsReporter } from "./units.ts";

const NAMES: Record<TimeUnit, string> = { s: "seconds", ms: "milliseconds", us: "microseconds", ns: "nanoseconds" };
const UNITS = Object.keys(NAMES) as TimeUnit[];

/** The milliseconds between inputs that have no times. It gives a steady 125 Hz. */
const DEFAULT_INTERVAL_MS = 8;
/** The possible milliseconds between the reports of a moving pen. */
const MIN_INTERVAL_MS = 0.1, MAX_INTERVAL_MS = 2000;
/** The milliseconds between the reports of nearly all real devices. */
const MIN_USUAL_INTERVAL_MS = 2, MAX_USUAL_INTERVAL_MS = 250;
/** Steps of about a second are found only in short files that were written by hand. */
const SLOW_INTERVAL_MS = 900, MAX_SLOW_STEPS = 30;
/** The fastest that a hand moves, in pixels a millisecond. */
const MAX_SPEED = 30;
/** The years 2000 to 2100, in milliseconds since 1970. */
const MIN_DATE_MS = 9.4e11, MAX_DATE_MS = 4.1e12;

/**
 * Converts times to milliseconds from 0, and fills in those that are missing. Positions must be in pixels already,
 * since a guess takes the pen's speed into account.
 */
export function settleTimes(
  inputs: readonly Input[],
  known: TimeUnit | undefined,
  usual: TimeUnit,
  report: UnitsReporter,
): void {
  const start = inputs.find(({ t }) => !Number.isNaN(t))?.t ?? 0;
  const unit = known ?? guessUnit(inputs, start, usual, report);
  for (const input of inputs) input.t = (input.t - start) * MILLISECONDS[unit];
  fillMissingTimes(inputs, report);
  const first = inputs[0]?.t;
  for (const input of inputs) input.t = Math.round((input.t - first) * 1000) / 1000 + 0;
}

/** Guesses the unit, and tells the user unless it is the usual one. */
function guessUnit(inputs: readonly Input[], start: number, usual: TimeUnit, report: UnitsReporter): TimeUnit {
  const motion = measureMotion(inputs);
  const dated = UNITS.find((unit) => isDate(start * MILLISECONDS[unit]));
  const [unit, rival] = likeliestUnits(motion, dated, usual);
  const apart = (unit: TimeUnit) => `${roughly(motion.interval * MILLISECONDS[unit])} ms apart`;
  const flag = (unit: TimeUnit) => `--units time=${unit}`;

  if (rival && unit !== usual) {
    const [one, other] = [unit, rival].map((unit) => `${NAMES[unit]} (reports ${apart(unit)})`);
    report.fail(`its times may be ${one} or ${other}; say which with ${flag(unit)} or ${flag(rival)}`);
  }
  if (rival) {
    report.warn(
      `times are read as ${NAMES[unit]}, so reports are ${apart(unit)}; if they are ${NAMES[rival]}, use ${
        flag(rival)
      }`,
    );
  } else if (unit === "s" && dated === "ms" && spreadStrokes(inputs)) {
    report.warn(
      `times have no unit; each stroke is guessed to start at a date in milliseconds and to count seconds from there ` +
        `(${flag("ms")} or ${flag("s")} overrides this)`,
    );
    return "ms";
  } else if (unit !== usual) {
    const reason = Number.isNaN(motion.interval) ? "since 1970" : `with reports ${apart(unit)}`;
    report.warn(
      `times have no unit, and are guessed to be ${NAMES[unit]} ${reason} (${
        flag(unit)
      }; give another value to override it)`,
    );
  }
  return unit;
}

/** The most likely unit, followed by a second if that is as likely. */
function likeliestUnits(motion: Motion, dated: TimeUnit | undefined, usual: TimeUnit): TimeUnit[] {
  if (Number.isNaN(motion.interval)) return [dated === "s" ? usual : dated ?? usual];
  const interval = (unit: TimeUnit) => motion.interval * MILLISECONDS[unit];
  const isUsual = (unit: TimeUnit) =>
    interval(unit) >= MIN_USUAL_INTERVAL_MS && interval(unit) <= MAX_USUAL_INTERVAL_MS;
  const isTooFast = (unit: TimeUnit) => motion.distance / interval(unit) > MAX_SPEED;
  const maxInterval = motion.steps > MAX_SLOW_STEPS ? SLOW_INTERVAL_MS : MAX_INTERVAL_MS;
  const possible = UNITS.filter((unit) => interval(unit) >= MIN_INTERVAL_MS && interval(unit) <= maxInterval);
  if (dated && possible.includes(dated)) return [dated];

  // A file that was written by hand may have a few long steps, each of several seconds.
  const isSketch = motion.steps <= 3 && interval(usual) > MAX_INTERVAL_MS && interval(usual) <= 10_000 &&
    (motion.steps === 1 || possible.every(isTooFast));
  if (!possible.length || (isSketch && dated)) return [dated ?? usual];
  if (isSketch) return [usual, ...possible.filter((unit) => !isTooFast(unit))];

  const best = (units: TimeUnit[]) => units.some(isUsual) ? units.filter(isUsual) : units;
  if (!possible.includes(usual)) return best(possible);

  // The usual unit is possible. It gives way only if it is too fast for a hand and another unit is clearly better.
  const others = possible.filter((unit) => unit !== usual);
  const isShort = motion.steps <= 3;
  if (others.length && interval(usual) < 1 && isTooFast(usual)) {
    return isShort || others.some(isUsual) ? best(others) : [usual, ...others];
  }
  return !isShort && interval(usual) > MAX_USUAL_INTERVAL_MS ? [usual, ...others] : [usual];
}

function isDate(milliseconds: number): boolean {
  return milliseconds >= MIN_DATE_MS && milliseconds <= MAX_DATE_MS;
}

/**
 * Wacom's Universal Ink library writes a stroke's start in milliseconds, and adds the seconds since then. This converts
 * those seconds to milliseconds and gives `true`, unless the strokes would then overlap.
 */
function spreadStrokes(inputs: readonly Input[]): boolean {
  let start = inputs[0].t;
  const times = inputs.map(({ t, phase }) => phase === "down" ? start = t : start + (t - start) * 1000);
  if (!times.every((t, index) => index === 0 || t >= times[index - 1])) return false;
  inputs.forEach((input, index) => input.t = times[index]);
  return true;
}

/** Spreads inputs that have no time evenly between their neighbours. At either end, they come at the default rate. */
function fillMissingTimes(inputs: readonly Input[], report: UnitsReporter): void {
  let missing = 0;
  for (let from = 0; from < inputs.length; from++) {
    if (!Number.isNaN(inputs[from].t)) continue;
    let to = from;
    while (to < inputs.length && Number.isNaN(inputs[to].t)) to++;
    const count = to - from;
    const [before, after] = [inputs[from - 1]?.t, inputs[to]?.t];
    const step = before === undefined || after === undefined ? DEFAULT_INTERVAL_MS : (after - before) / (count + 1);
    const base = before ?? (after ?? 0) - step * (count + 1);
    for (let index = 0; index < count; index++) inputs[from + index].t = base + step * (index + 1);
    missing += count;
  }
  if (missing && missing < inputs.length) {
    report.warn(`the time is missing from ${missing} of ${inputs.length} inputs, and is taken from their neighbours`);
  }
}

// Hatching as a hand makes it. A hand works in bursts of several strokes, so its spacing, slant, curve and pressure
// drift from one stroke to the next, with a smaller difference in each.
import { InputError, show } from "../input/errors.ts";
import type { Random } from "../plugins/random.ts";
import type { XY } from "./geometry.ts";

/** One row of hatching, while the shape is turned so that the rows are horizontal. */
export interface HandRow {
  y: number;
  /** The stroke from one end of a span of the row to the other. */
  stroke(start: XY, end: XY): XY[];
}

/** About how many strokes pass between one peak of a drifting value and the next trough. */
const STROKES_PER_DRIFT = 5;
const POINTS_PER_STROKE = 13;

/** Returns the option `hand`, and throws unless it is 0 to 1. */
export function checkHand(hand: number | boolean = 0): number {
  if (typeof hand === "boolean" || (typeof hand === "number" && hand >= 0 && hand <= 1)) return Number(hand);
  throw new InputError(`"hand" must be a number from 0 to 1, not ${show(hand)}`);
}

/** Rows from `top` to `bottom`, which are `gap` apart on average. */
export function handRows(top: number, bottom: number, gap: number, hand: number, random: Random): HandRow[] {
  const [spacing, slant, bow, start, end] = Array.from({ length: 5 }, () => drift(random));
  const rows = [];
  for (let y = top + gap / 2; y < bottom; y += gap * (1 + 0.6 * hand * spacing())) {
    const own = { slant: slant(), bow: 0.6 + bow(), start: start(), end: end() };
    const stroke = ([left, leftY]: XY, [right, rightY]: XY) => {
      const length = right - left;
      // A stroke starts near its edge, and lifts off with less care. It falls short more often than it overruns.
      const slack = hand * Math.min(1.2 * gap, length / 5);
      const [from, to] = [left + 0.5 * slack * (0.3 + own.start), right - slack * (0.4 + own.end)];
      const sway = hand * Math.min(length / 45, 0.8 * gap);
      return Array.from({ length: POINTS_PER_STROKE }, (_, i): XY => {
        const t = i / (POINTS_PER_STROKE - 1);
        const aside = sway * (own.slant * (2 * t - 1) + own.bow * (0.5 - 4 * t * (1 - t)));
        return [from + (to - from) * t, leftY + (rightY - leftY) * t + aside];
      });
    };
    rows.push({ y, stroke });
  }
  return rows;
}

/** For each stroke in turn, what its pressure is multiplied by at each share of its length. */
export function handPressures(hand: number, random: Random): () => (t: number) => number {
  const weight = drift(random);
  return () => {
    const own = 1 + 0.55 * hand * weight();
    // The pen bites soon after it lands, and eases off as it lifts.
    return (t) => own * (1 + hand * (0.25 - 0.7 * t * t - 0.4 * Math.max(1 - 10 * t, 0)));
  };
}

/** Returns values from -1 to 1, each near the one before. */
function drift(random: Random): () => number {
  const any = () => 2 * random() - 1;
  let [from, to, share] = [any(), any(), 0];
  return () => {
    share += (0.5 + random()) / STROKES_PER_DRIFT;
    if (share >= 1) [from, to, share] = [to, any(), share - 1];
    return 0.7 * (from + (to - from) * share * share * (3 - 2 * share)) + 0.3 * any();
  };
}

// What the parts of the repair filter share.
import type { Input, Params, PenInput } from "nibhost/plugin";
import type { RemovalTally } from "./removal_tally.ts";

/** The thresholds of `repair`. */
export const params = {
  silence: { default: 200, min: 0, help: "Milliseconds of silence after which a pen that is far away has lifted" },
  far: { default: 30, min: 0, help: "Pixels from the last report that count as far away" },
  spot: { default: 3, min: 0, help: "Pixels within which two positions are one spot" },
  taper: { default: 0.15, min: 0, max: 1, help: "The maximum pressure from which a fall to none is still a taper" },
  spike: { default: 0.1, min: 0, max: 1, help: "The minimum sudden fall that shows a first pressure of 1 to be false" },
  hover: { default: 0.1, min: 0, max: 1, help: "The maximum pressure that a pen just lifted can truly report" },
  pressure: { default: 0.5, min: 0, max: 1, help: "The pressure given to a pen that reports only zeros" },
  echo: { default: 20, min: 0, max: 50, help: "Milliseconds between a pen input and its mouse copy, at most" },
  palm: { default: 300, min: 0, help: "Milliseconds before a pen stroke in which a touch that lands is a palm" },
  stray: { default: 30, min: 0, help: "The minimum pixels from its stroke at which a report can be a stray" },
  rest: { default: 0.3, min: 0, max: 0.9, help: "The maximum pressure that a worn pen can report while it hovers" },
  rise: { default: 0.25, min: 0, max: 1, help: "The minimum sudden rise that shows a last pressure of 1 to be false" },
  join: { default: 0, min: 0, max: 50, help: "Joins breaks in contact of up to this many milliseconds; 0 joins none" },
};

/** The values of {@linkcode params}. */
export type Thresholds = Params<typeof params>;

/** What each part of the filter is given: the thresholds, and ways to emit inputs and to count faults. */
export interface RepairContext {
  readonly params: Thresholds;
  /** The time of the latest input that was emitted. */
  now: number;
  /** How much of the drawing has been kept and removed. */
  readonly tally: RemovalTally;
  emit(input: Input): void;
  count(fault: string, t: number): void;
}

/**
 * Returned by a part that cannot decide about an input until it has seen later ones. The part must not have changed any
 * state.
 */
export const WAIT: unique symbol = Symbol("wait");

/** The type of {@linkcode WAIT}. */
export type Wait = typeof WAIT;

/** A pen's report rate and speed, from the last time that its reports came at regular intervals. */
export interface ReportRate {
  /** The milliseconds between reports. */
  readonly interval: number;
  /** The pixels between reports. */
  readonly step: number;
  /** How many reports it has missed since the last one that came on time. */
  missed: number;
}

/** What is known of a pen stroke in progress. */
export interface Stroke {
  readonly first: PenInput;
  /** The latest report, as it came. */
  last: PenInput;
  /** The latest report, as it was passed on. */
  sent: PenInput;
  /** How many reports there have been. */
  reports: number;
  /** How many of the reports had a pressure above 0. */
  pressed: number;
  /** The pixels that the latest move covered. */
  step: number;
  /** The longest of its recent steps. An earlier step counts for less with each move that follows it. */
  stride: number;
  /** The milliseconds that the latest move took. */
  gap: number;
  /** How much the pressure fell in the latest move. */
  fall: number;
  /** The usual milliseconds from one report to the next. */
  interval: number;
  /** How many reports in a row have come at the usual interval. */
  steady: number;
  /** It is undefined until enough reports have come at regular intervals. */
  rate: ReportRate | undefined;
  /** How many reports so far have the time of the latest. */
  batch: number;
  /** The pressure to use until the pen reports a real one. */
  substitute: number | undefined;
  /** The faults that were counted for it. */
  faults: string[];
}

/** Pixels between two positions. */
export function distance(a: { x: number; y: number }, b: { x: number; y: number }): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

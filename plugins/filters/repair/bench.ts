// What the parts of the repair filter share.
import type { Input, Params, PenInput } from "nibhost/plugin";

/** The thresholds of `repair`. */
export const params = {
  silence: { default: 200, min: 0, help: "Milliseconds of silence after which a pen that is far away has lifted" },
  far: { default: 30, min: 0, help: "Pixels from the last report that count as far away" },
  spot: { default: 3, min: 0, help: "Pixels within which two positions are one spot" },
  taper: { default: 0.15, min: 0, max: 1, help: "The most pressure from which a fall to none is still a taper" },
  spike: { default: 0.1, min: 0, max: 1, help: "The least sudden fall that shows a first pressure of 1 to be false" },
  hover: { default: 0.1, min: 0, max: 1, help: "The most pressure that a pen just lifted can truly report" },
  pressure: { default: 0.5, min: 0, max: 1, help: "The pressure given to a pen that reports only zeros" },
  echo: { default: 20, min: 0, max: 50, help: "Milliseconds between a pen input and its mouse copy, at most" },
  palm: { default: 300, min: 0, help: "Milliseconds before a pen stroke in which a touch that lands is a palm" },
  join: { default: 0, min: 0, max: 50, help: "Joins breaks in contact of up to this many milliseconds; 0 joins none" },
};

/** The values of {@linkcode params}. */
export type Thresholds = Params<typeof params>;

/** Where a part of the filter finds its thresholds, and leaves its work. */
export interface Bench {
  readonly params: Thresholds;
  /** The time of the latest input that was emitted. */
  now: number;
  emit(input: Input): void;
  count(fault: string, t: number): void;
}

/** The answer of a part that cannot judge an input until it has seen more. It has changed nothing. */
export const WAIT: unique symbol = Symbol("wait");

/** The type of {@linkcode WAIT}. */
export type Wait = typeof WAIT;

/** How a pen was going when it last kept a steady beat. */
export interface Cadence {
  /** Milliseconds a report. */
  readonly beat: number;
  /** Pixels a report. */
  readonly step: number;
  /** How many reports it has missed since its last on time. */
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
  /** How many of them bore pressure. */
  pressed: number;
  /** The pixels that the latest move covered. */
  step: number;
  /** The milliseconds that it took. */
  gap: number;
  /** The pressure that it lost. */
  fall: number;
  /** The usual milliseconds from one report to the next. */
  beat: number;
  /** How many reports in a row have kept the beat. */
  steady: number;
  /** Absent until it has kept a steady beat. */
  cadence: Cadence | undefined;
  /** How many reports so far have the time of the latest. */
  batch: number;
  /** Stands in for pressure until the pen reports a real one. */
  standIn: number | undefined;
  /** The faults that were counted for it. */
  faults: string[];
}

/** Pixels between two positions. */
export function distance(a: { x: number; y: number }, b: { x: number; y: number }): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

// Estimates how long a plot takes, on a typical belt-driven plotter.
import type { Polyline } from "../../geometry/polyline.ts";
import { distance, type Position } from "../../geometry/position.ts";
import { MILLIMETRES } from "../svg_document.ts";

/** Millimetres a second, with the pen lifted, unless it draws faster than that. */
const TRAVEL_SPEED = 100;
/** Millimetres a second, each second. */
const ACCELERATION = 1000;
/** Seconds to lower the pen and to lift it again. */
const LIFT_SECONDS = 0.3;
/** A corner is taken as fast as an arc that passes this near to it, in millimetres, as GRBL and Marlin take it. */
const CORNER_DEVIATION = 0.02;

/**
 * The seconds that one pen takes to draw its lines and to come back home.
 *
 * @param feed Millimetres a minute.
 */
export function estimateSeconds(lines: readonly Polyline[], home: Position, feed: number): number {
  const [drawSpeed, travelSpeed] = [feed / 60, Math.max(feed / 60, TRAVEL_SPEED)];
  let [seconds, pen] = [0, home];
  for (const line of lines) {
    seconds += moveSeconds(distance(pen, line[0]) * MILLIMETRES, 0, 0, travelSpeed);
    seconds += LIFT_SECONDS + lineSeconds(line, drawSpeed);
    pen = line.at(-1)!;
  }
  return seconds + moveSeconds(distance(pen, home) * MILLIMETRES, 0, 0, travelSpeed);
}

/** A time in round words, such as "1 h 20 min". */
export function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** The pen starts and ends at rest, and slows down in time for each corner. */
function lineSeconds(line: Polyline, topSpeed: number): number {
  const points = line.filter((point, i) => !i || distance(line[i - 1], point) > 0);
  const last = points.length - 1;
  const lengthTo = (i: number) => distance(points[i - 1], points[i]) * MILLIMETRES;
  const reachable = (speed: number, length: number) => Math.sqrt(speed * speed + 2 * ACCELERATION * length);
  const speeds = points.map(() => 0);
  for (let i = last - 1; i > 0; i--) {
    const atCorner = cornerSpeed(points[i - 1], points[i], points[i + 1]);
    speeds[i] = Math.min(topSpeed, atCorner, reachable(speeds[i + 1], lengthTo(i + 1)));
  }
  let seconds = 0;
  for (let i = 1; i <= last; i++) {
    speeds[i] = Math.min(speeds[i], reachable(speeds[i - 1], lengthTo(i)));
    seconds += moveSeconds(lengthTo(i), speeds[i - 1], speeds[i], topSpeed);
  }
  return seconds;
}

function cornerSpeed(a: Position, b: Position, c: Position): number {
  const turnCosine = ((b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y)) / (distance(a, b) * distance(b, c));
  const halfTurnCosine = Math.sqrt(Math.min(Math.max((1 + turnCosine) / 2, 0), 1));
  return Math.sqrt(ACCELERATION * CORNER_DEVIATION * halfTurnCosine / (1 - halfTurnCosine));
}

/** A straight move speeds up, may hold its top speed for a while, and slows down. */
function moveSeconds(length: number, entry: number, exit: number, topSpeed: number): number {
  const peak = Math.min(topSpeed, Math.sqrt(ACCELERATION * length + (entry * entry + exit * exit) / 2));
  const rampLength = (2 * peak * peak - entry * entry - exit * exit) / (2 * ACCELERATION);
  return peak && (2 * peak - entry - exit) / ACCELERATION + (length - rampLength) / peak;
}

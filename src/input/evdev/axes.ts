import { wrapDegrees } from "../angles.ts";
import type { EvdevAxis } from "./device.ts";

/** A size in pixels. */
export interface Area {
  /** Pixels across. */
  width: number;
  /** Pixels down. */
  height: number;
}

/** Maps readings on a device's surface to pixels. */
export interface Surface extends Area {
  x(reading: number): number;
  y(reading: number): number;
}

const LONG_SIDE = 1600;
const DEFAULT_MAX_TILT = 64;

/** Fits two position axes into an area, by default 1600 pixels on the long side, so that circles stay round. */
export function fitSurface(
  x: EvdevAxis,
  y: EvdevAxis,
  within: Area = { width: LONG_SIDE, height: LONG_SIDE },
): Surface {
  const measured = x.resolution > 0 && y.resolution > 0;
  const width = span(x) / (measured ? x.resolution : 1);
  const height = span(y) / (measured ? y.resolution : 1);
  const scale = Math.min(within.width / width, within.height / height);
  return {
    width: Math.max(1, Math.round(width * scale)),
    height: Math.max(1, Math.round(height * scale)),
    x: (reading) => fraction(x, reading) * width * scale,
    y: (reading) => fraction(y, reading) * height * scale,
  };
}

/** A reading as a part of its axis's range: 0 at `min` and 1 at `max`. */
export function fraction(axis: EvdevAxis, reading: number): number {
  return (reading - axis.min) / span(axis);
}

/**
 * A tilt in degrees. An axis that does not give its unit is taken to span ±64 degrees, with one reading that means
 * exactly upright.
 */
export function tiltDegrees(axis: EvdevAxis, reading: number): number {
  const { min, max, resolution } = axis;
  if (resolution > 0 && min < 0 && max > 0) return reading / resolution * 180 / Math.PI;
  const steps = span(axis) + (resolution > 0 ? 0 : span(axis) % 2);
  return ((reading - min) / steps * 2 - 1) * DEFAULT_MAX_TILT;
}

/**
 * An art pen's rotation in degrees. The axis's minimum is 90 degrees, and its maximum is one step short of a full turn
 * from there.
 */
export function rotationDegrees(axis: EvdevAxis, reading: number): number {
  return wrapDegrees((reading - axis.min) / (span(axis) + 1) * 360 + 90);
}

function span({ min, max }: EvdevAxis): number {
  return max > min ? max - min : 1;
}

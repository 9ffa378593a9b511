const RADIANS = Math.PI / 180;

/** Brings an angle in degrees into 0..360, 360 itself excluded. */
export function wrapDegrees(angle: number): number {
  if (angle >= 0 && angle < 360) return angle;
  // The remainder operator is slow, so it is used only for large angles.
  const near = Math.abs(angle) < 720 ? angle : angle % 360;
  const wrapped = near - 360 * Math.floor(near / 360);
  return wrapped === 360 ? 0 : wrapped;
}

/**
 * The short way from one angle to another, in degrees: -180 to 180, clockwise positive.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(turn(350, 10), 20);
 * ```
 */
export function turn(from: number, to: number): number {
  return wrapDegrees(to - from + 180) - 180;
}

/**
 * Tilt as a direction and a height, in degrees. `azimuth` is where the pen's top leans, clockwise from the right, and
 * 0 for an upright pen; `altitude` is 90 upright and 0 flat.
 */
export function tiltToSpherical(tiltX: number, tiltY: number): { azimuth: number; altitude: number } {
  const x = Math.tan(tiltX * RADIANS);
  const y = Math.tan(tiltY * RADIANS);
  return { azimuth: wrapDegrees(Math.atan2(y, x) / RADIANS), altitude: Math.atan2(1, Math.hypot(x, y)) / RADIANS };
}

/** The inverse of {@linkcode tiltToSpherical}. */
export function sphericalToTilt(azimuth: number, altitude: number): { tiltX: number; tiltY: number } {
  const height = Math.max(Math.sin(altitude * RADIANS), 1e-9);
  const reach = Math.cos(altitude * RADIANS);
  return {
    tiltX: Math.atan2(reach * Math.cos(azimuth * RADIANS), height) / RADIANS,
    tiltY: Math.atan2(reach * Math.sin(azimuth * RADIANS), height) / RADIANS,
  };
}

import type { Input } from "../types.ts";

/** Seconds, milliseconds, microseconds or nanoseconds. */
export type TimeUnit = "s" | "ms" | "us" | "ns";

/** Degrees, tenths or hundredths of a degree, or radians. */
export type AngleUnit = "deg" | "decideg" | "centideg" | "rad";

/** A field of a raw input that holds an angle. */
export type AngleField = "tiltX" | "tiltY" | "azimuth" | "altitude" | "rotation";

/** The units of the numbers in a recording. */
export interface Units {
  /** The unit of times. */
  time?: TimeUnit;
  /** The unit of tilt, azimuth, altitude and rotation. */
  angle?: AngleUnit;
  /** The pixels in one unit of position: `96 / 25.4` for millimetres. */
  scale?: number;
  /** The reading that means full pressure, such as 1023. */
  pressure?: number;
}

/** What a format knows about the units of one file. */
export interface KnownUnits {
  /** The units that the file or its format states. They are never guessed, but the user may override them. */
  stated?: Units;
  /**
   * The units that files of this format usually have. They are used without a warning unless they give implausible
   * values. The default is milliseconds, degrees, pixels and a full pressure of 1.
   */
  usual?: Units;
  /** The units of numbers that the format has worked out itself, such as times from dates. Nothing overrides them. */
  fixed?: Units;
  /** The units that the file states for single angles. Since they may differ from each other, nothing overrides them. */
  angles?: Partial<Record<AngleField, AngleUnit>>;
  /** Leaves ink that lies before the origin where it is. By default it is moved in. */
  keepOrigin?: boolean;
}

/** Tilt as two other angles, which some files hold in place of `tiltX` and `tiltY`. */
export interface PenDirection {
  /** Where the pen's top leans, clockwise from the right. */
  azimuth?: number;
  /** The angle between the pen and the tablet: a right angle when the pen is upright. */
  altitude?: number;
}

/** An input whose numbers are still in its file's own units. Its `t` is NaN if the file gives it no time. */
export type RawInput = Input & PenDirection;

/** The milliseconds in each unit of time. */
export const MILLISECONDS: Readonly<Record<TimeUnit, number>> = { s: 1000, ms: 1, us: 1e-3, ns: 1e-6 };

/** The degrees in each unit of angle. */
export const DEGREES: Readonly<Record<AngleUnit, number>> = {
  deg: 1,
  decideg: 0.1,
  centideg: 0.01,
  rad: 180 / Math.PI,
};

/** Where the settling of units reports a guess, or a doubt that it cannot resolve. */
export interface UnitsReporter {
  warn(text: string): void;
  fail(cause: string): never;
}

import { type PenAxes, sphericalToTilt } from "nibhost/plugin";
import { expected } from "./_lines.ts";

const DEGREES = 180 / Math.PI;

/** Each axis, with its name in Pointer Events and WebDriver. */
const NAMES = [
  ["pressure", "pressure"],
  ["tiltX", "tiltX"],
  ["tiltY", "tiltY"],
  ["tangential", "tangentialPressure"],
  ["rotation", "twist"],
] as const;

/** The axes that a browser knows. */
export const DOM_AXES: readonly (keyof PenAxes)[] = NAMES.map(([axis]) => axis);

/** The bits of `buttons` that mean contact: the tip and the eraser. */
export const CONTACT_BITS = 1 | 32;

/** The number of `button` for the eraser. */
export const ERASER_BUTTON = 5;

/** A JSON object, such as a DOM event or a WebDriver action, whose fields are checked as they are read. */
export class JsonFields {
  constructor(readonly values: Record<string, unknown>, readonly fail: (cause: string) => never) {}

  /** The value of the first of the named fields that is present. It fails if that value is not a number. */
  number(...names: string[]): number | undefined {
    for (const name of names) {
      const value = this.values[name] ?? undefined;
      if (value === undefined) continue;
      return Number.isFinite(value) ? value as number : this.fail(expected(`a number for "${name}"`, value));
    }
  }

  /** The pen's axes. Tilt may be given as altitude and azimuth, with the other pair left at its default. */
  axes(): PenAxes {
    const axes: PenAxes = {};
    for (const [axis, name] of NAMES) {
      const value = this.number(name);
      if (value !== undefined) axes[axis] = value;
    }
    const [altitude, azimuth = 0] = [this.number("altitudeAngle"), this.number("azimuthAngle")];
    // WebDriver clients send 0 for both angles when they mean none.
    const leans = altitude !== undefined && (altitude || azimuth) && !axes.tiltX && !axes.tiltY;
    if (!leans) return axes;
    const { tiltX, tiltY } = sphericalToTilt(azimuth * DEGREES, altitude * DEGREES);
    return { ...axes, tiltX: Math.round(tiltX * 1e6) / 1e6 + 0, tiltY: Math.round(tiltY * 1e6) / 1e6 + 0 };
  }
}

/** A pen's axes under a browser's names. */
export function domAxes(axes: PenAxes): Record<string, number> {
  const named: Record<string, number> = {};
  for (const [axis, name] of NAMES) if (axes[axis] !== undefined) named[name] = axes[axis];
  return named;
}

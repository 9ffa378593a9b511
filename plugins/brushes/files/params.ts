// The params that every brush from a file has.
import { type BrushSetup, clamp, type NumberParam } from "nibhost/plugin";

/** No brush is larger than this many pixels, in GIMP or in Photoshop. */
export const MAX_SIZE = 10_000;

/** A brush's own settings. */
export interface Settings {
  /** In pixels. */
  size: number;
  /** As a share of the tip's size. */
  spacing: number;
  /** In degrees clockwise. */
  angle: number;
  opacity: number;
  flow: number;
}

/** Declares the settings as params. */
export function paramsOf(own: Settings): Record<keyof Settings, NumberParam> {
  const size = clamp(own.size, 0.1, MAX_SIZE);
  const spacing = clamp(own.spacing, 0.01, 50);
  return {
    size: { default: size, min: 0.1, max: Math.max(1000, 2 * size), help: "The tip's longer side, in pixels" },
    spacing: {
      default: spacing,
      min: 0.01,
      max: Math.max(10, spacing),
      help: "The distance between dabs, as a fraction of the tip's size",
    },
    angle: { default: wrapped(own.angle), min: -180, max: 180, help: "The tip's rotation, in degrees clockwise" },
    opacity: { default: clamp(own.opacity), min: 0, max: 1, help: "The maximum paint that one stroke leaves" },
    flow: { default: clamp(own.flow), min: 0, max: 1, help: "The paint that one dab leaves" },
  };
}

/** Tells the user what a file asks for that nibhost does not do. */
export function tellLeftOut({ notice }: BrushSetup<unknown>, name: string, leftOut: readonly string[]): void {
  if (leftOut.length) notice(`${name}: ${leftOut.join("; ")}`);
}

/** Adding 0 turns -0 into 0. */
function wrapped(angle: number): number {
  return angle - 360 * Math.round(angle / 360) + 0;
}

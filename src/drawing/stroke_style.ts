// Turns a path and a style into a pen's reports.
import { distancesAlong } from "../geometry/polyline.ts";
import { sphericalToTilt } from "../input/angles.ts";
import { InputError, show } from "../input/errors.ts";
import type { PenAxes } from "../input/types.ts";
import type { MediaParams } from "../plugins/bundled_params.ts";
import type { Seed } from "../plugins/random.ts";
import { suggest } from "../plugins/suggest.ts";
import { OVERSHOOT, pressureMistake } from "../plugins/mistakes.ts";
import { clamp, type ColorLike } from "../render/color.ts";
import type { Noise } from "./random.ts";
import { type Path, spreadEvenly, toPositions } from "./geometry.ts";

/** A value along a stroke: constant, passing evenly through a list, or a function of the share travelled, 0 to 1. */
export type Profile = number | readonly number[] | ((t: number) => number);

/** How a stroke is made. */
export interface StrokeStyle {
  /** Any CSS colour; by default the host's. */
  color?: ColorLike;
  /** 0 to 1; 0.5 by default. `taper` is light at both ends, `swell` grows, `fade` dwindles, `flick` bites and lifts. */
  pressure?: Profile | "taper" | "swell" | "fade" | "flick";
  /** Degrees from upright, 0 (the default) to 90. */
  tilt?: Profile;
  /** Where the pen's top leans, in degrees clockwise from the right; 45 by default. */
  azimuth?: Profile;
  /** The barrel's turn in degrees. */
  rotation?: Profile;
  /** Canvas pixels that the hand strays from the path; 0 by default. It makes the pressure waver too. */
  wobble?: number;
  /** Canvas pixels a millisecond; 0.5 by default. */
  speed?: number;
  /**
   * Fixes the random numbers of these strokes: their pattern, their wobble and their brush. They are then the same
   * whatever was drawn before, in every frame, and under any seed of the script.
   */
  seed?: Seed;
}

/**
 * How a watercolour fill is laid. It takes the params of `watercolor-fill`, or with `wet`, of `wet-watercolor-fill`.
 */
export type WashStyle =
  & Pick<StrokeStyle, "color" | "wobble" | "seed">
  & { wet?: boolean }
  & Partial<MediaParams["watercolor-fill"] & MediaParams["wet-watercolor-fill"]>;

/** Canvas pixels between the pen's reports. */
export const STEP = 2.5;

const PRESSURES: Record<string, Profile> = {
  taper: (t) => 0.08 + 0.72 * Math.sin(Math.PI * t) ** 0.8,
  swell: [0.1, 0.9],
  fade: [0.9, 0.1],
  flick: [0.5, 0.85, 0.7, 0.5, 0.28, 0.05],
};

/** What a style may name: its own fields, and the options of the paths and patterns that are given along with it. */
const STYLE_NAMES = new Set(
  "color pressure tilt azimuth rotation wobble speed seed closed gap angle jitter hand tone length random".split(" "),
);

/** What to do about the names that other drawing libraries have in a style. */
const REMEDIES = new Map([
  ...["size", "width", "weight", "lineWidth", "strokeWidth"].map((name) =>
    [name, "give it to host.setBrush(key, { size })"] as const
  ),
  ["spacing", 'the distance between the lines of a fill is "gap"'],
  ["fill", "fill a shape with draw.hatch, draw.stipple or draw.wash"],
]);

/** Returns a style, and throws if it names something that no stroke has. */
export function checkStyle(style: StrokeStyle): StrokeStyle {
  if (typeof style !== "object") {
    throw new InputError(`A style is an object such as { pressure: 0.8 }, not ${show(style)}`);
  }
  for (const name in style) {
    if (STYLE_NAMES.has(name)) continue;
    const remedy = REMEDIES.get(name) ?? suggest(name, STYLE_NAMES);
    throw new InputError(`A stroke's style has no "${name}": ${remedy}`);
  }
  return style;
}

/** The pen's reports along a path. `noiseRow` chooses the part of the noise that this stroke wobbles by. */
export function reportsAlong(
  path: Path,
  style: StrokeStyle,
  noise: Noise,
  noiseRow: number,
  notice?: (text: string) => void,
): (PenAxes & { x: number; y: number })[] {
  const { tilt, azimuth = 45, rotation, wobble = 0 } = style;
  if (!(wobble >= 0 && wobble < Infinity)) throw new InputError(`"wobble" takes 0 or more pixels, not ${show(wobble)}`);
  const points = spreadEvenly(toPositions(path), STEP);
  const reached = distancesAlong(points);
  const total = reached[reached.length - 1];
  const isLeanSteady = typeof tilt === "number" && typeof azimuth === "number";
  let lean: { tiltX: number; tiltY: number } | undefined;

  return points.map(({ x, y }, i) => {
    const t = total ? reached[i] / total : 0.5;
    const report: PenAxes & { x: number; y: number; pressure: number } = { x, y, pressure: pressureAt(style, t) };
    if (report.pressure >= OVERSHOOT) notice?.(pressureMistake(report.pressure)!);
    if (wobble) {
      // The arm drifts slowly, and the fingers tremble a little on top of that.
      const stray = (axis: number) =>
        noise(reached[i] / 130, noiseRow, axis) + 0.2 * noise(reached[i] / 23, noiseRow, axis + 3);
      report.x += wobble * stray(0);
      report.y += wobble * stray(10);
      report.pressure *= 1 + 0.25 * Math.min(wobble, 1) * stray(20);
    }
    // A report with no pressure at all would be taken for a lift.
    report.pressure = clamp(report.pressure, 0.02, 1);
    if (rotation !== undefined) report.rotation = valueAt("rotation", rotation, t);
    if (tilt === undefined) return report;
    if (!lean || !isLeanSteady) {
      const altitude = 90 - clamp(valueAt("tilt", tilt, t), 0, 90);
      lean = sphericalToTilt(valueAt("azimuth", azimuth, t), altitude);
    }
    report.tiltX = lean.tiltX;
    report.tiltY = lean.tiltY;
    return report;
  });
}

/** The pressure of a style, at a share of a stroke's length. */
export function pressureAt({ pressure = 0.5 }: StrokeStyle, t: number): number {
  const isNamed = typeof pressure === "string" && Object.hasOwn(PRESSURES, pressure);
  return valueAt("pressure", isNamed ? PRESSURES[pressure] : pressure, t);
}

function valueAt(name: string, profile: Profile | string, t: number): number {
  let value = typeof profile === "function" ? profile(t) : profile;
  if (Array.isArray(value)) {
    const place = t * (value.length - 1);
    const from = value[Math.floor(place)], to = value[Math.ceil(place)];
    value = from + (to - from) * (place % 1);
  }
  if (Number.isFinite(value)) return value as number;
  const names = name === "pressure" ? `, or one of ${Object.keys(PRESSURES).join(", ")}` : "";
  throw new InputError(`"${name}" came to ${show(value)}; give a number, a list or a function of numbers${names}`);
}

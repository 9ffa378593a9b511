// The stroke that pencils and chalks share. The point leaves colour on the peaks of the paper's texture.
import { clamp, type ColorLike, type Dab, type Grain, type Marks, type Mode, type Random } from "nibhost/plugin";
import { type Sample, type Stroke, type Texture, turn } from "nibhost/plugin";
import { smoothNoise } from "./_noise.ts";
import { wornTip } from "./_textures.ts";

/** How a dry medium meets the paper at one sample. */
export interface DryContact {
  /** Half the line's width. */
  radius: number;
  /** The share of the paper's depth that it gets down to, 0 to 1. */
  reach: number;
  /** How much rubs off in one pass. At 1 the peaks are about half covered, and at 5 wholly. */
  deposit: number;
  /** The colour to paint. It is the sample's by default. */
  color?: ColorLike;
}

/** The paper, and how the medium lies on it. */
export interface DrySurface {
  paper: Texture;
  /** Canvas pixels to a texel. */
  scale: number;
  /**
   * The contrast of the grain. About 1 gives a smooth tone, and 4 gives separate specks with clean paper between them.
   */
  crispness: number;
  mode?: Mode;
}

/** The radius under which a point leaves no streaks. */
const FINE_POINT = 2.2;

/** The distance between dabs at which they merge into an even line. */
export function drySpacing(radius: number): number {
  return Math.max(radius / 3, 0.4);
}

/** A stroke of a dry medium. Space its samples by {@linkcode drySpacing}. */
export function dryStroke(ground: DrySurface, random: Random, touch: (sample: Sample) => DryContact): Stroke {
  const { paper: texture, scale, crispness: contrast, mode } = ground;
  const [tip, depthNoise, radiusNoise] = [wornTip(random), smoothNoise(random), smoothNoise(random)];
  const hollows = { texture, scale, level: 1.4, contrast: 0.3 };
  let first: Sample | undefined;
  let heading: number | undefined;
  let last: Sample | undefined;
  let count = 0;

  const stamp = (sample: Sample, out: Marks, angle: number, share?: number) => {
    const { radius, reach, deposit, color } = touch(sample);
    const along = sample.distance / (5 + 3 * radius);
    const lowestLevel = 0.8 - 0.85 * reach + 0.035 * depthNoise(along);
    // A fine point has no room for ridges, and a plain dab keeps its weight better from one scale to another.
    const isFine = radius < FINE_POINT;
    const size = radius * (1.2 + 0.1 * radiusNoise(along / 2));
    const alpha = clamp(deposit * (share ?? drySpacing(radius) / radius)) * (isFine ? 0.68 : 1);
    const dab = (alpha: number, grain: Grain): Dab => (
      {
        x: sample.x,
        y: sample.y,
        radius: size,
        hardness: 0.6,
        tip: isFine ? undefined : tip,
        angle,
        color,
        mode,
        alpha,
        grain,
      }
    );
    out.dab(dab(alpha, { texture, scale, level: lowestLevel + 0.5 / contrast, contrast }));
    // Some powder falls in the hollows, so that enough layers fill them.
    if (count++ % 2 === 0) out.dab(dab(alpha * reach, hollows));
  };
  const dot = (sample: Sample, out: Marks) => {
    for (const angle of [0, 60, 120]) stamp(sample, out, angle + 360 * depthNoise(0), 0.8);
  };

  return {
    move(sample, out) {
      // A sample that has not moved is a tap's peak pressure.
      const isPeak = sample.distance === last?.distance;
      last = sample;
      if (isPeak) return heading === undefined ? void (first = sample) : dot(sample, out);
      // The tip's ridges must lie along the stroke, so the first dab waits until the pen has moved and the direction is
      // known.
      if (!first) return void (first = sample);
      if (heading === undefined) stamp(first, out, heading = sample.direction, 0.5);
      stamp(sample, out, heading += turn(heading, sample.direction) / 2);
    },
    end(out) {
      if (first && heading === undefined) dot(first, out);
    },
  };
}

// What pencils and chalks share: a point that rubs off on the peaks of the paper.
import { clamp, type ColorLike, type Dab, type Marks, type Mode, type Random } from "nibhost/plugin";
import { type Sample, type Stroke, type Texture, turn } from "nibhost/plugin";
import { wander } from "./_noise.ts";
import { worn } from "./_textures.ts";

/** How a dry medium meets the paper at one sample. */
export interface Touch {
  /** Half the line's width. */
  radius: number;
  /** The share of the paper's depth that it gets down to, 0 to 1. */
  reach: number;
  /** How much rubs off in one pass. At 1 the peaks are about half covered, and at 5 wholly. */
  deposit: number;
  /** The sample's by default. */
  color?: ColorLike;
}

/** The paper, and how the medium lies on it. */
export interface Ground {
  paper: Texture;
  /** Canvas pixels to a texel. */
  scale: number;
  /** From about 1, a smooth tone, to 4, crumbs with clean paper between. */
  crispness: number;
  mode?: Mode;
}

/** The radius under which a point leaves no streaks. */
const FINE_POINT = 2.2;

/** The distance between dabs at which they merge into an even line. */
export function closeSpacing(radius: number): number {
  return Math.max(radius / 3, 0.4);
}

/** A stroke of a dry medium. Space its samples by {@linkcode closeSpacing}. */
export function rub(ground: Ground, random: Random, touch: (sample: Sample) => Touch): Stroke {
  const { paper: texture, scale, crispness: contrast, mode } = ground;
  const [tip, grit, wear] = [worn(random), wander(random), wander(random)];
  const hollows = { texture, scale, level: 1.4, contrast: 0.3 };
  let first: Sample | undefined;
  let heading: number | undefined;
  let count = 0;

  const stamp = (sample: Sample, out: Marks, angle: number, share?: number) => {
    const { radius, reach, deposit, color } = touch(sample);
    const along = sample.distance / (5 + 3 * radius);
    const lowest = 0.8 - 0.85 * reach + 0.035 * grit(along);
    // A fine point has no room for ridges, and a plain dab keeps its weight better from one scale to another.
    const isFine = radius < FINE_POINT;
    const dab: Dab = {
      x: sample.x,
      y: sample.y,
      radius: radius * (1.2 + 0.1 * wear(along / 2)),
      hardness: 0.6,
      tip: isFine ? undefined : tip,
      angle,
      color,
      mode,
      alpha: clamp(deposit * (share ?? closeSpacing(radius) / radius)) * (isFine ? 0.68 : 1),
      grain: { texture, scale, level: lowest + 0.5 / contrast, contrast },
    };
    out.dab(dab);
    // Some powder falls in the hollows, so that enough layers fill them.
    if (count++ % 2 === 0) out.dab({ ...dab, alpha: dab.alpha! * reach, grain: hollows });
  };

  return {
    move(sample, out) {
      // The ridges must lie along the stroke, whose way is not known until it has moved.
      if (!first) return void (first = sample);
      if (heading === undefined) stamp(first, out, heading = sample.direction, 0.5);
      stamp(sample, out, heading += turn(heading, sample.direction) / 2);
    },
    end(out) {
      if (!first || heading !== undefined) return;
      for (const angle of [0, 60, 120]) stamp(first, out, angle + 360 * grit(0), 0.8);
    },
  };
}

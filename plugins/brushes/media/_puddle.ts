// What watercolour does on paper, whatever shape the puddle has.
import { clamp, type Color, type Dab, type Grain, type Marks, type MarkStyle, type Random } from "nibhost/plugin";
import { ramp, wander } from "./_noise.ts";
import { pigment } from "./_pigment.ts";
import { blot, puddles, rough } from "./_textures.ts";

/** The params that every watercolour brush has. */
export const WATER_PARAMS = {
  strength: { default: 0.6, min: 0.02, max: 1, help: "How much pigment is in the water" },
  bleed: { default: 0.2, min: 0, max: 1, help: "The share of the edge that runs into wet paper" },
  edge: { default: 0.6, min: 0, max: 1, help: "How much the edge darkens as it dries" },
  granulation: { default: 0.5, min: 0, max: 1, help: "How much pigment settles in the paper's hollows" },
} as const;

/** A point of a puddle's edge. Neighbours should be about {@linkcode SHORE_STEP} apart. */
export interface Shore {
  x: number;
  y: number;
  /** The way into the puddle, as a unit vector. */
  inX: number;
  inY: number;
  /** How wide a disc fits inside here, as a radius. */
  room: number;
  /** How far paint can bleed from here. */
  reach: number;
  color: Color;
}

/** Pixels between the points of a shore. */
export const SHORE_STEP = 1.5;

/** A broad, a narrow and a hairline band: each one's half-width, its share of pigment, and its step along the shore. */
const BANDS = [[9, 0.7, 2], [3, 1.1, 1], [1.1, 2.1, 1]];

/** Gives the style of paint of a colour. */
export type Coat = (color: Color) => MarkStyle;

/** One puddle of paint. The brush must have `wash: 1`: a colour's opacity is then a ceiling, and `alpha` a flow. */
export class Puddle {
  readonly #drifts: Grain;

  /** @param breadth About how wide it is, which sets the size of its blooms. */
  constructor(readonly params: Record<keyof typeof WATER_PARAMS, number>, readonly random: Random, breadth: number) {
    const scale = clamp(Math.sqrt(breadth) / 11, 0.7, 2.2) * (0.8 + 0.5 * random());
    const texture = puddles();
    // Blooms belong to the puddle and not to the paper, so each has its own part of the texture.
    const [x, y] = [texture.width, texture.height].map((side) => side * scale * random());
    this.#drifts = { texture, scale, x, y, contrast: 1.15 };
  }

  /** The paint while it is wet. */
  readonly wet: Coat = (color) => ({ color: this.#thin(color, 1.25), mode: "pigment", grain: this.#drifts });

  /**
   * Lets it dry, once it has been covered with {@linkcode wet}: it bleeds, its pigment settles, and its edge darkens.
   *
   * @param cover Paints the whole puddle again, in another coat.
   */
  dry(out: Marks, shore: readonly Shore[], cover: (coat: Coat) => void): void {
    const { params: { bleed, edge, granulation }, random } = this;
    const [damp, tide, ripple] = [wander(random), wander(random), wander(random)];
    let patches = 0;
    const wetness = shore.map(({ reach }) => {
      patches += SHORE_STEP / (50 + 4 * reach);
      return ramp(-0.2, 0.2, damp(patches) + 2.4 * (bleed - 0.5));
    });
    const runs = this.#runs(shore, wetness);
    for (const run of runs) out.dab({ ...run, ...this.wet(run.color) });

    const hollows = { texture: rough(), scale: 0.58, level: 0.44, contrast: -2 };
    const sediment: Coat = (color) => ({
      color: this.#thin(color, 0.5 * granulation),
      mode: "multiply",
      grain: hollows,
    });
    if (granulation > 0) {
      cover(sediment);
      for (const run of runs) out.dab({ ...run, ...sediment(run.color) });
    }

    // Water leaves fastest at the edge, and draws pigment after it.
    const grain = { ...hollows, level: 0.85, contrast: -0.8 };
    shore.forEach(({ x, y, inX, inY, room, color }, i) => {
      const force = edge * (1 - wetness[i]) * (0.75 + 0.35 * tide(i / 45) + 0.15 * ripple(i / 6));
      const angle = Math.atan2(inX, -inY) * 180 / Math.PI;
      for (const [width, share, every] of BANDS) {
        if (i % every) continue;
        const depth = Math.min(width, room);
        // Drawn out along the shore, even the narrowest dabs run into one line.
        const radius = Math.max(depth, Math.min(2 * SHORE_STEP, 2 * room));
        out.dab({
          x: x + 0.8 * depth * inX,
          y: y + 0.8 * depth * inY,
          radius,
          aspect: radius / depth,
          angle,
          hardness: 0.55,
          alpha: 1.3 * every / radius,
          color: this.#thin(color, force * share),
          mode: "multiply",
          grain,
        });
      }
    });
  }

  /** Blots along the stretches of the shore that meet wet paper. */
  #runs(shore: readonly Shore[], wetness: number[]): (Dab & { color: Color })[] {
    const { random } = this;
    const surge = wander(random);
    const runs = [];
    for (let i = 0, along = 0; i < shore.length; along += 0.1) {
      const { x, y, inX, inY, reach, color } = shore[i];
      const radius = reach * wetness[i] * (1 + 0.5 * surge(along)) * (0.5 + 0.8 * random());
      const outward = radius * (0.3 * random() - 0.1);
      const at = { x: x - inX * outward, y: y - inY * outward };
      if (radius > 1.5) runs.push({ ...at, radius, angle: 360 * random(), tip: blot(random), alpha: 0.75, color });
      i += Math.ceil(radius / 9 / SHORE_STEP) || 1;
    }
    return runs;
  }

  #thin(color: Color, share: number): Color {
    return pigment(color, share * this.params.strength);
  }
}

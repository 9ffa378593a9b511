// How watercolour behaves on paper, whatever the shape of the wet area.
import { clamp, type Color, type Dab, type Grain, type Marks, type MarkStyle, type Random } from "nibhost/plugin";
import { smoothNoise, smoothstep } from "./_noise.ts";
import { asPigment } from "./_pigment.ts";
import { blotTip, roughPaper, washPattern } from "./_textures.ts";

/** The params that every watercolour brush has. */
export const WATER_PARAMS = {
  strength: { default: 0.6, min: 0.02, max: 1, help: "How much pigment is in the water" },
  bleed: { default: 0.2, min: 0, max: 1, help: "The fraction of the edge that runs into wet paper" },
  edge: { default: 0.6, min: 0, max: 1, help: "How much the edge darkens as it dries" },
  granulation: { default: 0.5, min: 0, max: 1, help: "How much pigment settles in the paper's hollows" },
  blooms: { default: 1, min: 0, max: 1, help: "How strongly blooms and patches show; at 0 the wash is even" },
} as const;

/** The param of the fills that makes a graded wash. */
export const FADE_PARAM = {
  default: 0,
  min: -1,
  max: 1,
  help: "How much it pales toward its bottom; below 0, toward its top",
} as const;

/** A point on the edge of a wash. Neighbours should be about {@linkcode EDGE_STEP} apart. */
export interface EdgePoint {
  x: number;
  y: number;
  /** The direction into the wash, as a unit vector. */
  inX: number;
  inY: number;
  /** The radius of the largest disc that fits inside the wash here. */
  room: number;
  /** How far paint can bleed from here. */
  reach: number;
  color: Color;
}

/** The pixels between the points of an edge. */
export const EDGE_STEP = 1.5;

/**
 * The dark edge is painted as a broad, a narrow and a hairline band. Each has a half-width, a share of pigment, and the
 * number of edge points from one dab to the next.
 */
const BANDS = [{ width: 9, share: 0.7, every: 2 }, { width: 3, share: 1.1, every: 1 }, {
  width: 1.1,
  share: 2.1,
  every: 1,
}];

/** The mean value of {@linkcode washPattern}. */
const MEAN_OF_PATTERN = 0.588;

/** Returns the style in which to paint a colour. */
export type PaintStyle = (color: Color) => MarkStyle;

/**
 * One wet area of paint. The brush must have `wash: 1`, so that a colour's opacity is the most that the paint can
 * reach, and `alpha` is how fast it builds up.
 */
export class WatercolorWash {
  readonly #bloomGrain: Grain;

  /** @param breadth About how wide it is, which sets the size of its blooms. */
  constructor(readonly params: Record<keyof typeof WATER_PARAMS, number>, readonly random: Random, breadth: number) {
    const scale = clamp(Math.sqrt(breadth) / 11, 0.7, 2.2) * (0.8 + 0.5 * random());
    const texture = washPattern();
    // Blooms come from the water and not from the paper, so each wash uses a different part of the texture.
    const [x, y] = [texture.width, texture.height].map((side) => side * scale * random());
    // The level moves as the contrast falls, so that the wash keeps its mean tone.
    const blooms = Math.max(params.blooms, 0.001);
    const level = MEAN_OF_PATTERN - (MEAN_OF_PATTERN - 0.5) / blooms;
    this.#bloomGrain = { texture, scale, x, y, level, contrast: 1.15 * blooms };
  }

  /** The paint while it is wet. */
  readonly wet: PaintStyle = (color) => ({
    color: this.#dilute(color, 1.25),
    mode: "pigment",
    grain: this.#bloomGrain,
  });

  /**
   * Dries the wash, after it has been painted with {@linkcode wet}: it bleeds, its pigment settles, and its edge
   * darkens.
   *
   * @param cover Paints the whole wash again, in another style.
   */
  dry(out: Marks, edgePoints: readonly EdgePoint[], cover: (style: PaintStyle) => void): void {
    const { params: { bleed, edge, granulation }, random } = this;
    const [wetnessNoise, slowNoise, fastNoise] = [smoothNoise(random), smoothNoise(random), smoothNoise(random)];
    let patches = 0;
    const wetness = edgePoints.map(({ reach }) => {
      patches += EDGE_STEP / (50 + 4 * reach);
      return smoothstep(-0.2, 0.2, wetnessNoise(patches) + 2.4 * (bleed - 0.5));
    });
    const bleeds = this.#bleedDabs(edgePoints, wetness);
    const blot = (style: PaintStyle) => {
      for (const { x, y, radius, angle, tip, color: own } of bleeds) {
        const { color, mode, grain } = style(own);
        out.dab({ x, y, radius, angle, tip, alpha: 0.75, color, mode, grain });
      }
    };
    blot(this.wet);

    const hollows = { texture: roughPaper(), scale: 0.58, level: 0.44, contrast: -2 };
    const sediment: PaintStyle = (color) => ({
      color: this.#dilute(color, 0.5 * granulation),
      mode: "multiply",
      grain: hollows,
    });
    if (granulation > 0) {
      cover(sediment);
      blot(sediment);
    }

    // Water leaves fastest at the edge, and draws pigment after it.
    const grain = { ...hollows, level: 0.85, contrast: -0.8 };
    edgePoints.forEach(({ x, y, inX, inY, room, color }, i) => {
      const force = edge * (1 - wetness[i]) * (0.75 + 0.35 * slowNoise(i / 45) + 0.15 * fastNoise(i / 6));
      const angle = Math.atan2(inX, -inY) * 180 / Math.PI;
      for (const { width, share, every } of BANDS) {
        if (i % every) continue;
        const depth = Math.min(width, room);
        // The dabs are stretched along the edge, so that even the narrowest merge into one line.
        const radius = Math.max(depth, Math.min(2 * EDGE_STEP, 2 * room));
        out.dab({
          x: x + 0.8 * depth * inX,
          y: y + 0.8 * depth * inY,
          radius,
          aspect: radius / depth,
          angle,
          hardness: 0.55,
          alpha: Math.min(1.3 * every / radius, 1),
          color: this.#dilute(color, force * share),
          mode: "multiply",
          grain,
        });
      }
    });
  }

  /** Makes blots along the parts of the edge that meet wet paper. */
  #bleedDabs(edgePoints: readonly EdgePoint[], wetness: number[]): (Dab & { color: Color })[] {
    const { random } = this;
    const sizeNoise = smoothNoise(random);
    const bleeds = [];
    for (let i = 0, along = 0; i < edgePoints.length; along += 0.1) {
      const { x, y, inX, inY, reach, color } = edgePoints[i];
      const radius = reach * wetness[i] * (1 + 0.5 * sizeNoise(along)) * (0.5 + 0.8 * random());
      const outward = radius * (0.3 * random() - 0.1);
      if (radius > 1.5) {
        bleeds.push({
          x: x - inX * outward,
          y: y - inY * outward,
          radius,
          angle: 360 * random(),
          tip: blotTip(random),
          color,
        });
      }
      i += Math.ceil(radius / 9 / EDGE_STEP) || 1;
    }
    return bleeds;
  }

  #dilute(color: Color, share: number): Color {
    return asPigment(color, share * this.params.strength);
  }
}

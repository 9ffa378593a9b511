// A dab with a smooth tip or a mask is a small picture, which the dabs that look alike share.
import { type Color, toCss } from "../../render/color.ts";
import type { Dab, Mark } from "../../render/marks.ts";
import type { Texture } from "../../render/texture.ts";
import { maskCoversDab, toMask } from "../../render/texture_mapping.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { type Artwork, storedAsIs } from "../artwork.ts";
import { fadeOf, paintOf } from "./mark_paint.ts";
import { ovalMatrix } from "./paths.ts";
import type { LazyPixels, Stamp } from "./scene.ts";
import { fadeAt } from "./texture.ts";
import { SampledPicture, Sampler } from "./texture_pixels.ts";

/** Past these, a file is too slow to open or too large. */
const MAX_STAMPS = 20_000;
const MAX_PIXELS = 32e6;
const MAX_PIXELS_OF_STROKE = 4e6;
const MAX_SIDE = 1024;

/** Whether a mark is a dab that is written as a picture. */
export function isStamp(mark: Mark): boolean {
  return mark.shape === "dab" && Boolean(mark.mask ?? (mark.tip?.smooth || mark.tip?.colors));
}

/** Makes the stamps of one file. */
export class Stamps {
  readonly #sources = new Map<string, LazyPixels>();
  readonly #ids = new Map<Texture | undefined, number>();

  /** @param scale Output pixels to a canvas pixel. A stamp has at least as many, and at least two. */
  constructor(readonly scale: number) {}

  /** The stamp for a dab. */
  of(given: Dab, color: Color, opacity: number): Stamp {
    const dab = withMaskUpright(given);
    const { tip, aspect = 1, hardness, falloff } = dab;
    const mask = dab.mask && toMask(dab.mask);
    const matrix = matrixOf(dab);
    const [width, height] = [[0, tip?.width], [2, tip?.height]].map(([at, texels]) => {
      const wanted = Math.hypot(matrix[at!], matrix[at! + 1]) * Math.max(this.scale, 2);
      return 2 **
        Math.ceil(Math.log2(Math.min(Math.max(wanted, 8), mask ? MAX_SIDE : Math.max(texels!, 128), MAX_SIDE)));
    });
    const key = [
      width,
      height,
      tip?.colors ? "" : toCss(color),
      tip ? this.#idOf(tip) : [falloff === "cone", Math.round((hardness ?? 1) * 40)],
      mask && [this.#idOf(mask.texture), mask.scale, mask.angle, mask.angle && aspect],
    ].join();
    if (!this.#sources.has(key)) {
      this.#sources.set(key, {
        width,
        height,
        make: () => paint(dab, color, width, height),
      });
    }
    return { kind: "stamp", source: this.#sources.get(key)!, matrix, opacity };
  }

  /**
   * Takes the stamps out of the strokes that have too many, or too many kinds. Where those lay, the strokes count as
   * having changed pixels, so the layer's own pixels are shown there.
   */
  withinLimits(artwork: Artwork, onExceeded: (brush: string) => void): Artwork {
    const used = new Set<LazyPixels>();
    let [count, pixels] = [0, 0];
    const items = artwork.items.map((item) => {
      if (!("content" in item)) return item;
      const content = item.content.read(), { marks } = content;
      const dabs = marks.filter((mark) => mark.shape === "dab").filter(isStamp);
      if (count + dabs.length <= MAX_STAMPS) {
        const sources = new Set(dabs.map((dab) => this.of(dab, paintOf(dab, false).color, 1).source));
        const more = [...sources].reduce((sum, one) => used.has(one) ? sum : sum + one.width * one.height, 0);
        if (more <= Math.min(MAX_PIXELS_OF_STROKE, MAX_PIXELS - pixels)) {
          sources.forEach((source) => used.add(source));
          [count, pixels] = [count + dabs.length, pixels + more];
          return item;
        }
      }
      onExceeded(item.brush);
      const changed = [...item.changed, ...dabs.flatMap((dab) => boundsOn(artwork.pixels.sheet, dab, this.scale))];
      return { ...item, content: storedAsIs({ ...content, marks: marks.filter((mark) => !isStamp(mark)) }), changed };
    });
    return { ...artwork, items };
  }

  #idOf(texture: Texture): number {
    if (!this.#ids.has(texture)) this.#ids.set(texture, this.#ids.size);
    return this.#ids.get(texture)!;
  }
}

/** A round dab can be turned in place of its mask, and then needs only one picture for every angle. */
function withMaskUpright(dab: Dab): Dab {
  if (!dab.mask || dab.tip || (dab.aspect ?? 1) !== 1) return dab;
  const mask = toMask(dab.mask);
  return { ...dab, angle: (dab.angle ?? 0) + mask.angle, mask: { ...mask, angle: 0 } };
}

/** How much wider and taller than its dab a stamp is. A tip fades out over half a texel beyond each edge. */
function growthOf({ tip }: Dab): [x: number, y: number] {
  return tip ? [1 + 1 / tip.width, 1 + 1 / tip.height] : [1, 1];
}

function matrixOf(dab: Dab): number[] {
  const { x, y, radius, aspect = 1, angle = 0 } = dab;
  const [wider, taller] = growthOf(dab);
  const [a, b, c, d] = ovalMatrix({ x, y, rx: radius * wider, ry: radius / aspect * taller, angle });
  return [2 * a, 2 * b, 2 * c, 2 * d, x - a - c, y - b - d];
}

/** The output pixels of a sheet that a dab may touch, if there are any. */
function boundsOn(sheet: Rect, dab: Dab, scale: number): Rect[] {
  const [a, b, c, d] = matrixOf(dab).map(Math.abs);
  const [dx, dy] = [(a + c) / 2 * scale + 1, (b + d) / 2 * scale + 1];
  const x = Math.max(Math.floor(dab.x * scale - dx), sheet.x);
  const y = Math.max(Math.floor(dab.y * scale - dy), sheet.y);
  const width = Math.min(Math.ceil(dab.x * scale + dx), sheet.x + sheet.width) - x;
  const height = Math.min(Math.ceil(dab.y * scale + dy), sheet.y + sheet.height) - y;
  return width > 0 && height > 0 ? [{ x, y, width, height }] : [];
}

function paint(dab: Dab, color: Color, width: number, height: number): SampledPicture {
  const [wider, taller] = growthOf(dab);
  const size = [width / wider, height / taller];
  const tip = dab.tip && new Sampler(dab.tip, size, ["clear", "clear"], color);
  const fade = fadeOf(dab);
  const rim = (offset: number) =>
    fade ? fadeAt(fade, offset) : Math.min((1 - offset) * Math.min(width, height) / 2 + 0.5, 1);
  const maskAt = maskOf(dab, size, color);
  const picture = new SampledPicture(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const u = ((x + 0.5) / width - 0.5) * wider;
      const v = ((y + 0.5) / height - 0.5) * taller;
      const opacity = tip ? tip.at(u + 0.5, v + 0.5) : Math.max(rim(2 * Math.hypot(u, v)), 0);
      picture.add(x, y, tip?.color ?? color, opacity * maskAt(u, v));
    }
  }
  return picture.finish();
}

/** The share of paint that a dab's mask lets through at a place in its box, which goes from -0.5 to 0.5. */
function maskOf(dab: Dab, size: readonly number[], color: Color): (u: number, v: number) => number {
  if (!dab.mask) return () => 1;
  const mask = toMask(dab.mask);
  const edge = maskCoversDab(dab, mask) ? "extend" : "repeat";
  const sampler = new Sampler(mask.texture, size.map((side) => side * mask.scale), [edge, edge], color);
  const [cos, sin] = ovalMatrix({ x: 0, y: 0, rx: 1 / mask.scale, ry: 1, angle: mask.angle });
  const { aspect = 1 } = dab;
  return (u, v) => sampler.at(u * cos + v * sin / aspect + 0.5, v * cos - u * sin * aspect + 0.5);
}

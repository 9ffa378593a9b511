// Works out where a grain, a mask or a quad's picture lies, and writes it in a packed mark; layout.ts lists the words.
import { distance, type Position } from "../geometry/position.ts";
import type { Heap } from "./cpu/heap.ts";
import { RenderError } from "./errors.ts";
import { MARK_EXTRA, MARK_GRAIN } from "./layout.ts";
import { checkNumbers, MAX_COORDINATE, toPoint } from "./mark_checks.ts";
import type { Dab, Grain, Mask, Quad } from "./marks.ts";
import { QuickAngle } from "./quick_math.ts";
import { checkTexture, type Texture } from "./texture.ts";
import type { TextureCache } from "./tiles/textures.ts";

/** The parts of a raster that these functions use. */
export interface MappingTarget {
  readonly heap: Heap;
  readonly textures: TextureCache;
  readonly scale: number;
}

const MIN_SCALE = 1e-3;
/** The reach of a texture that repeats. Past this many texels, 32-bit numbers cannot tell one from the next. */
const ENDLESS = 2 ** 23;
const WHOLE_PICTURE: readonly Position[] = [{ x: 0, y: 0 }, { x: 1, y: 0 }, { x: 1, y: 1 }, { x: 0, y: 1 }];
const turning = new QuickAngle();
const { abs, max, min } = Math;

/** Checks a grain and writes its words. */
export function writeGrain(target: MappingTarget, mark: number, given: Texture | Grain): void {
  const { texture = given as Texture, scale = 1, level = 0.5, contrast = 1, x = 0, y = 0, angle = 0 } = given as Grain;
  if (!(abs(scale) + abs(level) + abs(contrast) + abs(x) + abs(y) + abs(angle) <= MAX_COORDINATE)) {
    checkNumbers("grain", { scale, level, contrast, x, y, angle });
  }
  if (scale < MIN_SCALE) throw new RenderError(`a grain has scale = ${scale}; it must be ${MIN_SCALE} or more`);
  const density = 1 / (scale * target.scale);
  const { address, width, height } = target.textures
    .get("grain", texture, texture?.width / density, texture?.height / density);
  turning.angle = angle;
  const cos = angle === 0 ? 1 : turning.turn().cos;
  const sin = angle === 0 ? 0 : turning.sin;
  const u = density * width / texture.width;
  const v = density * height / texture.height;
  const { i32, f32 } = target.heap;
  const at = mark + MARK_GRAIN;
  i32[at] = address;
  f32[at + 1] = u * cos;
  f32[at + 2] = v * cos;
  f32[at + 3] = 0.5 - level * contrast;
  f32[at + 4] = contrast;
  // A texel's centre is half a texel in from its corner.
  const isMoved = x !== 0 || y !== 0;
  f32[at + 5] = isMoved ? -0.5 - (x * cos + y * sin) / scale * width / texture.width : -0.5;
  f32[at + 6] = isMoved ? -0.5 - (y * cos - x * sin) / scale * height / texture.height : -0.5;
  f32[at + 7] = u * sin;
  f32[at + 8] = -v * sin;
}

/** A dab's mask, checked and with its defaults. */
export function toMask(given: Texture | Mask): Required<Mask> {
  const { texture = given as Texture, scale = 1, angle = 0 } = (given ?? {}) as Mask;
  if (!(abs(scale) + abs(angle) <= MAX_COORDINATE)) checkNumbers("mask", { scale, angle });
  if (scale < MIN_SCALE) throw new RenderError(`a mask has scale = ${scale}; it must be ${MIN_SCALE} or more`);
  if (!texture?.data) checkTexture(texture);
  return { texture, scale, angle };
}

/** Whether one copy of a mask covers the whole of its dab. Its opposite edges must not then be blended. */
export function maskCoversDab({ aspect = 1, tip }: Dab, { scale, angle }: Required<Mask>): boolean {
  return scale >= 1 && (angle % 180 === 0 || aspect === 1 && !tip);
}

/** Writes the words of a dab's mask. */
export function writeMask(target: MappingTarget, mark: number, dab: Dab, mask: Required<Mask>): void {
  const { x, y, radius, aspect = 1, angle = 0 } = dab;
  const across = 2 * max(radius * target.scale, 1) * mask.scale;
  const down = 2 * max(radius * target.scale / aspect, 1) * mask.scale;
  const { address, width, height } = target.textures.get("mask", mask.texture, across, down);
  turning.angle = angle + mask.angle;
  const { cos, sin } = turning.turn();
  const covers = maskCoversDab(dab, mask);
  const { i32, f32 } = target.heap;
  const at = mark + MARK_EXTRA;
  i32[at] = address;
  f32[at + 1] = covers ? reachWithin(width, mask.texture.width) : ENDLESS;
  f32[at + 2] = covers ? reachWithin(height, mask.texture.height) : ENDLESS;
  f32[at + 3] = x * target.scale;
  f32[at + 4] = y * target.scale;
  f32[at + 5] = cos * width / across;
  f32[at + 6] = sin * width / across;
  f32[at + 7] = -sin * height / down;
  f32[at + 8] = cos * height / down;
}

/** The places in its picture of a quad's corners, checked. */
export function toUv({ uv }: Quad): readonly Position[] {
  if (uv === undefined) return WHOLE_PICTURE;
  if (uv?.length !== 4) throw new RenderError("a quad's `uv` must be four of [u, v], one for each corner");
  return uv.map((point) => toPoint("quad's uv", point));
}

/** Writes the words of a quad's picture. `points` are in canvas pixels. */
export function writePicture(
  target: MappingTarget,
  mark: number,
  texture: Texture,
  points: readonly Position[],
  uv: readonly Position[],
): void {
  const [a, b, c, d] = points;
  const [wide, tall] = pictureSize(points, uv, target.scale);
  const level = target.textures.get("picture", texture, wide, tall);

  const { i32, f32 } = target.heap;
  const at = mark + MARK_EXTRA;
  i32[at] = level.address;
  axesOf(uv).forEach(([p, q, r, s], axis) => {
    const side = axis ? "height" : "width";
    const size = level[side];
    const [low, high] = [min(p, q, r, s), max(p, q, r, s)];
    f32[at + 1 + axis] = low >= 0 && high <= 1 ? reachWithin(size, texture[side]) : ENDLESS;
    const start = p - Math.floor(low) - 0.5;
    f32.set([start * size, (q - p) * size, (s - p) * size, (p - q + r - s) * size], at + 3 + axis * 4);
  });
  f32[at + 11] = (c.x - a.x) * (d.y - b.y) >= (c.y - a.y) * (d.x - b.x) ? 1 : -1;
}

/** About how many output pixels wide and tall one copy of a quad's picture is. */
export function pictureSize([a, b, c, d]: readonly Position[], uv: readonly Position[], scale: number): number[] {
  const along = max((distance(a, b) + distance(d, c)) * scale, 1e-6);
  const across = max((distance(a, d) + distance(b, c)) * scale, 1e-6);
  return axesOf(uv).map(([p, q, r, s]) => 1 / Math.hypot((q - p + r - s) / along, (s - p + r - q) / across));
}

/** The four values of u, and the four of v. */
function axesOf(uv: readonly Position[]): number[][] {
  return [uv.map(({ x }) => x), uv.map(({ y }) => y)];
}

/** From the middle of a level to its last texel that has nothing of the opposite edge in it. */
function reachWithin(levelSide: number, textureSide: number): number {
  const enlargement = levelSide > textureSide ? levelSide / textureSide : 0;
  return max(levelSide - 1 - enlargement, 0) / 2;
}

// Quads with a picture keep their true outline. Neither SVG nor PDF can bend a picture, and bending it triangle by
// triangle leaves hairlines between them, so the outline is filled with a picture of the whole ribbon.
import { boundsOf, crossings } from "../../geometry/polygon.ts";
import { distance, type Position } from "../../geometry/position.ts";
import { clamp, type Color } from "../../render/color.ts";
import type { Mark, Quad } from "../../render/marks.ts";
import type { Texture } from "../../render/texture.ts";
import { pictureSize, toUv } from "../../render/texture_mapping.ts";
import { type Artwork, positions, runsOf } from "../artwork.ts";
import { quadrangle } from "./paths.ts";
import type { Figure } from "./scene.ts";
import { SampledPicture, Sampler } from "./texture_pixels.ts";

/** A quad with a picture, and how it is painted. */
interface Piece {
  readonly corners: readonly Position[];
  readonly uv: readonly Position[];
  readonly texture: Texture;
  readonly color: Color;
  readonly opacity: number;
}

const MAX_PIXELS = 8e6;
/** A ribbon's picture has two pixels to a texel, up to this many to a canvas pixel, unless the output has more. */
const MAX_DENSITY = 3;

/** Whether a mark is a quad with a picture. */
export function hasPicture(mark: Mark): boolean {
  return mark.shape === "quad" && mark.texture !== undefined;
}

/** A figure for each run of quads that share corners. */
export function ribbons(
  quads: readonly (readonly [quad: Quad, color: Color, opacity: number])[],
  output: Artwork["pixels"],
): Figure[] {
  const pieces = quads.map(([quad, color, opacity]): Piece => (
    { corners: positions(quad.points), uv: toUv(quad), texture: quad.texture!, color, opacity }
  ));
  const touch = (a: Piece, b: Piece) => a.corners.some((p) => b.corners.some((q) => distance(p, q) < 0.5));
  return runsOf(pieces, (piece, run) => touch(piece, run.at(-1)!)).flatMap((run) => ribbon(run, output));
}

function ribbon(pieces: readonly Piece[], { sheet, scale }: Artwork["pixels"]): Figure[] {
  const box = boundsOf(pieces.map(({ corners }) => corners));
  const [left, top] = [Math.max(box.x - 1, sheet.x / scale), Math.max(box.y - 1, sheet.y / scale)];
  const right = Math.min(box.x + box.width + 1, (sheet.x + sheet.width) / scale);
  const bottom = Math.min(box.y + box.height + 1, (sheet.y + sheet.height) / scale);
  if (left >= right || top >= bottom) return [];
  const finest = pieces.reduce((most, { corners, uv, texture }) => {
    const [wide, tall] = pictureSize(corners, uv, 1);
    return Math.max(most, texture.width / wide, texture.height / tall);
  }, 0);
  const wanted = Math.max(clamp(Math.ceil(2 * finest), 1, MAX_DENSITY), scale);
  const density = Math.min(wanted, Math.sqrt(MAX_PIXELS / (right - left) / (bottom - top)));
  const [x, y] = [Math.floor(left * density), Math.floor(top * density)];
  const [width, height] = [Math.ceil(right * density) - x, Math.ceil(bottom * density) - y];
  const make = () => {
    const picture = new SampledPicture(width, height);
    for (const piece of pieces) {
      paint(picture, { ...piece, corners: piece.corners.map((p) => ({ x: p.x * density - x, y: p.y * density - y })) });
    }
    return picture.finish();
  };
  const matrix = [width, 0, 0, height, x, y].map((value) => value / density);
  return [{
    kind: "group",
    clip: { path: pieces.flatMap(({ corners }) => quadrangle(corners)) },
    children: [{ kind: "stamp", source: { width, height, make }, matrix, opacity: 1 }],
  }];
}

/** Paints the pixels whose centres are in a quad, so that neighbours meet with no gap and no overlap. */
function paint(picture: SampledPicture, { corners, uv, texture, color, opacity }: Piece): void {
  const edges = (["x", "y"] as const).map((axis) =>
    uv.every((at) => at[axis] >= 0 && at[axis] <= 1) ? "extend" : "repeat"
  );
  const sampler = new Sampler(texture, pictureSize(corners, uv, 1), edges, color);
  const [a, b, c, d] = uv;
  const locate = locator(corners);
  const { y: top, height } = boundsOf([corners]);
  for (let y = Math.max(Math.floor(top), 0); y < Math.min(top + height, picture.height); y++) {
    const ends = crossings([corners], y + 0.5).map((x) => clamp(Math.round(x), 0, picture.width));
    for (let i = 0; i < ends.length; i += 2) {
      for (let x = ends[i]; x < ends[i + 1]; x++) {
        const { s, t } = locate(x + 0.5, y + 0.5);
        const u = (a.x + (b.x - a.x) * s) * (1 - t) + (d.x + (c.x - d.x) * s) * t;
        const v = (a.y + (b.y - a.y) * s) * (1 - t) + (d.y + (c.y - d.y) * s) * t;
        picture.add(x, y, sampler.color, sampler.at(u, v) * opacity);
      }
    }
  }
}

/** Finds how far a point in a quad is from the first corner toward the second (s) and the last (t), as the kernel does. */
function locator([a, b, c, d]: readonly Position[]): (x: number, y: number) => { s: number; t: number } {
  const [ex, ey, fx, fy] = [b.x - a.x, b.y - a.y, d.x - a.x, d.y - a.y];
  const [gx, gy] = [c.x - d.x - ex, c.y - d.y - ey];
  const k2 = gx * fy - gy * fx;
  const tried = (hx: number, hy: number, root: number) => {
    const t = clamp(root || 0);
    const [px, py, dx, dy] = [hx - t * fx, hy - t * fy, ex + t * gx, ey + t * gy];
    const s = clamp((px * dx + py * dy) / (dx * dx + dy * dy) || 0);
    return { s, t, miss: (px - s * dx) ** 2 + (py - s * dy) ** 2 };
  };
  return (x, y) => {
    const [hx, hy] = [x - a.x, y - a.y];
    const k1 = ex * fy - ey * fx + hx * gy - hy * gx;
    const k0 = hx * ey - hy * ex;
    const q = -(k1 + (k1 < 0 ? -1 : 1) * Math.sqrt(Math.max(k1 * k1 - 4 * k2 * k0, 0))) / 2;
    const first = tried(hx, hy, k0 / q);
    if (first.miss < 1e-6) return first;
    const second = tried(hx, hy, q / k2);
    return second.miss < first.miss ? second : first;
  };
}

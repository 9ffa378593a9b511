import type { Patch, PlatformWindow } from "../../platform/window.ts";
import { Image } from "../../render/image.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import { BACKDROP, CHECKS, intersect, isSmooth, type Presenter, type Scene, type Update } from "./scene.ts";

const OPAQUE = 0xff000000 | 0;
const AROUND = OPAQUE | BACKDROP[2] << 16 | BACKDROP[1] << 8 | BACKDROP[0];
const [LIGHT, DARK] = [CHECKS.light, CHECKS.dark].map((grey) => OPAQUE | grey * 0x010101);

/** Draws the changed parts of a frame on the CPU, and hands the window those alone. */
export class DirectPresenter implements Presenter {
  constructor(readonly window: PlatformWindow) {}

  async present({ scene, damage }: Update): Promise<void> {
    if (damage.length) await this.window.put(damage.map((rect) => compose(scene, rect)));
  }

  read(scene: Scene): Promise<Image> {
    const { width, height } = scene;
    return Promise.resolve(new Image(width, height, compose(scene, { x: 0, y: 0, width, height }).data));
  }

  release(): void {}
}

function compose(scene: Scene, rect: Rect): Patch {
  const out = new Int32Array(rect.width * rect.height);
  drawPicture(out, rect, scene);
  for (const sprite of scene.sprites) drawSprite(out, rect, sprite);
  return { ...rect, data: new Uint8Array(out.buffer) };
}

function drawPicture(out: Int32Array, rect: Rect, { picture, toPicture }: Scene): void {
  const { width, height } = picture;
  const source = wordsOf(picture);
  const [a, b, c, d, e, f] = toPicture;
  const smooth = isSmooth(toPicture);
  // A turned canvas fades in over its outermost pixel of the window, so that its edge has no steps.
  const fringe = b ? Math.hypot(a, b) : 0;
  for (let y = rect.y, at = 0; y < rect.y + rect.height; y++) {
    const rowU = c * (y + 0.5) + e, rowV = d * (y + 0.5) + f;
    for (let x = rect.x; x < rect.x + rect.width; x++, at++) {
      const u = a * (x + 0.5) + rowU, v = b * (x + 0.5) + rowV;
      if (u < 0 || v < 0 || u >= width || v >= height) {
        out[at] = AROUND;
        continue;
      }
      const color = smooth ? sample(source, width, height, u, v) : source[(v | 0) * width + (u | 0)];
      out[at] = color >>> 24 === 255 ? color : over(color, (x ^ y) >> CHECKS.shift & 1 ? DARK : LIGHT);
      const depth = fringe && Math.min(u, v, width - u, height - v);
      if (depth < fringe) out[at] = mix(AROUND, out[at], depth / fringe * 256 | 0);
    }
  }
}

function drawSprite(out: Int32Array, rect: Rect, sprite: Patch): void {
  const shared = intersect(rect, sprite);
  if (!shared) return;
  const source = wordsOf(sprite);
  for (let y = shared.y; y < shared.y + shared.height; y++) {
    let from = (y - sprite.y) * sprite.width + shared.x - sprite.x;
    let to = (y - rect.y) * rect.width + shared.x - rect.x;
    for (const end = to + shared.width; to < end; to++, from++) {
      const color = source[from];
      out[to] = color >>> 24 === 255 ? color : over(color, out[to]);
    }
  }
}

/** The blend of the four pixels around a position. */
function sample(source: Int32Array, width: number, height: number, u: number, v: number): number {
  const x = u > 0.5 ? (u - 0.5) * 256 | 0 : 0, y = v > 0.5 ? (v - 0.5) * 256 | 0 : 0;
  const at = (y >> 8) * width + (x >> 8);
  const right = x >> 8 < width - 1 ? 1 : 0, below = y >> 8 < height - 1 ? at + width : at;
  const p = source[at], q = source[at + right], r = source[below], s = source[below + right];
  return p === q && p === r && p === s ? p : mix(mix(p, q, x & 255), mix(r, s, x & 255), y & 255);
}

function over(color: number, under: number): number {
  const alpha = color >>> 24;
  return mix(under, color, alpha + (alpha >> 7)) | OPAQUE;
}

/** Goes `share` 256ths of the way from one pixel to another, two channels at a time. */
function mix(from: number, to: number, share: number): number {
  const even = Math.imul(from & 0xff00ff, 256 - share) + Math.imul(to & 0xff00ff, share) + 0x800080;
  const odd = Math.imul(from >>> 8 & 0xff00ff, 256 - share) + Math.imul(to >>> 8 & 0xff00ff, share) + 0x800080;
  return even >>> 8 & 0xff00ff | odd & 0xff00ff00;
}

function wordsOf({ data }: { data: Uint8Array }): Int32Array {
  return new Int32Array(data.buffer, data.byteOffset, data.length / 4);
}

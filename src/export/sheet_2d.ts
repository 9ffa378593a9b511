// Drawing with a 2D context, which is read back as pixels or as vector figures.
import type { Canvas2D, Context2D, Size } from "../environment/mod.ts";
import type { Pixels } from "../render/image.ts";
import type { Figure } from "./vector/scene.ts";

/** Pixels, and the output pixel that their corner is on. */
export interface Patch {
  readonly pixels: Pixels;
  readonly x: number;
  readonly y: number;
}

/** Patches are no larger than this, so that a poster is not in memory twice. */
const BAND_PIXELS = 2 ** 21;
const PAINTS = ["fill", "stroke", "fillRect", "strokeRect", "fillText", "strokeText"];
const NOT_FLAT = ["clearRect", "drawImage", "drawCanvas", "putImageData"];

/** A transparent sheet for 2D drawing. */
export class Sheet2D implements Disposable {
  /** In canvas pixels. */
  readonly context: Context2D;
  readonly #canvas: Canvas2D;
  readonly #words: string[] = [];
  /** Whether the drawing so far is only fills and lines of plain colour. */
  #flat = true;

  /** @param wantsFigure Whether `figure` will be called. */
  constructor(canvas: Canvas2D, wantsFigure: boolean) {
    this.#canvas = canvas;
    this.context = canvas.context;
    if (wantsFigure) { for (const name of [...PAINTS, ...NOT_FLAT]) this.#watch(name); }
  }

  /** What was drawn, in bands from the top of an output of this size. Where there is no paint there is no patch. */
  *patches({ width, height }: Size, whole = false): Generator<Patch> {
    const rows = whole ? height : Math.min(Math.ceil(BAND_PIXELS / width / 64) * 64, height);
    for (let top = 0; top < height; top += rows) {
      const patch = trim(this.#canvas.readRows(top, Math.min(rows, height - top)));
      if (patch) yield { ...patch, y: patch.y + top };
    }
  }

  /** What was drawn, with text as outlines; or `undefined` if it cannot be given as flat fills and lines. */
  async figure(): Promise<Figure | undefined> {
    if (!this.#flat || !this.#canvas.toSvg) return undefined;
    const { readSkiaSvg } = await import("./vector/skia_svg.ts");
    const children = readSkiaSvg(this.#canvas.toSvg());
    return children && { kind: "group", children, text: this.#words.join(" ") };
  }

  [Symbol.dispose](): void {
    this.#canvas.dispose();
  }

  /** Skia's SVG drops shadows, filters and blend modes without a word, so each call is checked for them. */
  #watch(name: string): void {
    const { context } = this;
    const method = Reflect.get(context, name);
    const value = (...args: unknown[]) => {
      const casts = context.shadowBlur > 0 || context.shadowOffsetX !== 0 || context.shadowOffsetY !== 0;
      const isPlain = context.globalCompositeOperation === "source-over" && context.filter === "none" && !casts;
      const paint = name.startsWith("stroke") ? context.strokeStyle : context.fillStyle;
      this.#flat &&= isPlain && typeof paint === "string" && PAINTS.includes(name);
      if (name.endsWith("Text")) this.#words.push(String(args[0]));
      return method.apply(context, args);
    };
    Object.defineProperty(context, name, { value, configurable: true, writable: true });
  }
}

/** The smallest part of a picture that has all its paint. */
function trim({ width, height, data }: Pixels): Patch | undefined {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    let [first, last] = [0, width];
    while (first < width && !data[(y * width + first) * 4 + 3]) first++;
    if (first === width) continue;
    while (!data[(y * width + last) * 4 - 1]) last--;
    [left, top, right, bottom] = [Math.min(left, first), Math.min(top, y), Math.max(right, last), y + 1];
  }
  if (!bottom) return undefined;
  const pixels = {
    width: right - left,
    height: bottom - top,
    data: new Uint8Array((right - left) * (bottom - top) * 4),
  };
  for (let y = top; y < bottom; y++) {
    pixels.data.set(data.subarray((y * width + left) * 4, (y * width + right) * 4), (y - top) * pixels.width * 4);
  }
  return { pixels, x: left, y: top };
}

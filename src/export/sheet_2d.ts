// Drawing with a 2D context, which is read back as pixels or as vector figures.
import type { Canvas2D, Context2D } from "../environment/mod.ts";
import type { Pixels } from "../render/image.ts";
import type { Rect } from "../render/tiles/grid.ts";
import type { Figure, Step } from "./vector/scene.ts";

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
  readonly #margin: number;
  readonly #words: string[] = [];
  /** Whether the drawing so far is only fills and lines of plain colour. */
  #flat = true;

  /**
   * @param wantsFigure Whether `figure` will be called.
   * @param margin How far the position (0, 0) is from the left and top of `canvas`, which includes the bleed.
   */
  constructor(canvas: Canvas2D, wantsFigure: boolean, margin = 0) {
    this.#canvas = canvas;
    this.context = canvas.context;
    this.#margin = margin;
    if (margin) moveOrigin(this.context, margin);
    if (wantsFigure) { for (const name of [...PAINTS, ...NOT_FLAT]) this.#watch(name); }
  }

  /** What was drawn, in bands from the top of the output area that it covers. Where there is no paint there is no patch. */
  *patches({ x, y, width, height }: Rect, whole = false): Generator<Patch> {
    const rows = whole ? height : Math.min(Math.ceil(BAND_PIXELS / width / 64) * 64, height);
    for (let top = 0; top < height; top += rows) {
      const patch = trim(this.#canvas.readRows(top, Math.min(rows, height - top)));
      if (patch) yield { ...patch, x: x + patch.x, y: y + patch.y + top };
    }
  }

  /** What was drawn, with text as outlines; or `undefined` if it cannot be given as flat fills and lines. */
  async figure(): Promise<Figure | undefined> {
    if (!this.#flat || !this.#canvas.toSvg) return undefined;
    const { readSkiaSvg } = await import("./vector/skia_svg.ts");
    const children = readSkiaSvg(this.#canvas.toSvg());
    return children && moved({ kind: "group", children, text: this.#words.join(" ") }, -this.#margin);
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

/** Moves a context's origin right and down, in a way that the calls which replace or read the transform do not see. */
function moveOrigin(context: Context2D, margin: number): void {
  const [set, get] = [context.setTransform.bind(context), context.getTransform.bind(context)];
  const applyMargin = () => {
    const { a, b, c, d, e, f } = get();
    set(a, b, c, d, e + margin, f + margin);
  };
  const replace = (name: string, value: unknown) =>
    Object.defineProperty(context, name, { value, configurable: true, writable: true });
  for (const name of ["setTransform", "resetTransform", "reset"]) {
    const method = Reflect.get(context, name);
    replace(name, (...args: unknown[]) => (method.apply(context, args), applyMargin()));
  }
  replace("getTransform", () => {
    const matrix = get();
    return Object.assign(matrix, { e: matrix.e - margin, f: matrix.f - margin });
  });
  applyMargin();
}

/** A figure of skia's, moved right and down by one distance. Its paths have no arcs, so every number is a position. */
function moved(figure: Figure, distance: number): Figure {
  if (!distance) return figure;
  const move = (path: readonly Step[]) =>
    path.map(([letter, ...values]) => [letter, ...values.map((value) => value + distance)] as unknown as Step);
  if (figure.kind === "shape") return { ...figure, path: move(figure.path) };
  if (figure.kind !== "group") return figure;
  const clip = figure.clip && { ...figure.clip, path: move(figure.clip.path) };
  return { ...figure, clip, children: figure.children.map((child) => moved(child, distance)) };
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

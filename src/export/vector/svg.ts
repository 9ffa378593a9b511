import { concat } from "../../environment/streams.ts";
import { toColor, toCss } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import { inBlocks, toBase64 } from "../bytes.ts";
import { escapeXml, type Metadata } from "../metadata.ts";
import { rowsOf } from "../pictures.ts";
import { encodePng } from "../png.ts";
import { layerAttributes, svgDocument } from "../svg_document.ts";
import { boxAround, cropMarksOf, marginOf } from "../trim.ts";
import { ovalMatrix, page, rectangle, round } from "./paths.ts";
import { expanded } from "./scene.ts";
import type {
  Deferred,
  Fade,
  Figure,
  Group,
  LazyPixels,
  Picture,
  Scene,
  Shape,
  SoftEllipse,
  Stamp,
  Step,
} from "./scene.ts";

/** Fewer shapes than this are shorter with their attributes on each. */
const MIN_SHARING_SHAPES = 3;

/** Encodes a scene as SVG, piece by piece. */
export async function* encodeSvg(scene: Scene, metadata: Metadata): AsyncGenerator<Uint8Array> {
  const writer = new SvgWriter(scene);
  await writer.encodePictures(scene.figures);
  yield* inBlocks(svgDocument(boxAround(scene, marginOf(scene)), 1, metadata, writer.elements(withCropMarks(scene))));
}

/** With crop marks the page is larger than the bleed, so the paint is clipped to that. */
function withCropMarks(scene: Scene): readonly Figure[] {
  if (!scene.cropMarks) return scene.figures;
  const clip = { path: page(scene) };
  const clipped = scene.figures.map((figure): Figure =>
    figure.kind === "group" && !figure.clip ? { ...figure, clip } : { kind: "group", clip, children: [figure] }
  );
  const marks: Figure = { kind: "shape", path: cropMarksOf(scene).flatMap(rectangle), color: toColor("black") };
  return [...clipped, { kind: "group", layer: "crop marks", children: [marks] }];
}

class SvgWriter {
  readonly #pictures = new Map<Picture | LazyPixels, string>();
  /** The id of each picture that stamps have used. */
  readonly #stamped = new Map<LazyPixels, string>();
  readonly #gradients = new Map<Fade, Map<string, string>>();
  #ids = 0;

  constructor(readonly scene: Scene) {}

  async encodePictures(figures: readonly Figure[]): Promise<void> {
    for (const figure of figures) {
      if (figure.kind === "group") await this.encodePictures([...figure.children, ...figure.mask ?? []]);
      if (figure.kind === "picture") this.#pictures.set(figure, await dataUrl(figure.pixels));
      if (figure.kind === "stamp" && !this.#pictures.has(figure.source)) {
        this.#pictures.set(figure.source, await dataUrl(figure.source.make()));
      }
    }
  }

  /** Shapes in a row that look alike share their attributes, on a group. */
  *elements(figures: readonly Figure[]): Generator<string> {
    // The style of the latest shapes, whether they have a group, and the paths that wait until that is known.
    let [style, shared, waiting] = ["", false, [] as string[]];
    const endRow = () => shared ? ["</g>"] : waiting.map((data) => `<path${style} d="${data}"/>`);
    for (const figure of expanded(figures)) {
      const own = figure.kind === "shape" ? styleOf(figure) : "";
      if (own !== style) {
        yield* endRow();
        [style, shared, waiting] = [own, false, []];
      }
      if (figure.kind !== "shape") {
        yield* this.#element(figure);
        continue;
      }
      waiting.push(pathData(figure.path));
      if (!shared && waiting.length < MIN_SHARING_SHAPES) continue;
      if (!shared) yield `<g${style}>`;
      shared = true;
      for (const data of waiting.splice(0)) yield `<path d="${data}"/>`;
    }
    yield* endRow();
  }

  #element(figure: Exclude<Figure, Shape | Deferred>): Iterable<string> {
    if (figure.kind === "glow") return this.#glow(figure);
    if (figure.kind === "group") return this.#group(figure);
    return figure.kind === "stamp" ? this.#stamp(figure) : [this.#picture(figure)];
  }

  *#glow({ color, fade, ...oval }: SoftEllipse): Generator<string> {
    const css = toCss({ ...color, a: 1 });
    const byColor = this.#gradients.get(fade) ?? new Map<string, string>();
    if (!byColor.has(css)) {
      const id = this.#id("fade");
      this.#gradients.set(fade, byColor.set(css, id));
      const stops = fade.map(([offset, opacity]) =>
        `<stop offset="${round(offset, 3)}" stop-color="${css}"${share("stop-opacity", opacity)}/>`
      );
      yield `<radialGradient id="${id}" gradientUnits="userSpaceOnUse" cx="0" cy="0" r="1">${
        stops.join("")
      }</radialGradient>`;
    }
    const place = `transform="matrix(${ovalMatrix(oval).map((value) => round(value, 3)).join(" ")})"`;
    yield `<circle r="1" ${place} fill="url(#${byColor.get(css)})"${share("fill-opacity", color.a)}/>`;
  }

  #picture(picture: Picture): string {
    const box = (["x", "y", "width", "height"] as const).map((name) => `${name}="${round(picture[name], 4)}"`);
    return `<image ${box.join(" ")} preserveAspectRatio="none" xlink:href="${this.#pictures.get(picture)}"/>`;
  }

  *#stamp({ source, matrix: [a, b, c, d, x, y], opacity }: Stamp): Generator<string> {
    const { width, height } = source;
    if (!this.#stamped.has(source)) {
      const id = this.#id("stamp");
      this.#stamped.set(source, id);
      yield `<defs><image id="${id}" width="${width}" height="${height}" xlink:href="${
        this.#pictures.get(source)
      }"/></defs>`;
    }
    const turn = [a / width, b / width, c / height, d / height].map((value) => round(value, 6));
    const place = `transform="matrix(${turn.join(" ")} ${round(x, 3)} ${round(y, 3)})"`;
    yield `<use xlink:href="#${this.#stamped.get(source)}" ${place}${share("opacity", opacity)}/>`;
  }

  *#group({ children, opacity = 1, blend, clip, mask, layer, text }: Group): Generator<string> {
    let attributes = share("opacity", opacity);
    if (layer !== undefined) attributes += layerAttributes(layer);
    if (text) attributes += ` role="img" aria-label="${escapeXml(text)}"`;
    if (blend) attributes += ` style="mix-blend-mode:${blend}"`;
    else if (children.some((child) => child.kind === "group" && child.blend)) {
      attributes += ` style="isolation:isolate"`;
    }
    if (clip) {
      const id = this.#id("clip");
      const rule = clip.evenOdd ? ` clip-rule="evenodd"` : "";
      yield `<clipPath id="${id}"><path${rule} d="${pathData(clip.path)}"/></clipPath>`;
      attributes += ` clip-path="url(#${id})"`;
    }
    if (mask) {
      const id = this.#id("mask");
      const box = Object.entries(boxAround(this.scene, this.scene.bleed)).map(([name, value]) =>
        `${name}="${round(value)}"`
      );
      yield `<mask id="${id}" maskUnits="userSpaceOnUse" ${box.join(" ")}>`;
      yield* this.elements(mask);
      yield "</mask>";
      attributes += ` mask="url(#${id})"`;
    }
    yield `<g${attributes}>`;
    yield* this.elements(children);
    yield "</g>";
  }

  #id(prefix: string): string {
    return `${prefix}${++this.#ids}`;
  }
}

async function dataUrl(pixels: Pixels): Promise<string> {
  return `data:image/png;base64,${toBase64(concat(await Array.fromAsync(encodePng(rowsOf(pixels)))))}`;
}

function share(name: string, value: number): string {
  return value < 1 ? ` ${name}="${round(value, 4)}"` : "";
}

function styleOf({ color, line, evenOdd }: Shape): string {
  const css = toCss({ ...color, a: 1 });
  if (!line) return ` fill="${css}"${share("fill-opacity", color.a)}${evenOdd ? ` fill-rule="evenodd"` : ""}`;
  return ` fill="none" stroke="${css}"${share("stroke-opacity", color.a)} stroke-width="${round(line.width, 3)}"` +
    ` stroke-linecap="${line.cap}" stroke-linejoin="${line.join}"` +
    (line.miterLimit ? ` stroke-miterlimit="${round(line.miterLimit)}"` : "");
}

/** Relative steps are short. Each is taken between rounded places, so that errors do not add up. */
function pathData(path: readonly Step[]): string {
  let [x, y, data] = [0, 0, ""];
  let start = [0, 0];
  const offset = (toX: number, toY: number) => `${round(round(toX) - x)} ${round(round(toY) - y)}`;
  const go = (letters: string, toX: number, toY: number) => {
    data += letters + offset(toX, toY);
    [x, y] = [round(toX), round(toY)];
  };
  for (const step of path) {
    if (step[0] === "Z") [data, x, y] = [`${data}z`, start[0], start[1]];
    else if (step[0] === "C") go(`c${offset(step[1], step[2])} ${offset(step[3], step[4])} `, step[5], step[6]);
    else if (step[0] === "A") {
      // The centre of a half turn moves far when its ends are rounded, so no arc is left near that.
      const [, cx, cy, r, from, to] = step;
      const count = Math.ceil((to - from) / 2.2);
      for (let i = 1; i <= count; i++) {
        const angle = from + (to - from) * i / count;
        go(`a${round(r)} ${round(r)} 0 0 1 `, cx + r * Math.cos(angle), cy + r * Math.sin(angle));
      }
    } else {
      go(step[0].toLowerCase(), step[1], step[2]);
      if (step[0] === "M") start = [x, y];
    }
  }
  return data.replace(/(?<![\d.])0\./g, ".").replaceAll(" -", "-");
}

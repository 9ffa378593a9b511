import type { Color } from "../../render/color.ts";
import { inBlocks } from "../bytes.ts";
import type { Metadata } from "../metadata.ts";
import { ovalMatrix, round, withoutArcs } from "./paths.ts";
import { PdfFile } from "./pdf_file.ts";
import { encodePage, pdfNumbers } from "./pdf_page.ts";
import { expanded } from "./scene.ts";
import type { Deferred, Fade, Figure, Group, LazyPixels, Scene, Shape, SoftEllipse, Stamp, Step } from "./scene.ts";

const CAPS = ["butt", "round", "square"];
const JOINS = ["miter", "round", "bevel"];
const GROUP = "/Group<</S/Transparency/CS/DeviceRGB/I true>>";

/** Encodes a scene as a PDF of one page, piece by piece. */
export function encodePdf(scene: Scene, metadata: Metadata): AsyncGenerator<Uint8Array> {
  const file = new PdfFile();
  const content = new Content({ file, scene, fades: new Map(), stamps: new Map() });
  const lines = content.paint(scene.figures);
  return encodePage(file, scene, { lines, resources: () => content.resources, page: GROUP, metadata });
}

/** What the content streams of a file share. */
interface Document {
  readonly file: PdfFile;
  readonly scene: Scene;
  /** The form that shows each fade in grey, over a circle of radius 1. */
  readonly fades: Map<Fade, string>;
  /** The image of each picture that stamps have used. */
  readonly stamps: Map<LazyPixels, string>;
}

/** One content stream, and the resources that it names. */
class Content {
  readonly #states = new Map<string, string>();
  readonly #objects = new Map<string, string>();

  constructor(readonly document: Document) {}

  get resources(): string {
    const states = [...this.#states].map(([entries, name]) => `${name}<<${entries}>>`);
    const objects = [...this.#objects].map(([reference, name]) => `${name} ${reference}`);
    return `/ExtGState<<${states.join("")}>>/XObject<<${objects.join("")}>>`;
  }

  /** The lines of operators that paint figures. Each figure leaves the state as it found it. */
  *paint(figures: readonly Figure[]): Generator<string> {
    for (const figure of expanded(figures)) {
      if (figure.kind === "group") yield* this.#group(figure);
      else yield `q ${this.#operators(figure)} Q`;
    }
  }

  #operators(figure: Exclude<Figure, Group | Deferred>): string {
    if (figure.kind === "shape") return this.#shape(figure);
    if (figure.kind === "glow") return this.#glow(figure);
    if (figure.kind === "stamp") return this.#stamp(figure);
    const { x, y, width, height, pixels } = figure;
    const image = addImage(this.document.file, { width: pixels.width, height: pixels.height, make: () => pixels });
    return `${pdfNumbers([width, 0, 0, -height, x, y + height], 4)} cm ${this.#show(image)}`;
  }

  #stamp({ source, matrix: [a, b, c, d, x, y], opacity }: Stamp): string {
    const { file, stamps } = this.document;
    if (!stamps.has(source)) stamps.set(source, addImage(file, source, "/Interpolate true"));
    // An image's first row is at the top of its square, where y is 1.
    return `${this.#state(opacity)}${pdfNumbers([a, b, -c, -d, x + c, y + d], 4)} cm ${
      this.#show(stamps.get(source)!)
    }`;
  }

  #shape({ path, color, line, evenOdd }: Shape): string {
    const state = this.#state(color.a);
    if (!line) return `${state}${rgb(color)} rg ${pathOperators(path)} ${evenOdd ? "f*" : "f"}`;
    const pen = `${round(line.width, 3)} w ${CAPS.indexOf(line.cap)} J ${JOINS.indexOf(line.join)} j`;
    return `${state}${rgb(color)} RG ${pen} ${line.miterLimit ? `${line.miterLimit} M ` : ""}${pathOperators(path)} S`;
  }

  #glow({ color, fade, ...oval }: SoftEllipse): string {
    const { file, fades } = this.document;
    if (!fades.has(fade)) fades.set(fade, addFade(file, fade));
    const place = pdfNumbers(ovalMatrix(oval), 3);
    return `${place} cm ${this.#state(color.a, softMask(fades.get(fade)!))}${rgb(color)} rg -1 -1 2 2 re f`;
  }

  *#group({ children, opacity = 1, blend, clip, mask }: Group): Generator<string> {
    const clipping = clip ? `${pathOperators(clip.path)} ${clip.evenOdd ? "W*" : "W"} n ` : "";
    const mode = blend ? `/BM/${blend[0].toUpperCase()}${blend.slice(1)}` : "";
    const state = this.#state(opacity, mode + (mask ? softMask(this.#form(mask)) : ""));
    const needsSheet = state || children.some((child) => child.kind === "group" && child.blend);
    // The first line opens the group, and the last one closes it.
    let line: string | undefined;
    for (const next of needsSheet ? [state + this.#show(this.#form(children))] : this.paint(children)) {
      if (line !== undefined) yield line;
      line = line === undefined ? `q ${clipping}${next}` : next;
    }
    yield `${line ?? `q ${clipping}`} Q`;
  }

  #form(figures: readonly Figure[]): string {
    const { file, scene } = this.document;
    return file.add(() => {
      const content = new Content(this.document);
      const lines = content.paint(figures);
      const { width, height, bleed } = scene;
      const box = `/BBox[${pdfNumbers([-bleed, -bleed, width + bleed, height + bleed], 4)}]`;
      const entries = () => `/Subtype/Form${box}${GROUP}/Resources<<${content.resources}>>`;
      return { entries, content: inBlocks(lines) };
    });
  }

  #show(reference: string): string {
    if (!this.#objects.has(reference)) this.#objects.set(reference, `/X${this.#objects.size}`);
    return `${this.#objects.get(reference)} Do`;
  }

  /** The operator that sets an opacity and other entries of the state, if any is needed. */
  #state(opacity: number, others = ""): string {
    const entries = (opacity < 1 ? `/ca ${round(opacity, 3)}/CA ${round(opacity, 3)}` : "") + others;
    if (entries && !this.#states.has(entries)) this.#states.set(entries, `/G${this.#states.size}`);
    return entries && `${this.#states.get(entries)} gs `;
  }
}

function softMask(form: string): string {
  return `/SMask<</S/Luminosity/G ${form}>>`;
}

function addFade(file: PdfFile, fade: Fade): string {
  const ramps = fade.slice(1).map(([, opacity], i) =>
    `<</FunctionType 2/Domain[0 1]/N 1/C0[${round(fade[i][1], 4)}]/C1[${round(opacity, 4)}]>>`
  );
  const bounds = pdfNumbers(fade.slice(1, -1).map(([offset]) => offset), 4);
  const curve = `<</FunctionType 3/Domain[0 1]/Functions[${ramps.join("")}]/Bounds[${bounds}]` +
    `/Encode[${"0 1 ".repeat(ramps.length)}]>>`;
  const shading = `<</ShadingType 3/ColorSpace/DeviceGray/Coords[0 0 0 0 0 1]/Function${curve}>>`;
  const entries = `/Subtype/Form/BBox[-1 -1 1 1]/Group<</S/Transparency/CS/DeviceGray>>` +
    `/Resources<</Shading<</Fade${shading}>>>>`;
  return file.add(() => ({ entries, content: inBlocks(["/Fade sh"]) }));
}

function addImage(file: PdfFile, { width, height, make }: LazyPixels, options = ""): string {
  // The pixels are made for the first of the two planes, and dropped after the second.
  let kept: ArrayLike<number> | undefined;
  const plane = (space: string, first: number, count: number, more: string) =>
    file.add(() => {
      const data = kept ?? make().data;
      kept = kept ? undefined : data;
      return {
        entries: `/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent 8/ColorSpace/${space}${more}`,
        content: [
          new Uint8Array(width * height * count).map((_, at) => data[(at / count | 0) * 4 + first + at % count]),
        ],
      };
    });
  return plane("DeviceRGB", 0, 3, `${options}/SMask ${plane("DeviceGray", 3, 1, options)}`);
}

function rgb({ r, g, b }: Color): string {
  return pdfNumbers([r, g, b], 4);
}

function pathOperators(path: readonly Step[]): string {
  return withoutArcs(path)
    .map(([letter, ...values]) => letter === "Z" ? "h" : `${pdfNumbers(values)} ${letter.toLowerCase()}`).join(" ");
}

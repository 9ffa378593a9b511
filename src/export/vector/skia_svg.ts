// Reads the SVG that skia writes for a 2D context, which is how that drawing gets into a scene.
import { SaxesParser } from "saxes";
import { SVGPathData } from "svg-pathdata";
import { toColor } from "../../render/color.ts";
import type { Figure, Line, Outline, Step } from "./scene.ts";

type Attributes = Record<string, string>;
type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number];

interface Element {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: Element[];
}

/** Thrown at whatever is more than flat fills, strokes and clips. */
class NotFlat extends Error {}

/** The figures of a drawing, or `undefined` if it has more than flat fills, strokes and clips. */
export function readSkiaSvg(svg: string): Figure[] | undefined {
  try {
    return figuresIn(parse(svg), new Map());
  } catch (error) {
    if (error instanceof NotFlat) return undefined;
    throw error;
  }
}

function parse(svg: string): Element {
  const open: Element[] = [{ name: "", attributes: {}, children: [] }];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    const element = { name, attributes, children: [] };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.write(svg).close();
  return open[0].children[0];
}

function figuresIn(parent: Element, clips: Map<string, Outline>): Figure[] {
  return parent.children.flatMap((element): Figure[] => {
    const { name, attributes } = element;
    if (name === "clipPath") {
      clips.set(`url(#${attributes.id})`, outlineOf(element.children[0]));
      return [];
    }
    if (name === "g") {
      if (Object.keys(attributes).some((name) => name !== "clip-path")) throw new NotFlat();
      return [{ kind: "group", clip: clips.get(attributes["clip-path"]), children: figuresIn(element, clips) }];
    }
    const outline = outlineOf(element);
    const paint = attributes.stroke ? "stroke" : "fill";
    const css = attributes[paint] ?? "black";
    if (css.startsWith("url(") || attributes.filter) throw new NotFlat();
    const color = { ...toColor(css), a: Number(attributes[`${paint}-opacity`] ?? 1) };
    const line = attributes.stroke ? lineOf(attributes) : undefined;
    return outline.path.length ? [{ kind: "shape", ...outline, color, line }] : [];
  });
}

function outlineOf({ name, attributes }: Element): Outline {
  const { commands } = new SVGPathData(pathDataOf(name, attributes)).toAbs().normalizeHVZ(false).qtToC().aToC()
    .matrix(...matrixOf(attributes));
  const path = commands.map((step): Step => {
    if (step.type === SVGPathData.CURVE_TO) return ["C", step.x1, step.y1, step.x2, step.y2, step.x, step.y];
    if (step.type === SVGPathData.MOVE_TO) return ["M", step.x, step.y];
    return step.type === SVGPathData.LINE_TO ? ["L", step.x, step.y] : ["Z"];
  });
  return { path, evenOdd: (attributes["fill-rule"] ?? attributes["clip-rule"]) === "evenodd" };
}

function pathDataOf(name: string, attributes: Attributes): string {
  if (name === "path") return attributes.d ?? "";
  const [x, y, width, height, cx, cy, rx, ry] = ["x", "y", "width", "height", "cx", "cy", "rx", "ry"]
    .map((name) => Number(attributes[name] ?? 0));
  const corner = (dx: number, dy: number) => `a${rx} ${ry} 0 0 1 ${dx * rx} ${dy * ry}`;
  const rounded = (left: number, top: number, across: number, down: number) =>
    `M${left + rx} ${top}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}` +
    `v${-down}${corner(1, -1)}z`;
  if (name === "ellipse") return rounded(cx - rx, cy - ry, 0, 0);
  if (name !== "rect") throw new NotFlat();
  return rx && ry ? rounded(x, y, width - 2 * rx, height - 2 * ry) : `M${x} ${y}h${width}v${height}h${-width}z`;
}

/** Skia writes one transform, in the shortest of three forms. */
function matrixOf({ transform = "scale(1 1)" }: Attributes): Matrix {
  const [form, ...words] = transform.split(/[( )]+/).filter(Boolean);
  const values = words.map(Number);
  if (form === "translate") return [1, 0, 0, 1, values[0], values[1]];
  if (form === "scale") return [values[0], 0, 0, values[1], 0, 0];
  if (form !== "matrix") throw new NotFlat();
  return values as Matrix;
}

/** Paths are stored already transformed, so a line's width must be scaled the same in every direction. */
function lineOf(attributes: Attributes): Line {
  const [a, b, c, d] = matrixOf(attributes);
  const scale = Math.hypot(a, b);
  if (Math.abs(Math.hypot(c, d) - scale) + Math.abs(a * c + b * d) / scale > scale / 100) throw new NotFlat();
  const join = (attributes["stroke-linejoin"] ?? "miter") as Line["join"];
  return {
    width: Number(attributes["stroke-width"] ?? 1) * scale,
    cap: (attributes["stroke-linecap"] ?? "butt") as Line["cap"],
    join,
    miterLimit: join === "miter" ? Number(attributes["stroke-miterlimit"] ?? 4) : undefined,
  };
}

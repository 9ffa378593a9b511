// Reads the SVG that skia writes for a 2D context, which is how that drawing gets into a scene.
import { SaxesParser } from "saxes";
import svgpath from "svgpath";
import { toColor } from "../../color.ts";
import type { Figure, Line, Outline, Step } from "./scene.ts";

type Attributes = Record<string, string>;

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
  const path: Step[] = [];
  svgpath(pathDataOf(name, attributes)).transform(attributes.transform ?? "").abs().unarc().unshort()
    .iterate((segment, _index, x, y) => {
      const [letter, ...values] = segment as [string, ...number[]];
      const [a, b, c, d] = values;
      if (letter === "H") path.push(["L", a, y]);
      else if (letter === "V") path.push(["L", x, a]);
      else if (letter === "Q") {
        path.push(["C", (x + 2 * a) / 3, (y + 2 * b) / 3, (c + 2 * a) / 3, (d + 2 * b) / 3, c, d]);
      } else path.push([letter.toUpperCase(), ...values] as unknown as Step);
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

/** Paths are stored already transformed, so a line's width must be scaled the same in every direction. */
function lineOf(attributes: Attributes): Line {
  const ends: number[][] = [];
  svgpath("M0 0L1 0L0 1").transform(attributes.transform ?? "").iterate((step) =>
    void ends.push(step.slice(1) as number[])
  );
  const [[a, b], [c, d]] = ends.slice(1).map(([x, y]) => [x - ends[0][0], y - ends[0][1]]);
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

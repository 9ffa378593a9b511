// Redraws the shapes of an SVG file with brushes.
import { BoxTree, extentOf, meet } from "../../geometry/box_tree.ts";
import type { Rings } from "../../geometry/polygon.ts";
import type { Polyline } from "../../geometry/polyline.ts";
import { checkPositive, InputError, show } from "../../input/errors.ts";
import { fullParam } from "../../plugins/params.ts";
import { clamp, type ColorLike, toColor } from "../../render/color.ts";
import type { Host } from "../../runtime/mod.ts";
import { toPositions } from "../geometry.ts";
import { checkStyle } from "../stroke_style.ts";
import { Cutter, evenOdd } from "./cutting.ts";
import type { BrushChoice, SvgPen, SvgStyle } from "./redraw_style.ts";
import type { SvgPicture, SvgShape } from "./types.ts";
import { fitting } from "./units.ts";

/** A piece of a fill that is smaller than this, in square pixels of the picture as it is laid, is dropped. */
const MIN_AREA = 0.5;
/** A wash that is lighter than this in every part of its colour is left as bare paper. */
const WHITE = 0.98;

/** What shows of a shape. */
interface Visible {
  shape: SvgShape;
  lines: readonly Polyline[];
  area: Rings;
  /** Its area with the parts that other shapes hide. */
  onPage: Rings;
}

/** Paints the washes, then the hatching, then the lines. `zoom` is how much the drawing's transform enlarges. */
export async function redraw(
  draw: SvgPen,
  host: Host,
  picture: SvgPicture,
  style: SvgStyle,
  zoom: number,
): Promise<void> {
  const { box, lines = "all", wash, hatch, hide, occlude, only, brush, params, ...lineStyle } = style;
  if (!["all", "stroked", "none"].includes(lines)) {
    throw new InputError(`"lines" must be "all", "stroked" or "none", not ${show(lines)}`);
  }
  checkStyle(lineStyle);
  const { brush: hatchBrush, params: hatchParams, ...hatchStyle } = typeof hatch === "object" ? hatch : {};
  checkStyle(hatchStyle);
  // A wrong key is refused before anything is painted.
  for (const key of [brush, hatchBrush]) if (key !== undefined) await draw.scope(() => host.setBrush(key));
  const { visible, scale } = layOut(picture, { box, hide, only });

  for (const { shape: { fill }, onPage } of occlude ? visible : []) {
    if (onPage.length && toColor(fill!).a === 1) draw.occlude(onPage);
  }
  for (const { shape: { fill }, area } of wash ? visible : []) {
    const own = { color: fill, ...typeof wash === "object" && wash };
    if (area.length && !isWhite(own.color!)) await draw.wash(area, own);
  }
  await withBrush(
    draw,
    host,
    hatchBrush === undefined ? { brush, params: hatchParams ?? params } : { brush: hatchBrush, params: hatchParams },
    () => {
      for (const { shape: { fill }, area } of hatch ? visible : []) {
        if (area.length) draw.hatch(area, { color: fill, ...hatchStyle });
      }
    },
  );
  await withBrush(draw, host, { brush, params }, () => {
    const setWidth = widthSetter(host);
    for (const { shape: { stroke, fill, strokeWidth }, lines: parts } of visible) {
      if (lines === "none" || (lines === "stroked" && !stroke) || parts.length === 0) continue;
      setWidth(stroke ? strokeWidth * scale * zoom : undefined);
      draw.paths(parts, { color: stroke ?? fill, ...lineStyle });
    }
  });
}

/** Fits the shapes to the box, and cuts off what is outside the page or behind an opaque fill. */
function layOut(picture: SvgPicture, { box, hide = true, only }: SvgStyle): { visible: Visible[]; scale: number } {
  const page = {
    x: 0,
    y: 0,
    width: checkPositive("width", picture.width),
    height: checkPositive("height", picture.height),
  };
  const target = { ...page, ...box };
  for (const side of ["width", "height"] as const) checkPositive(`box.${side}`, target[side]);
  const [scale, , , , left, top] = fitting(page, target);
  const place = (path: Parameters<typeof toPositions>[0]) =>
    toPositions(path).map(({ x, y }) => ({ x: left + x * scale, y: top + y * scale }));
  const edge = new Cutter([place([[0, 0], [page.width, 0], [page.width, page.height], [0, page.height]])]);

  const all = picture.shapes.map((shape) => {
    const paths = shape.paths.map(place);
    // What is only filled is outlined all the way round, though its path may be open.
    const lines = shape.stroke ? paths : paths.map((path) => [...path, ...path.slice(0, 1)]);
    return { shape, lines, area: shape.fill ? evenOdd(paths, shape.rule ?? "nonzero", refuse) : [] };
  });
  const covers = new BoxTree(all.flatMap(({ shape, area }, index) => {
    if (!hide || area.length === 0 || toColor(shape.fill!).a < 1) return [];
    const cutter = new Cutter(area);
    return [{ ...cutter.extent, cutter, index }];
  }));

  const visible = all.flatMap((whole, index) => {
    if (only && !only(whole.shape)) return [];
    let { lines, area }: Omit<Visible, "onPage"> = whole;
    if (!edge.holds(lines)) [lines, area] = [edge.lines("inside", lines), edge.area("inside", area)];
    const onPage = area;
    const extent = extentOf([...lines.flat(), ...area.flat()]);
    covers.some((other) => meet(other, extent), ({ cutter, index: above }) => {
      if (above > index) [lines, area] = [cutter.lines("outside", lines), cutter.area("outside", area)];
      return lines.length + area.length === 0;
    });
    return { shape: whole.shape, lines, onPage, area: area.filter((ring) => areaOf(ring) >= MIN_AREA) };
  });
  return { visible, scale };
}

function refuse(cause: string): never {
  throw new InputError(`Cannot redraw the picture: ${cause}`);
}

function withBrush(draw: SvgPen, host: Host, { brush, params }: BrushChoice, body: () => void): Promise<void> {
  return draw.scope(async () => {
    if (brush !== undefined) await host.setBrush(brush, params);
    else if (params) host.setTools({ params: { ...host.tools.params, ...params } });
    body();
  });
}

/** Makes a function that sets the brush's size to a line's width, unless the user has set a size. */
function widthSetter(host: Host): (width: number | undefined) => void {
  const { params } = host.tools;
  const spec = host.brush.specs.size;
  if (spec === undefined || params.size !== undefined) return () => {};
  const { default: usual, min = 0, max = Infinity, integer } = fullParam(spec);
  if (typeof usual !== "number" || integer) return () => {};
  return (width) => {
    const size = width === undefined ? usual : clamp(width, min, max);
    if (size !== host.tools.params.size) host.setTools({ params: { ...params, size } });
  };
}

function areaOf(ring: Polyline): number {
  return Math.abs(ring.reduce((sum, { x, y }, i) => sum + x * ring.at(i - 1)!.y - y * ring.at(i - 1)!.x, 0)) / 2;
}

function isWhite(color: ColorLike): boolean {
  const { r, g, b } = toColor(color);
  return Math.min(r, g, b) > WHITE;
}

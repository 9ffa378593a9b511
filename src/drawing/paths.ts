/**
 * Paths and shapes as lists of points, to draw, to fill, to clip to, or to change first.
 *
 * @module
 */
import { SVGPathData } from "svg-pathdata";
import { type Cubic, cubicAt, splineThrough } from "../geometry/curves.ts";
import { lengthOf } from "../geometry/polyline.ts";
import { distance } from "../geometry/position.ts";
import { InputError, show } from "../input/errors.ts";
import { checkCount, type Path, RADIANS, toPairs, toPositions, type XY } from "./geometry.ts";
import { linesAndCubics, type SvgCommand } from "./path_data.ts";

export { bounds, inside, length, resample } from "./measures.ts";
export { difference, intersect, offset, union } from "./outlines.ts";
export { overlap } from "./overlap.ts";
export { flow, hatch, stipple, streamlines } from "./patterns.ts";
export { text } from "./text/layout.ts";

/** The points that a function gives from 0 to 1, both included, in `pieces` equal steps. */
export function trace(at: (t: number) => readonly [number, number], pieces: number = 200): XY[] {
  const count = checkCount(Math.max(Math.ceil(pieces), 1), "make the curve smaller");
  return toPairs(Array.from({ length: count + 1 }, (_, i) => at(i / count)));
}

/** A ring that comes back to its first point. */
export function polygon(corners: Path): XY[] {
  const points = toPairs(corners);
  return [...points, ...points.slice(0, 1)];
}

/** A rectangle, from its top left corner. */
export function rect(x: number, y: number, width: number, height: number): XY[] {
  return polygon([[x, y], [x + width, y], [x + width, y + height], [x, y + height]]);
}

/** Part of a circle, between two angles in degrees clockwise from the right. */
export function arc(x: number, y: number, radius: number, from: number, to: number): XY[] {
  return oval(x, y, radius, radius, from, to);
}

/** A circle. */
export function circle(x: number, y: number, radius: number): XY[] {
  return oval(x, y, radius, radius, 0, 360);
}

/** An upright ellipse. */
export function ellipse(x: number, y: number, radiusX: number, radiusY: number): XY[] {
  return oval(x, y, radiusX, radiusY, 0, 360);
}

function oval(x: number, y: number, radiusX: number, radiusY: number, from: number, to: number): XY[] {
  const wrong = [radiusX, radiusY].findIndex((radius) => !Number.isFinite(radius));
  if (wrong >= 0) throw new InputError(`A radius must be a finite number, not ${show(wrong ? radiusY : radiusX)}`);
  const piecesPerTurn = Math.max(96, 10 * Math.sqrt(Math.abs(radiusX) + Math.abs(radiusY)));
  return trace((t) => {
    const angle = (from + (to - from) * t) * RADIANS;
    return [x + radiusX * Math.cos(angle), y + radiusY * Math.sin(angle)];
  }, Math.abs(to - from) / 360 * piecesPerTurn || 1);
}

/** A smooth curve through every point. It does not loop or overshoot where they are unevenly spaced. */
export function spline(through: Path, { closed = false }: { closed?: boolean } = {}): XY[] {
  const points = toPositions(through).filter((point, i, all) => !i || distance(all[i - 1], point) > 0);
  if (closed && points.length > 1 && distance(points[0], points[points.length - 1]) === 0) points.pop();
  if (points.length < 3) return toPairs(points);
  return [...toPairs([points[0]]), ...splineThrough(points, closed).flatMap((curve) => flatten(curve, 1))];
}

/** The points along a curve, without its start. */
function flatten(curve: Cubic, zoom: number): XY[] {
  const pieces = Math.max(16, 2 * Math.sqrt(zoom * lengthOf(curve)));
  return trace((t) => {
    const { x, y } = cubicAt(curve, t);
    return [x, y];
  }, pieces).slice(1);
}

/**
 * The paths of SVG path data, one for each `M`. Together they are a shape.
 *
 * @param zoom How much they will be enlarged, and so how much finer their curves must be.
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(svg("M0 0 h10 v5 z"), [[[0, 0], [10, 0], [10, 5], [0, 0]]]);
 * ```
 */
export function svg(data: string, zoom: number = 1): XY[][] {
  const found: XY[][] = [];
  let path: XY[] = [];
  for (const command of commandsOf(data)) {
    if (command.type === SVGPathData.MOVE_TO) found.push(path = [[command.x, command.y]]);
    else if (command.type === SVGPathData.LINE_TO) path.push([command.x, command.y]);
    else if (command.type === SVGPathData.CURVE_TO) {
      const { x1, y1, x2, y2, x, y } = command;
      const [x0, y0] = path[path.length - 1];
      const curve: Cubic = [{ x: x0, y: y0 }, { x: x1, y: y1 }, { x: x2, y: y2 }, { x, y }];
      for (const point of flatten(curve, zoom)) path.push(point);
    }
  }
  return found.filter((points) => points.length > 1);
}

function commandsOf(data: string): SvgCommand[] {
  try {
    if (!/^\s*(m|$)/i.test(data)) throw new SyntaxError('it must start with "M"');
    return linesAndCubics(new SVGPathData(data));
  } catch (error) {
    const isFile = /^\s*<|\.svgz?$/i.test(data);
    const cause = isFile
      ? `it is not path data; read a whole file with "await readSvg(...)"`
      : (error as Error).message;
    throw new InputError(`Cannot read the SVG path ${show(data)}: ${cause}`, { cause: error });
  }
}

// Turns path data and the basic shapes into lines of points.
import { SVGPathData, SVGPathDataParser } from "svg-pathdata";
import { type Cubic, cubicAt } from "../../geometry/curves.ts";
import type { Box } from "../../geometry/polygon.ts";
import type { Position } from "../../geometry/position.ts";
import { clamp } from "../../render/color.ts";
import type { Matrix } from "../matrix.ts";
import { linesAndCubics, type SvgCommand } from "../path_data.ts";
import type { ReadContext } from "./context.ts";
import type { SvgElement } from "./document.ts";
import { lengthOf, numbersIn } from "./units.ts";

/** The elements that have an outline. */
export const SHAPES: ReadonlySet<string> = new Set([
  "path",
  "rect",
  "circle",
  "ellipse",
  "line",
  "polyline",
  "polygon",
]);

const MAX_PIECES = 64;
/** No point may be further from the origin than this many pixels. */
const MAX_COORDINATE = 1e9;
/** Parsing takes some hundred bytes of memory for each number, so a path's text is limited before that. */
const MAX_DATA_LENGTH = 4 * 2 ** 20;

/** The path data that draws a shape. Percentages are of `viewport`. */
export function dataOf({ name, attributes }: SvgElement, { width, height }: Box, fontSize?: number): string {
  const across = (key: string) => lengthOf(attributes[key], width, fontSize);
  const down = (key: string) => lengthOf(attributes[key], height, fontSize);
  if (name === "path") return attributes.d ?? "";
  if (name === "line") return `M${across("x1") ?? 0} ${down("y1") ?? 0}L${across("x2") ?? 0} ${down("y2") ?? 0}`;
  if (name === "polyline" || name === "polygon") {
    const { points = "" } = attributes;
    if (points.length > MAX_DATA_LENGTH) return points;
    const numbers = numbersIn(points);
    numbers.length -= numbers.length % 2;
    return numbers.length < 4 ? "" : `M${numbers.join(" ")}${name === "polygon" ? "Z" : ""}`;
  }

  const radius = name === "circle"
    ? lengthOf(attributes.r, Math.hypot(width, height) / Math.SQRT2, fontSize)
    : undefined;
  let [rx, ry] = name === "circle"
    ? [radius ?? 0, radius ?? 0]
    : [across("rx") ?? down("ry") ?? 0, down("ry") ?? across("rx") ?? 0];
  const arcTo = (x: number, y: number) => `A${rx} ${ry} 0 0 1 ${x} ${y}`;
  if (name !== "rect") {
    const [x, y] = [across("cx") ?? 0, down("cy") ?? 0];
    if (!(rx > 0 && ry > 0)) return "";
    return `M${x + rx} ${y}${arcTo(x, y + ry)}${arcTo(x - rx, y)}${arcTo(x, y - ry)}${arcTo(x + rx, y)}Z`;
  }
  const [left, top, wide, high] = [across("x") ?? 0, down("y") ?? 0, across("width") ?? 0, down("height") ?? 0];
  const [right, bottom] = [left + wide, top + high];
  if (!(wide > 0 && high > 0)) return "";
  if (!(rx > 0 && ry > 0)) return `M${left} ${top}H${right}V${bottom}H${left}Z`;
  [rx, ry] = [Math.min(rx, wide / 2), Math.min(ry, high / 2)];
  return `M${left + rx} ${top}H${right - rx}${arcTo(right, top + ry)}V${bottom - ry}${arcTo(right - rx, bottom)}` +
    `H${left + rx}${arcTo(left, bottom - ry)}V${top + ry}${arcTo(left + rx, top)}Z`;
}

/** Parses path data. If it has a mistake, the commands are those before it, which is what a browser draws. */
export function commandsOf(
  data: string,
  element: SvgElement,
  context: ReadContext,
): { commands: SvgCommand[]; isWhole: boolean } {
  if (data.length > MAX_DATA_LENGTH) {
    context.document.fail(`one path has more than ${MAX_DATA_LENGTH / 2 ** 20} MB of data; simplify it`, element);
  }
  const commands: SvgCommand[] = [];
  if (!/^\s*m/i.test(data)) return { commands, isWhole: /^(none)?$/.test(data.trim()) };
  let isWhole = true;
  try {
    const parser = new SVGPathDataParser();
    parser.finish(parser.parse(data, commands));
  } catch {
    isWhole = false;
  }
  if (!commands.every((command) => Object.values(command).every((value) => !(Math.abs(value) > MAX_COORDINATE)))) {
    context.document.fail("a shape has a number past a billion; correct or remove it", element);
  }
  try {
    return { commands: linesAndCubics(new SVGPathData(commands)), isWhole };
  } catch {
    return { commands: [], isWhole: false };
  }
}

/** The lines of some commands under a matrix. A curve's pieces stray from it by about `tolerance` at most. */
export function flatten(
  commands: readonly SvgCommand[],
  [a, b, c, d, e, f]: Matrix,
  tolerance: number,
  element: SvgElement,
  context: ReadContext,
): Position[][] {
  const place = (x: number, y: number): Position => {
    const placed = { x: a * x + c * y + e, y: b * x + d * y + f };
    if (Math.abs(placed.x) + Math.abs(placed.y) <= MAX_COORDINATE) return placed;
    return context.document.fail(
      "a shape lies more than a billion pixels from the page; correct or remove it",
      element,
    );
  };
  const lines: Position[][] = [];
  let line: Position[] = [];
  for (const command of commands) {
    if (command.type === SVGPathData.MOVE_TO) lines.push(line = [place(command.x, command.y)]);
    else if (command.type === SVGPathData.LINE_TO) line.push(place(command.x, command.y));
    else if (command.type === SVGPathData.CURVE_TO) {
      const { x1, y1, x2, y2, x, y } = command;
      const curve: Cubic = [line[line.length - 1], place(x1, y1), place(x2, y2), place(x, y)];
      const pieces = clamp(Math.ceil(Math.sqrt(0.75 * bendOf(curve) / tolerance)), 1, MAX_PIECES);
      context.spend("points", pieces - 1);
      for (let piece = 1; piece < pieces; piece++) line.push(cubicAt(curve, piece / pieces));
      line.push(curve[3]);
    }
    context.spend("points", 1);
  }
  return lines.filter((points) => points.length > 1).map(withoutRepeats);
}

/** The larger of the second differences of a curve's four points. */
function bendOf([p, q, r, s]: Cubic): number {
  return Math.max(
    Math.hypot(p.x - 2 * q.x + r.x, p.y - 2 * q.y + r.y),
    Math.hypot(q.x - 2 * r.x + s.x, q.y - 2 * r.y + s.y),
  );
}

/** A line of no length keeps both of its ends, since it is how a dot is drawn. */
function withoutRepeats(line: Position[]): Position[] {
  const kept = line.filter(({ x, y }, i) => i === 0 || x !== line[i - 1].x || y !== line[i - 1].y);
  return kept.length > 1 ? kept : line.slice(0, 2);
}

// Simplifies SVG path data.
import { SVGPathData, SVGPathDataTransformer } from "svg-pathdata";
import { distance } from "../geometry/position.ts";

/** One command of path data. */
export type SvgCommand = SVGPathData["commands"][number];

/** The same path as absolute moves, lines and cubic curves. */
export function linesAndCubics(path: SVGPathData): SvgCommand[] {
  const curves = path.toAbs().normalizeST().qtToC();
  return curves.transform(SVGPathDataTransformer.INFO(checkArc)).aToC().normalizeHVZ(true, true, true).commands;
}

/**
 * Replaces an arc whose centre cannot be found. As in SVG, one that ends where it starts is left out. One whose ends are
 * too near to tell apart beside its radius becomes a line.
 */
function checkArc(command: SvgCommand, x0: number, y0: number): SvgCommand | SvgCommand[] {
  if (command.type !== SVGPathData.ARC) return command;
  const { x, y, rX, rY } = command;
  const chord = distance({ x: x0, y: y0 }, { x, y });
  if (chord === 0) return [];
  return chord < 1e-9 * Math.max(rX, rY) ? { type: SVGPathData.LINE_TO, relative: false, x, y } : command;
}

// Writes a plot as SVG: unfilled centre lines in millimetres, with a numbered layer for each pen.
import type { Polyline } from "../../geometry/polyline.ts";
import { layerAttributes, MILLIMETRES } from "../svg_document.ts";
import { round } from "../vector/paths.ts";
import { type Plot, vertices } from "./plan.ts";

/** Only for the screen: a plotter's line is as wide as its pen. */
const PREVIEW_WIDTH_MM = 0.3;

/** The lines of the body of an SVG file. */
export function* svgLayers({ pens }: Plot): Generator<string> {
  for (const { number, color, lines } of pens) {
    yield `<g id="pen${number}"${layerAttributes(`${number} ${color}`)} fill="none" stroke="${color}" ` +
      `stroke-width="${PREVIEW_WIDTH_MM}" stroke-linecap="round" stroke-linejoin="round">`;
    for (const line of lines) yield element(line);
    yield "</g>";
  }
}

function element(line: Polyline): string {
  const [start, ...rest] = vertices(line, ({ x, y }) => `${round(x * MILLIMETRES, 3)} ${round(y * MILLIMETRES, 3)}`);
  // A path that only moves draws nothing, so a dot is a line of no length.
  return `<path d="M${start} L${rest.join(" L") || start}"/>`;
}

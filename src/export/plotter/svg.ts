import type { Polyline } from "../../geometry/polyline.ts";
import type { Artwork, Notice } from "../artwork.ts";
import { inBlocks } from "../bytes.ts";
import type { Metadata } from "../metadata.ts";
import { layerAttributes, MILLIMETRES, svgDocument } from "../svg_document.ts";
import { polyline, round } from "../vector/paths.ts";
import { route, travel } from "./route.ts";
import { linesByColor } from "./lines.ts";

/** Only for the screen: a plotter's line is as wide as its pen. */
const PREVIEW_WIDTH_MM = 0.3;

/** Encodes a picture as unfilled centre lines in millimetres, with a numbered layer for each colour. */
export async function* encodePlot(artwork: Artwork, metadata: Metadata, notice: Notice): AsyncGenerator<Uint8Array> {
  const pens = [...linesByColor(artwork, notice)].map(([color, drawn]) => ({ color, drawn, routed: route(drawn) }));
  const [before, after] = (["drawn", "routed"] as const).map((order) =>
    (pens.reduce((sum, pen) => sum + travel(pen[order]), 0) * MILLIMETRES / 1000).toFixed(2)
  );
  const count = `${pens.length} ${pens.length === 1 ? "pen" : "pens"}`;
  notice(`the plot takes ${count}, and ${after} m of travel between lines (${before} m in the order drawn)`);

  const layers = pens.flatMap(({ color, routed }, i) => [
    `<g id="pen${i + 1}"${layerAttributes(`${i + 1} ${color}`)} fill="none" stroke="${color}" ` +
    `stroke-width="${PREVIEW_WIDTH_MM}" stroke-linecap="round" stroke-linejoin="round">`,
    ...routed.map(element),
    "</g>",
  ]);
  yield* inBlocks(svgDocument(artwork, MILLIMETRES, metadata, layers));
}

function element(line: Polyline): string {
  const steps = polyline(line).map(([letter, ...values]) =>
    letter + values.map((value) => round(value * MILLIMETRES, 3)).join(" ")
  );
  return `<path d="${steps.join(" ")}"/>`;
}

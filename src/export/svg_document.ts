import { escapeXml, type Metadata, toRdf } from "./metadata.ts";
import { round } from "./vector/paths.ts";

/** Millimetres to a canvas pixel. */
export const MILLIMETRES = 25.4 / 96;

/**
 * The lines of an SVG file whose size is given in millimetres, so that it opens and prints at its true size.
 *
 * @param unit The body's units to a canvas pixel.
 */
export function* svgDocument(
  { x = 0, y = 0, width, height }: { x?: number; y?: number; width: number; height: number },
  unit: number,
  metadata: Metadata,
  body: Iterable<string>,
): Generator<string> {
  const size = (factor: number) => [width, height].map((side) => round(side * factor, 6));
  const [across, down] = size(MILLIMETRES);
  yield `<?xml version="1.0" encoding="UTF-8"?>`;
  yield `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ` +
    `xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" ` +
    `width="${across}mm" height="${down}mm" viewBox="${round(x * unit, 6)} ${round(y * unit, 6)} ${
      size(unit).join(" ")
    }">`;
  if (metadata.Title) yield `<title>${escapeXml(metadata.Title)}</title>`;
  if (Object.keys(metadata).length) yield `<metadata>${toRdf(metadata)}</metadata>`;
  yield* body;
  yield "</svg>";
}

/** The attributes that make a group a layer to Inkscape, and to the plotting programs that follow it. */
export function layerAttributes(name: string): string {
  return ` inkscape:groupmode="layer" inkscape:label="${escapeXml(name)}"`;
}

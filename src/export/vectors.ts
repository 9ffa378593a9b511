import type { Content } from "./write_file.ts";
import type { Artwork, Notice } from "./artwork.ts";
import type { SaveOptions } from "./pictures.ts";
import { encodePlot } from "./plotter/svg.ts";
import { compose } from "./vector/compose.ts";
import { encodePdf } from "./vector/pdf.ts";
import { encodeSvg } from "./vector/svg.ts";

/** Encodes what was painted as SVG or PDF. */
export function encodeVectors(format: "svg" | "pdf", artwork: Artwork, options: SaveOptions, notice: Notice): Content {
  const { plotter, cropMarks, metadata = {} } = options;
  if (plotter) return encodePlot(artwork, metadata, notice);
  return (format === "svg" ? encodeSvg : encodePdf)({ ...compose(artwork, notice), cropMarks }, metadata);
}

import type { Content } from "./write_file.ts";
import type { Artwork, Notice } from "./artwork.ts";
import type { SaveOptions } from "./pictures.ts";
import { compose } from "./vector/compose.ts";
import { encodePdf } from "./vector/pdf.ts";
import { encodeSvg } from "./vector/svg.ts";

/** Encodes what was painted as SVG or PDF. */
export async function encodeVectors(
  format: "svg" | "pdf",
  artwork: Artwork,
  options: SaveOptions,
  notice: Notice,
): Promise<Content> {
  const { cropMarks, metadata = {} } = options;
  if (artwork.occlusions.length) {
    const { occlusionsAsClips }: typeof import("./vector/occlusion.ts") = await import(
      "./vector/occlusion.ts" as string
    );
    artwork = occlusionsAsClips(artwork);
  }
  return (format === "svg" ? encodeSvg : encodePdf)({ ...compose(artwork, notice), cropMarks }, metadata);
}

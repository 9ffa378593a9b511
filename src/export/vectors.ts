import { writeFileSafely } from "./write_file.ts";
import type { Artwork, Notice } from "./artwork.ts";
import { outputFormat } from "./formats.ts";
import type { SaveOptions } from "./pictures.ts";
import { encodePlot } from "./plotter/svg.ts";
import { compose } from "./vector/compose.ts";
import { encodePdf } from "./vector/pdf.ts";
import { encodeSvg } from "./vector/svg.ts";

/** Saves what was painted as SVG or PDF, by the path's extension. */
export async function saveVectors(path: string, artwork: Artwork, options: SaveOptions, notice: Notice): Promise<void> {
  const { plotter, metadata = {} } = options;
  const encode = outputFormat(path, ["vectors"]).name === "svg" ? encodeSvg : encodePdf;
  const content = plotter ? encodePlot(artwork, metadata, notice) : encode(compose(artwork, notice), metadata);
  await writeFileSafely(path, content);
}

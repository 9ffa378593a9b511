// Plots for pen plotters, in three formats.
import type { Artwork, Notice } from "../artwork.ts";
import { inBlocks } from "../bytes.ts";
import type { Metadata } from "../metadata.ts";
import { MILLIMETRES, svgDocument } from "../svg_document.ts";
import type { Content } from "../write_file.ts";
import { gcodeLines } from "./gcode.ts";
import { hpglLines } from "./hpgl.ts";
import { MachineAxes } from "./machine.ts";
import type { PlotOptions } from "./options.ts";
import { planPlot } from "./plan.ts";
import { svgLayers } from "./svg.ts";

/** Encodes the lines of a picture for a plotter. They are cut and ordered first, and written as they are asked for. */
export async function encodePlot(
  format: string,
  artwork: Artwork,
  options: PlotOptions & { metadata?: Metadata },
  notice: Notice,
): Promise<Content> {
  const { metadata = {} } = options;
  const axes = new MachineAxes(artwork, format === "svg" ? { origin: "upper-left" } : options);
  const plot = await planPlot(artwork, options, axes.home, notice);
  if (format === "gcode") return stream(gcodeLines(plot, axes, options, metadata));
  if (format === "hpgl") return stream(hpglLines(plot, axes, options));
  return stream(svgDocument(artwork, MILLIMETRES, metadata, svgLayers(plot)));
}

async function* stream(lines: Iterable<string>): AsyncGenerator<Uint8Array> {
  yield* inBlocks(lines);
}

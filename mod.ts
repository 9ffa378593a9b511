/**
 * nibhost: a scriptable host for pen input. It runs brushes, mappings and gestures on recorded or scripted input, and
 * paints with WebAssembly SIMD or WebGPU.
 *
 * ```ts
 * import { createHost } from "nibhost";
 *
 * await using host = await createHost({ width: 200, height: 100 });
 * host.pen().down(20, 50, { pressure: 0.1 }).lineTo(180, 50, { pressure: 1 }).up();
 * const image = await host.grab();
 * console.log(image.pixel(170, 50)); // [255, 0, 0, 255]
 * ```
 *
 * @module
 */
import { createRegistry } from "./src/create.ts";
import type { FileSource } from "./src/environment/sources.ts";
import type { Trace } from "./src/input/types.ts";
import type { Pixels } from "./src/render/image.ts";
import { writeFileSafely } from "./src/export/write_file.ts";
import type { FilmOptions } from "./src/export/films.ts";
import { encodeFilm } from "./src/runtime/films.ts";
import { type FilteredTrace, type FilterTraceOptions, runFilters } from "./src/runtime/filter_trace.ts";
import { readRecording, type RecordingOptions, writeRecording } from "./src/runtime/recordings.ts";

export * from "./src/plugins/mod.ts";
export * from "./src/runtime/mod.ts";
export * from "./src/live/mod.ts";
export * from "./src/drawing/mod.ts";
export * from "./src/drawing/scripts/mod.ts";
export { createHost, createRegistry } from "./src/create.ts";
export type { Context2D } from "./src/environment/mod.ts";
export type { FileSource } from "./src/environment/sources.ts";
export type { Fit } from "./src/input/fit.ts";
export type { Stage } from "./src/input/stage.ts";
export type { VirtualFinger } from "./src/input/virtual_finger.ts";
export type { PenOptions, VirtualPen } from "./src/input/virtual_pen.ts";
export type { MoveOptions, PathPoint, PointerOptions, VirtualPointer } from "./src/input/virtual_pointer.ts";
export type { PluginSource } from "./src/plugins/discover.ts";
export { type Culprit, PluginError } from "./src/plugins/errors.ts";
export type { Answer, Factory, ManifestEntry, Registry } from "./src/plugins/registry.ts";
export type { Metadata } from "./src/export/metadata.ts";
export type { SaveOptions } from "./src/export/pictures.ts";
export type { PrintOptions, RenderingIntent } from "./src/export/print_options.ts";
export type { PlotOptions } from "./src/export/plotter/options.ts";
export { Image, type Pixels } from "./src/render/image.ts";
export type { Layer, LayerStyle } from "./src/render/layer.ts";
export type { ClipShape } from "./src/render/tiles/clip.ts";
export type { Backend } from "./src/render/raster.ts";
export * from "./src/runtime/facts.ts";
export type { FilteredTrace, FilterTraceOptions } from "./src/runtime/filter_trace.ts";
export type { FilmOptions } from "./src/export/films.ts";
export type { EncodeFormat } from "./src/runtime/saving.ts";
export type { PlayOptions, TimeLapseOptions } from "./src/runtime/playback.ts";
export type { RecordingOptions } from "./src/runtime/recordings.ts";

/** Reads a recording from a path, a URL, a `Blob` or bytes. Its format is told from its content. */
export async function readTrace(source: FileSource, options?: RecordingOptions): Promise<Trace> {
  return await readRecording(await createRegistry(), source, options);
}

/** Writes a recording, in the format that the extension names. */
export async function writeTrace(path: string | URL, trace: Trace, options?: RecordingOptions): Promise<void> {
  await writeRecording(await createRegistry(), path, trace, options);
}

/** Puts a recording through filters, without painting it. `repair` runs only if it is listed. */
export async function filterTrace(trace: Trace, options: FilterTraceOptions): Promise<FilteredTrace> {
  return await runFilters(await createRegistry(options), trace, options);
}

/** Saves frames as a GIF, or through ffmpeg as MP4 or WebM, by the extension. Nothing is written unless all are. */
export async function writeFilm(
  path: string,
  frames: Iterable<Pixels> | AsyncIterable<Pixels>,
  options?: FilmOptions,
): Promise<void> {
  await writeFileSafely(path, await encodeFilm(path, frames, options));
}

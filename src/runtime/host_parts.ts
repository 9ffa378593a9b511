import type { Inset, Occlusion } from "../export/artwork.ts";
import type { Registry } from "../plugins/registry.ts";
import { type Color, toColor } from "../render/color.ts";
import { Raster } from "../render/raster.ts";
import { Dispatcher } from "./dispatch/dispatcher.ts";
import { checkHostOptions, type HostOptions } from "./host_options.ts";
import { attachPainter } from "./painter/attach.ts";
import type { KeptStrokes } from "./painter/kept_strokes.ts";
import { Painter } from "./painter/painter.ts";
import { StrokeList } from "./painter/stroke_list.ts";
import { Toolbox } from "./painter/toolbox.ts";
import { PendingCalls } from "./pending_calls.ts";
import { Pipeline } from "./pipeline.ts";
import { Reporter } from "./reporter.ts";
import { parseBleed } from "./size.ts";

/** A picture or a 2D drawing among the strokes, kept for vector output. */
export interface KeptInset extends Inset {
  /** How many strokes came before it. Those can no longer be undone, so the count stays true. */
  readonly after: number;
}

/**
 * What a host is made of. Input goes from the pipeline to the dispatcher, the painter and the raster, in that order.
 */
export interface HostParts {
  readonly registry: Registry;
  readonly reporter: Reporter;
  readonly pendingCalls: PendingCalls;
  readonly pipeline: Pipeline;
  readonly dispatcher: Dispatcher;
  readonly painter: Painter;
  readonly raster: Raster;
  /** In canvas pixels. */
  readonly bleed: number;
  /** Present if marks are kept. */
  readonly insets: KeptInset[] | undefined;
  /** Empty unless marks are kept. */
  readonly occlusions: Occlusion[];
  background: Color;
}

/** Builds a host's parts, on a registry that already has the user's plugins. */
export async function createHostParts(registry: Registry, options: HostOptions): Promise<HostParts> {
  checkHostOptions(options);
  const { width = 500, height = 500, scale = 1, backend = "cpu", history = 96, filters = [], seed, threads } = options;
  const background = toColor(options.background ?? "white");
  const bleed = parseBleed(options.bleed ?? 0);
  await Promise.all([registry.load("brush", "auto"), registry.load("mapping")]);

  const reporter = new Reporter(options.onError, options.onNotice);
  reporter.noticeColor(options.background);
  const dispatcher = new Dispatcher(registry, reporter, width, height);
  const pipeline = new Pipeline(dispatcher, { registry, reporter, repair: !options.raw, seed, width, height });
  await pipeline.setFilters(filters);
  const kept = options.vectors ? await createKeptStrokes() : undefined;
  const raster = await Raster.create({
    width,
    height,
    scale,
    bleed,
    backend,
    threads,
    historyBytes: history * 2 ** 20,
    tileMemory: options.tileMemory,
  });
  const strokes = new StrokeList(raster.history, reporter, kept);
  const painter = new Painter(raster, strokes, reporter, seed, new Toolbox(registry));
  attachPainter(pipeline, painter);
  const insets = options.vectors ? [] : undefined;
  const pendingCalls = new PendingCalls();
  return {
    registry,
    reporter,
    pendingCalls,
    pipeline,
    dispatcher,
    painter,
    raster,
    bleed,
    insets,
    occlusions: [],
    background,
  };
}

async function createKeptStrokes(): Promise<KeptStrokes> {
  const { KeptStrokes }: typeof import("./painter/kept_strokes.ts") = await import(
    "./painter/kept_strokes.ts" as string
  );
  return new KeptStrokes();
}

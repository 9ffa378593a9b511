import { gatherPlugins, userPluginPaths } from "../plugins/discover.ts";
import type { Registry } from "../plugins/registry.ts";
import { type Color, toColor } from "../render/color.ts";
import { Raster } from "../render/raster.ts";
import { attachPainter } from "./canvas.ts";
import { Dispatcher } from "./dispatch/dispatcher.ts";
import { checkHostOptions, type HostOptions } from "./host_options.ts";
import type { KeptInset } from "./insets.ts";
import { Painter } from "./painter/painter.ts";
import { Toolbox } from "./painter/toolbox.ts";
import { Pipeline } from "./pipeline.ts";
import { Reporter } from "./reporter.ts";
import { Unawaited } from "./unawaited.ts";

/** What a host is made of, from input to pixels. */
export interface HostParts {
  readonly unawaited: Unawaited;
  readonly registry: Registry;
  readonly pipeline: Pipeline;
  readonly dispatcher: Dispatcher;
  readonly painter: Painter;
  readonly raster: Raster;
  /** The pictures and 2D drawing among the strokes, if marks are kept. */
  readonly insets: KeptInset[] | undefined;
  background: Color;
}

/** Adds a user's plugins to a registry: those that are discovered, then those that are named. */
export async function addPlugins(
  registry: Registry,
  { plugins = [], discover = true }: Pick<HostOptions, "plugins" | "discover">,
): Promise<Registry> {
  for (const plugin of await gatherPlugins([discover ? userPluginPaths() : [], plugins])) registry.add(plugin);
  return registry;
}

/** Builds a host's parts on a registry that has its users' plugins. */
export async function assemble(registry: Registry, options: HostOptions): Promise<HostParts> {
  checkHostOptions(options);
  const { width = 500, height = 500, scale = 1, backend = "cpu", history = 96, filters = [], seed, threads } = options;
  const background = toColor(options.background ?? "white");
  await Promise.all([registry.load("brush", "auto"), registry.load("mapping")]);

  const reporter = new Reporter(options.onError, options.onNotice);
  const dispatcher = new Dispatcher(registry, reporter, width, height);
  const repair = !options.raw;
  const pipeline = await Pipeline.create(dispatcher, { registry, reporter, filters, repair, seed, width, height });
  const raster = await Raster.create({ width, height, scale, backend, threads, historyBytes: history * 2 ** 20 });
  const painter = new Painter(raster, new Toolbox(registry), reporter, seed, options.vectors ?? false);
  attachPainter(dispatcher, painter);
  const insets = options.vectors ? [] : undefined;
  return { registry, pipeline, dispatcher, painter, raster, insets, background, unawaited: new Unawaited() };
}

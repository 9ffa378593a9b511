import type { Context2D } from "../environment/mod.ts";
import { type FileSource, isFileSource, pathOf } from "../environment/sources.ts";
import { InputError, show } from "../input/errors.ts";
import { Stage } from "../input/stage.ts";
import { Timeline } from "../input/timeline.ts";
import type { Input, PenInput, Trace } from "../input/types.ts";
import type { ParamsFor, PluginRef } from "../plugins/bundled.ts";
import type { PluginError } from "../plugins/errors.ts";
import type { MapFunction } from "../plugins/kinds/mapping.ts";
import type { Seed } from "../plugins/random.ts";
import type { Registry } from "../plugins/registry.ts";
import { type Color, type ColorLike, toColor } from "../render/color.ts";
import type { SaveOptions } from "../export/pictures.ts";
import { backgrounds, type Image, type Pixels } from "../render/image.ts";
import type { Layer, LayerStyle } from "../render/layer.ts";
import type { ChangeTracker } from "../render/tiles/changes.ts";
import { Clip, type ClipShape } from "../render/tiles/clip.ts";
import type { Rect } from "../render/tiles/grid.ts";
import type { EventFilter } from "./dispatch/events.ts";
import type { Target } from "./dispatch/target.ts";
import type { Finding } from "./filter_chain.ts";
import type { HostParts } from "./host_parts.ts";
import { layPixels, laySketch } from "./insets.ts";
import type { KeptStroke } from "./painter/painter.ts";
import { readImage } from "./pictures.ts";
import { playback, type PlayOptions, timeLapse, type TimeLapseOptions } from "./playback.ts";
import { encodeCanvas, type EncodeFormat, saveCanvas } from "./saving.ts";

const partsByHost = new WeakMap<Host, HostParts>();

/** The inside of a host, for the rest of nibhost. */
export function partsOf(host: Host): HostParts {
  const parts = partsByHost.get(host);
  if (!parts) throw new InputError("This host has been disposed of; make another with createHost()");
  return parts;
}

/** A canvas, the plugins that paint on it, and the way that input takes to them. Make one with `createHost`. */
export class Host extends Stage implements AsyncDisposable {
  /** Canvas pixels. */
  readonly width: number;
  /** Canvas pixels. */
  readonly height: number;
  /** Output pixels to a canvas pixel. */
  readonly scale: number;
  /** What paints. */
  readonly backend: "cpu" | "webgpu";
  /** The seed, if one was given. */
  readonly seed: Seed | undefined;
  /** Finds plugins by key. */
  readonly registry: Registry;
  /** The top of the tree of targets. */
  readonly root: Target;
  /** The target that paints: the root's lowest child. */
  readonly canvas: Target;
  /** The different things that plugins and handlers have thrown. Each ended a stroke or a gesture, and no more. */
  readonly errors: readonly PluginError[];
  /** How often each fault was mended, and whatever else the filters counted. */
  readonly repairs: Readonly<Record<string, number>>;
  /** When those were, up to ten thousand. */
  readonly findings: readonly Finding[];

  /** @ignore */
  constructor(parts: HostParts) {
    const { dispatcher, raster, pipeline, painter } = parts;
    const timeline = new Timeline({
      get now() {
        return pipeline.now;
      },
      deliver: (inputs) => {
        const begins = inputs.some(({ phase }) => phase === "down");
        const remedy = begins && parts.unawaited.remedy(["host.setBrush", "draw.wash"]);
        if (remedy) painter.reporter.notice(`a stroke began before an earlier call had finished; ${remedy}`);
        partsOf(this).pipeline.deliver(inputs);
      },
      advanceTo: (t) => partsOf(this).pipeline.advanceTo(t),
    });
    super(timeline);
    partsByHost.set(this, parts);
    this.width = dispatcher.root.width;
    this.height = dispatcher.root.height;
    this.scale = raster.scale;
    this.backend = raster.gpu ? "webgpu" : "cpu";
    this.seed = painter.seed;
    this.registry = parts.registry;
    this.root = dispatcher.root;
    this.canvas = dispatcher.canvas;
    this.errors = painter.reporter.errors;
    this.repairs = pipeline.filters.counts;
    this.findings = pipeline.filters.findings;
  }

  /** The colour of the next stroke. */
  get color(): Color {
    return partsOf(this).painter.color;
  }

  /** What lies under the paint. */
  get background(): Color {
    return partsOf(this).background;
  }

  /** How many strokes have begun. */
  get strokeCount(): number {
    return partsOf(this).painter.strokes;
  }

  /** Whether queued moves merge into the latest for the handlers; off by default. */
  get compress(): boolean {
    return partsOf(this).pipeline.compress;
  }

  set compress(on: boolean) {
    partsOf(this).pipeline.compress = on;
  }

  /** Whether fingers are on a screen (the default), or on a touchpad, where they make gestures and no ink. */
  get touchDevice(): "screen" | "pad" {
    return partsOf(this).dispatcher.touch;
  }

  set touchDevice(device: "screen" | "pad") {
    partsOf(this).dispatcher.touch = device;
  }

  /** The target that keys and pad buttons go to first; the canvas by default. */
  get focus(): Target {
    return partsOf(this).dispatcher.focus;
  }

  set focus(target: Target) {
    partsOf(this).dispatcher.focus = target;
  }

  /** Chooses the brush for the strokes to come: by its key, its plugin, or the path or URL of its file. */
  async setBrush<const Ref extends PluginRef<"brush"> | URL>(
    brush: Ref,
    params?: ParamsFor<"brush", Ref>,
  ): Promise<void> {
    const ref = brush instanceof URL ? pathOf(brush) ?? brush.href : brush as PluginRef<"brush">;
    if (typeof ref === "string") await partsOf(this).unawaited.track("host.setBrush", this.registry.load("brush", ref));
    this.#beforeChange().painter.toolbox.choose(ref, params);
  }

  /**
   * Drives a channel from the pen, for the strokes to come.
   *
   * @param channel `width`, `alpha`, `hue`, `saturation`, `value`, or a param of the brush that has a range.
   * @param mapping A key, which a curve may follow (`"pressure@0:0,.5:.2,1:1"`), a plugin, or a function.
   */
  async map<const Ref extends PluginRef<"mapping"> | MapFunction>(
    channel: string,
    mapping: Ref,
    params?: ParamsFor<"mapping", Ref>,
  ): Promise<void> {
    this.#beforeChange().painter.toolbox.map(channel, mapping, params);
    await Promise.resolve();
  }

  /** Sets the colour of the strokes to come. */
  setColor(color: ColorLike): void {
    this.#beforeChange().painter.color = toColor(color);
  }

  /** Sets what lies under the paint. */
  setBackground(color: ColorLike): void {
    const parts = partsOf(this);
    parts.background = toColor(color);
    parts.raster.tiles.changes.noteAll();
  }

  /** The layers, from the bottom up. */
  get layers(): readonly Layer[] {
    return [...partsOf(this).raster.layers];
  }

  /** Sends the strokes to come to a layer, which is made on top if there is none of that name, and sets its style. */
  setLayer(name: string, style?: LayerStyle): void {
    const { painter, raster } = this.#beforeChange();
    painter.layer = raster.layer(name, style);
  }

  /** Keeps the strokes to come inside a shape; with `null`, lets them go anywhere again. */
  setClip(shape: ClipShape | null): void {
    this.#beforeChange().painter.clip = shape ? new Clip(shape, this.scale) : undefined;
  }

  /** Lays pixels on the current layer, within the clip. `x` and `y` are output pixels. It cannot be undone. */
  drawImage(picture: Pixels, { x = 0, y = 0, ...style }: LayerStyle & { x?: number; y?: number } = {}): void {
    layPixels(this.#beforeChange(), { pixels: picture, x, y }, style);
  }

  /**
   * Draws text and flat shapes with a 2D context, in canvas pixels. They go on a clear sheet, which is then laid on the
   * current layer, within the clip. It cannot be undone.
   */
  async draw2d(draw: (context: Context2D) => unknown, style: LayerStyle = {}): Promise<void> {
    await partsOf(this).unawaited.track("host.draw2d", laySketch(() => this.#beforeChange(), draw, style));
  }

  /** Queues an input. The queue is delivered in order when the running code yields, or at a flush. */
  post(input: Input): void {
    partsOf(this).pipeline.post(input);
  }

  /** Plays a recording from the present moment, as fast as it can be painted. What it leaves down is lifted. */
  async play(recording: Trace | readonly Input[], options: PlayOptions = {}): Promise<void> {
    await playback(partsOf(this), this.#toTrace(recording), options).next();
  }

  /** Plays a recording, and gives pictures of it at even steps. Hovering and long waits are cut short. */
  timeLapse(recording: Trace | readonly Input[], options: TimeLapseOptions): AsyncGenerator<Image> {
    return timeLapse(partsOf(this), this.#toTrace(recording), options);
  }

  /** Adds a handler for pens that come into range (`enter`) or leave it, and gives its remover. */
  onProximity(handler: (input: PenInput) => unknown): () => void {
    return partsOf(this).dispatcher.watchProximity(handler);
  }

  /** Installs a filter that sees every event before the targets' own do. Gives its remover. */
  installEventFilter(filter: EventFilter): () => void {
    const { courier } = partsOf(this).dispatcher;
    courier.filters = [filter, ...courier.filters];
    return () => void (courier.filters = courier.filters.filter((other) => other !== filter));
  }

  /** Whether there is a stroke to undo. */
  get canUndo(): boolean {
    return partsOf(this).raster.history.canUndo;
  }

  /** Whether there is a stroke to redo. */
  get canRedo(): boolean {
    return partsOf(this).raster.history.canRedo;
  }

  /** Takes away the latest stroke, and says whether there was one. Strokes in progress end first. */
  undo(): boolean {
    return this.#beforeChange().painter.travel("undo");
  }

  /** Puts back the stroke that was undone last, and says whether there was one. */
  redo(): boolean {
    return this.#beforeChange().painter.travel("redo");
  }

  /** Removes all paint. This cannot be undone. */
  clear(): void {
    const { painter, raster, insets } = this.#beforeChange();
    painter.reset();
    insets?.splice(0);
    raster.clear();
  }

  /** Starts again from a picture. A file is scaled to fit the canvas; pixels go on the output's as they are. */
  async open(picture: FileSource | Pixels): Promise<void> {
    const pixels = isFileSource(picture) ? await readImage(picture, partsOf(this).raster.grid) : picture;
    this.clear();
    layPixels(partsOf(this), { pixels, x: 0, y: 0 }, {}, { layer: 0, clip: undefined });
  }

  /** Delivers what is queued or held back, and paints every mark. A stroke in progress stays open. */
  async flush(): Promise<void> {
    const { pipeline, raster } = partsOf(this);
    pipeline.release();
    await raster.flush();
  }

  /** The picture, over its background, at the output's resolution. */
  async grab(): Promise<Image> {
    await this.flush();
    const image = partsOf(this).raster.reader.read(this.background);
    backgrounds.set(image, this.background);
    return image;
  }

  /** Paints every mark so far. Unlike `flush` it leaves filters alone, so a display can call it in mid-stroke. */
  async paint(): Promise<void> {
    await partsOf(this).raster.flush();
  }

  /**
   * Some output pixels as they are now; by default all of them, over the host's background. With `webgpu`, await `paint`
   * first, or the CPU paints the marks that are waiting.
   */
  readPixels(area?: Rect, background: ColorLike = this.background): Image {
    const { raster } = partsOf(this);
    return raster.reader.read(toColor(background), area && raster.grid.checkArea(area));
  }

  /**
   * Follows which output pixels change, so that a display can read only those.
   *
   * @param onChange Is called at the first change after each `take`, once the running code yields.
   */
  trackChanges(onChange?: () => void): ChangeTracker {
    return partsOf(this).raster.tiles.changes.track(onChange);
  }

  /** When the next timer of a filter or a gesture is due on the host's clock, or Infinity. */
  get nextTimer(): number {
    return partsOf(this).pipeline.nextDue;
  }

  /** Lets the clock run on to a time, and runs the timers that are due by then. It never goes back. */
  advanceTo(t: number): void {
    if (!Number.isFinite(t)) throw new InputError(`advanceTo() takes a time in milliseconds, not ${show(t)}`);
    partsOf(this).pipeline.advanceTo(t);
  }

  /** The marks of every stroke that shows. They are kept only under the option `vectors`. */
  marks(): readonly KeptStroke[] {
    const { kept } = this.#beforeChange().painter;
    if (!kept) throw new InputError("This host keeps no marks; make it with { vectors: true }");
    return kept;
  }

  /**
   * Saves the picture by the path's extension: as PNG, JPEG or WebP, or under the option `vectors` as SVG or PDF. A
   * failure leaves the old file as it was.
   */
  async save(path: string, options: SaveOptions = {}): Promise<void> {
    await this.flush();
    await saveCanvas(partsOf(this), path, options);
  }

  /** The bytes of the file that `save` would write in a format. This works in a page too. */
  async encode(format: EncodeFormat = "png", options: SaveOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    await this.flush();
    return await encodeCanvas(partsOf(this), format, options);
  }

  /** Ends its strokes, and frees its pixels, threads and GPU device. */
  dispose(): void {
    const parts = partsByHost.get(this);
    if (!parts) return;
    parts.pipeline.discard();
    parts.pipeline.release();
    parts.painter.endAll();
    partsByHost.delete(this);
    parts.raster.dispose();
  }

  /** As `dispose`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return Promise.try(() => this.dispose());
  }

  #toTrace(recording: Trace | readonly Input[]): Trace {
    if (typeof recording !== "object" || recording instanceof Promise) {
      throw new InputError(
        'A recording is a trace or a list of inputs; for a file, pass what "await readTrace(path)" gives',
      );
    }
    return "inputs" in recording ? recording : { width: this.width, height: this.height, inputs: [...recording] };
  }

  /** Input that a filter holds back came before a change of brush or colour, and must be painted before it. */
  #beforeChange(): HostParts {
    const parts = partsOf(this);
    if (!parts.pipeline.busy) parts.pipeline.release();
    return parts;
  }
}

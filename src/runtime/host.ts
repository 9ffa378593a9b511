import type { Context2D } from "../environment/mod.ts";
import { type FileSource, isFileSource, pathOf } from "../environment/sources.ts";
import { toTrace } from "../input/check.ts";
import { InputError, show } from "../input/errors.ts";
import { Stage } from "../input/stage.ts";
import { Timeline } from "../input/timeline.ts";
import type { Input, PenInput, Trace } from "../input/types.ts";
import type { ParamsFor, PluginRef } from "../plugins/bundled.ts";
import type { PluginError } from "../plugins/errors.ts";
import type { MapFunction } from "../plugins/kinds/mapping.ts";
import type { KeyWithParams } from "../plugins/kinds/preset.ts";
import type { Seed } from "../plugins/random.ts";
import type { Registry } from "../plugins/registry.ts";
import { type Color, type ColorLike, toColor } from "../render/color.ts";
import type { SaveOptions } from "../export/pictures.ts";
import { backgrounds, type Image, type Pixels } from "../render/image.ts";
import type { Layer, LayerStyle } from "../render/layer.ts";
import type { ChangeTracker } from "../render/tiles/changes.ts";
import type { ClipShape } from "../render/tiles/clip.ts";
import type { Rect } from "../render/tiles/grid.ts";
import type { TilePixels } from "../render/tiles/tile_pixels.ts";
import { checkObjects, checkOptions, checkPixels, checkType } from "./arguments.ts";
import { ContactLog } from "./contact_log.ts";
import type { EventFilter, Target } from "./dispatch/target.ts";
import type { FilterChoice, Finding } from "./filter_chain.ts";
import type { HostGpu } from "./host_gpu.ts";
import { checkSeed } from "./host_options.ts";
import type { HostParts } from "./host_parts.ts";
import { paint2d, paintPixels } from "./insets.ts";
import { occlude } from "./occlusion.ts";
import { colorAfterChoosing, toToolColor } from "./painter/preset_tools.ts";
import type { KeptStroke, PaintedStroke } from "./painter/stroke.ts";
import type { StrokeEvent } from "./painter/stroke_list.ts";
import type { BrushInfo } from "./painter/toolbox.ts";
import { changeTools, clipOf, settingsOf, type ToolChanges, type Tools, type ToolSettings } from "./painter/tools.ts";
import type { PendingCall } from "./pending_calls.ts";
import { playback, type PlayOptions, settleAll, timeLapse, type TimeLapseOptions } from "./playback.ts";
import { checkStrokeNumber, repaintLastStroke, type RepaintOptions } from "./repaint.ts";
import { encodeCanvas, type EncodeFormat, saveCanvas } from "./saving.ts";

/**
 * A canvas, the plugins that paint on it, and the path that input takes to them. Make one with `createHost`.
 *
 * This class is only the public interface. Each method checks its arguments and calls one of the host's parts.
 */
export class Host extends Stage implements AsyncDisposable {
  /** Canvas pixels. */
  readonly width: number;
  /** Canvas pixels. */
  readonly height: number;
  /** Output pixels to a canvas pixel. */
  readonly scale: number;
  /** How far paint goes past each edge, in canvas pixels. Saved files include it. */
  readonly bleed: number;
  /** The back end that paints. */
  readonly backend: "cpu" | "webgpu";
  /** The seed, if one was given. */
  readonly seed: Seed | undefined;
  /** Finds plugins by key. */
  readonly registry: Registry;
  /** The top of the tree of targets. */
  readonly root: Target;
  /** The target that paints: the root's lowest child. */
  readonly canvas: Target;
  /** The different errors that plugins and handlers have thrown. Each ended only its own stroke or gesture. */
  readonly errors: readonly PluginError[];
  /** How often each fault was repaired, and whatever else the filters counted. */
  readonly repairs: Readonly<Record<string, number>>;
  /** Each of those with its time, up to ten thousand. */
  readonly findings: readonly Finding[];
  /** The WebGPU device that it paints with, under the `webgpu` back end. */
  readonly gpu: HostGpu | undefined;
  /** Absent once it has been disposed of. */
  #liveParts: HostParts | undefined;

  /** @ignore */
  constructor(parts: HostParts) {
    const { dispatcher, raster, pipeline, painter } = parts;
    const timeline = new Timeline({
      get now() {
        return pipeline.now;
      },
      deliver: (inputs) => {
        const notice = parts.pendingCalls.earlyStrokeNotice;
        if (notice && inputs.some(({ phase }) => phase === "down")) parts.reporter.notice(notice);
        this.#parts.pipeline.deliver(inputs);
      },
      advanceTo: (t) => this.#parts.pipeline.advanceTo(t),
    });
    super(timeline);
    this.#liveParts = parts;
    this.gpu = raster.gpu?.shared;
    this.width = dispatcher.root.width;
    this.height = dispatcher.root.height;
    this.scale = raster.scale;
    this.bleed = parts.bleed;
    this.backend = raster.gpu ? "webgpu" : "cpu";
    this.seed = painter.seed;
    this.registry = parts.registry;
    this.root = dispatcher.root;
    this.canvas = dispatcher.canvas;
    this.errors = parts.reporter.errors;
    this.repairs = pipeline.tally.counts;
    this.findings = pipeline.tally.findings;
  }

  /** The colour of the next stroke. */
  get color(): Color {
    return this.#parts.painter.tools.color;
  }

  /** What lies under the paint. */
  get background(): Color {
    return this.#parts.background;
  }

  /** Whether it was made without the `repair` filter. */
  get raw(): boolean {
    return !this.#parts.pipeline.filterOptions.repair;
  }

  /** How many strokes have begun. It seeds the next stroke's random numbers, so set it to resume a stored drawing. */
  get strokeCount(): number {
    return this.#parts.painter.strokes.count;
  }

  set strokeCount(count: number) {
    checkStrokeNumber("strokeCount", count);
    this.#beforeChange().painter.strokes.count = count;
  }

  /**
   * While this is set, the random numbers of a stroke come from it alone, and its brush remembers no earlier stroke. So
   * the stroke is the same whatever was painted before. The style `seed` of a script's strokes sets it.
   */
  get strokeSeed(): Seed | undefined {
    return this.#parts.painter.contexts.strokeSeed;
  }

  set strokeSeed(seed: Seed | undefined) {
    if (seed !== undefined) checkSeed(seed);
    this.#beforeChange().painter.contexts.strokeSeed = seed;
  }

  /** Whether later strokes keep their inputs, which `repaintLastStroke` needs; off by default. */
  get keepInputs(): boolean {
    return this.#parts.pipeline.contacts !== undefined;
  }

  set keepInputs(on: boolean) {
    const { pipeline } = this.#beforeChange();
    pipeline.contacts = on ? pipeline.contacts ?? new ContactLog() : undefined;
  }

  /** Whether queued moves merge into the latest for the handlers; off by default. */
  get compress(): boolean {
    return this.#parts.pipeline.compress;
  }

  set compress(on: boolean) {
    this.#parts.pipeline.compress = on;
  }

  /** Whether fingers are on a screen (the default), or on a touchpad, where they make gestures and no ink. */
  get touchDevice(): "screen" | "pad" {
    return this.#parts.dispatcher.touch;
  }

  set touchDevice(device: "screen" | "pad") {
    this.#parts.dispatcher.touch = device;
  }

  /** The target that keys and pad buttons go to first; the canvas by default. */
  get focus(): Target {
    return this.#parts.dispatcher.focus;
  }

  set focus(target: Target) {
    this.#parts.dispatcher.focus = target;
  }

  /** The settings of the next stroke, as a snapshot that `setTools` can restore. */
  get tools(): ToolSettings {
    return settingsOf(this.#parts.painter.tools, this.#parts.raster);
  }

  /**
   * Changes some tool settings at once. If one is refused, none changes. Unlike `setBrush` it loads nothing, so a
   * bundled brush must have been chosen before, or loaded with `registry.load`.
   */
  setTools(changes: ToolChanges): void {
    const { painter, raster } = this.#beforeChange();
    painter.tools = changeTools(painter.tools, changes, raster);
    this.#parts.reporter.noticeColor(changes.color);
  }

  /** The chosen brush, with its params and mappings. */
  get brush(): BrushInfo {
    return this.#parts.painter.tools.toolbox.info;
  }

  /** Chooses the brush for later strokes: by its key, its plugin, or the path or URL of its file. */
  async setBrush<const Ref extends PluginRef<"brush"> | URL>(
    brush: Ref,
    params?: ParamsFor<"brush", Ref>,
  ): Promise<void> {
    const ref = brush instanceof URL ? pathOf(brush) ?? brush.href : brush as PluginRef<"brush">;
    const loading = typeof ref === "string"
      ? this.registry.load("brush", ref)
      : this.registry.loadWrapped("brush", ref);
    if (loading) await this.trackCall({ name: "host.setBrush", beforeStrokes: true }, loading);
    this.#updateTools((tools) => {
      const toolbox = tools.toolbox.withBrush(ref, params ?? undefined);
      return { toolbox, color: colorAfterChoosing(toolbox.preset, tools.color) };
    });
  }

  /**
   * Drives a channel from the pen, for later strokes.
   *
   * @param channel `width`, `alpha`, `hue`, `saturation`, `value`, or a param of the brush that has a range.
   * @param mapping A plugin, a function, or a key, which a curve may follow (`"pressure@0:0,.5:.2,1:1"`). Several keys
   * are multiplied (`"pressure*speed"`).
   */
  async map<const Ref extends PluginRef<"mapping"> | MapFunction>(
    channel: string,
    mapping: Ref,
    params?: ParamsFor<"mapping", Ref>,
  ): Promise<void> {
    checkType("map", channel, "string", 'the name of a channel, such as "width"');
    const choice = { mapping, params: params && { ...params } };
    this.#updateTools(({ toolbox }) => ({ toolbox: toolbox.withMapping(channel, choice) }));
    await Promise.resolve();
  }

  /** Sets the colour of later strokes. */
  setColor(color: ColorLike): void {
    this.#updateTools(() => ({ color: toToolColor(color) }));
    this.#parts.reporter.noticeColor(color);
  }

  /** Sets what lies under the paint. */
  setBackground(color: ColorLike): void {
    const parts = this.#parts;
    parts.background = toColor(color);
    parts.reporter.noticeColor(color);
    parts.raster.tiles.changes.noteAll();
  }

  /** The layers, from the bottom up. */
  get layers(): readonly Layer[] {
    return [...this.#parts.raster.layers];
  }

  /** Sends later strokes to a layer, which is made on top if there is none of that name, and sets its style. */
  setLayer(name: string, style: LayerStyle = {}): void {
    checkOptions("setLayer", style);
    this.#updateTools(() => ({ layer: this.#parts.raster.layer(name, style) }));
  }

  /** Keeps later strokes inside a shape; with `null`, lets them go anywhere again. */
  setClip(shape: ClipShape | null): void {
    this.#updateTools(() => ({ clip: clipOf(shape, this.scale) }));
  }

  /** Lays pixels on the current layer, within the clip. `x` and `y` are output pixels. It cannot be undone. */
  drawImage(picture: Pixels, options: LayerStyle & { x?: number; y?: number } = {}): void {
    checkPixels("drawImage", picture);
    const { x = 0, y = 0, ...style } = checkOptions("drawImage", options);
    paintPixels(this.#beforeChange(), { pixels: picture, x, y }, style);
  }

  /**
   * Draws text and flat shapes with a 2D context, in canvas pixels. They go on a clear sheet, which is then laid on the
   * current layer, within the clip. It cannot be undone.
   */
  async draw2d(draw: (context: Context2D) => unknown, style: LayerStyle = {}): Promise<void> {
    checkType("draw2d", draw, "function", "a function of the 2D context");
    checkOptions("draw2d", style);
    await this.trackCall({ name: "host.draw2d" }, paint2d(() => this.#beforeChange(), draw, style));
  }

  /** The keys of the filters, in the order that they run, with the value of every param. A preset's are not listed. */
  get filters(): readonly KeyWithParams[] {
    return this.#parts.pipeline.filters.map(({ answer, params }) => [answer.culprit.name, { ...params }]);
  }

  /**
   * Hides all that has been painted inside a shape, on every layer and whatever the clip: in the picture, in vectors and
   * in plots. Strokes in progress end first, and wet paint settles. It cannot be undone.
   */
  occlude(shape: ClipShape): void {
    occlude(this.#endStrokes(), shape);
  }

  /** Replaces the filters, and starts each afresh. `repair` is added unless the host is `raw`. */
  async setFilters(filters: readonly FilterChoice[]): Promise<void> {
    if (!Array.isArray(filters)) throw new InputError(`setFilters() takes a list, not ${show(filters)}`);
    await this.trackCall({ name: "host.setFilters", beforeStrokes: true }, this.#parts.pipeline.setFilters(filters));
  }

  /** Queues an input. The queue is delivered in order when the running code yields, or at a flush. */
  post(input: Input): void {
    this.#parts.pipeline.post(input);
  }

  /** Plays a recording from the present moment, as fast as it can be painted. What it leaves down is lifted. */
  async play(recording: Trace | readonly Input[], options: PlayOptions = {}): Promise<void> {
    await playback(this.#parts, toTrace(recording, this), checkOptions("play", options)).next();
  }

  /** Plays a recording, and returns pictures of it at even steps. Hovering and long waits are cut short. */
  timeLapse(recording: Trace | readonly Input[], options: TimeLapseOptions): AsyncGenerator<Image> {
    return timeLapse(this.#parts, toTrace(recording, this), checkOptions("timeLapse", options));
  }

  /** Adds a handler for pens that come into range (`enter`) or leave it, and returns a function that removes it. */
  onProximity(handler: (input: PenInput) => unknown): () => void {
    return this.#parts.dispatcher.watchProximity(handler);
  }

  /** Installs a filter that sees every event before the targets' own do. Returns a function that removes it. */
  installEventFilter(filter: EventFilter): () => void {
    return this.#parts.dispatcher.delivery.installFilter(filter);
  }

  /**
   * Adds a handler for strokes that end or are canceled, undone, redone or repainted, and returns a function that
   * removes it.
   */
  onStroke(handler: (event: StrokeEvent) => unknown): () => void {
    return this.#parts.painter.strokes.listeners.add(handler);
  }

  /**
   * Adds a handler that is called after the option `onError`, with the same errors, and returns a function that removes
   * it.
   */
  onError(handler: (error: PluginError) => unknown): () => void {
    return this.#parts.reporter.errorListeners.add(handler);
  }

  /**
   * Adds a handler that is called after the option `onNotice`, with the same notices, and returns a function that
   * removes it.
   */
  onNotice(handler: (text: string) => unknown): () => void {
    return this.#parts.reporter.noticeListeners.add(handler);
  }

  /** Tells the user something, as one of the host's notices. The same text is given only once. */
  notice(text: string): void {
    this.#parts.reporter.notice(String(text));
  }

  /** Empties `errors`, so that an error is reported again if it happens again. */
  clearErrors(): void {
    this.#parts.reporter.errors.length = 0;
  }

  /** The asynchronous calls that have not finished, oldest first. A script must end with none. */
  get pendingCalls(): readonly PendingCall[] {
    return [...this.#parts.pendingCalls.calls];
  }

  /** Lists a call of your own in `pendingCalls` until its promise settles, so that a missing `await` is reported. */
  trackCall<T>(call: PendingCall, promise: Promise<T>): Promise<T> {
    return this.#parts.pendingCalls.track(call, promise);
  }

  /** The latest stroke that is not undone or canceled. One of a finger counts only if it has painted. */
  get lastStroke(): PaintedStroke | undefined {
    return this.#parts.painter.strokes.last;
  }

  /**
   * Paints the last stroke again in its place, from its own inputs and with its own settings and random numbers, apart
   * from those that `options` gives. The inputs go through the present filters, and plugins are looked up again. The
   * host's tools, undo and redo stay as they are. If a plugin throws, so does this, once the stroke is over.
   *
   * @returns Whether it could: the stroke needs its inputs (see `keepInputs`), must have ended, and must not be final.
   */
  repaintLastStroke(options: RepaintOptions = {}): boolean {
    return repaintLastStroke(this.#beforeChange(), checkOptions("repaintLastStroke", options));
  }

  /** Identifies the step that `undo` would take away, or is 0. Compare it with an earlier value to detect changes. */
  get undoStep(): number {
    return this.#parts.raster.history.latest;
  }

  /** Whether there is a stroke to undo. */
  get canUndo(): boolean {
    return this.#parts.raster.history.canUndo;
  }

  /** Whether there is a stroke to redo. */
  get canRedo(): boolean {
    return this.#parts.raster.history.canRedo;
  }

  /** Takes away the latest stroke, and returns whether there was one. Strokes in progress end first. */
  undo(): boolean {
    return this.#endStrokes().painter.step("undo");
  }

  /** Puts back the stroke that was undone last, and returns whether there was one. */
  redo(): boolean {
    return this.#endStrokes().painter.step("redo");
  }

  /** Makes all that is painted final, and frees the memory that undo held. Strokes in progress end first. */
  clearHistory(): void {
    this.#endStrokes().raster.history.forget();
  }

  /** Removes all paint. This cannot be undone. */
  clear(): void {
    this.#parts.raster.clearIfFailed();
    const { painter, raster, insets, occlusions } = this.#endStrokes();
    painter.clear();
    insets?.splice(0);
    occlusions.splice(0);
    raster.clear();
  }

  /**
   * Starts again from a picture. A file is scaled to fit the canvas; pixels go on the output's as they are. The layers
   * of an OpenRaster or PSD file take the place of the host's.
   */
  async open(picture: FileSource | Pixels): Promise<void> {
    if (isFileSource(picture)) {
      const { openPicture }: typeof import("./opening.ts") = await import("./opening.ts" as string);
      return await openPicture(picture, () => this.#parts, () => this.clear());
    }
    const pixels = checkPixels("open", picture);
    this.clear();
    paintPixels(this.#parts, { pixels, x: 0, y: 0 }, {}, { layer: 0, clip: undefined });
  }

  /** Delivers what is queued or held back, and paints every mark. A stroke in progress stays open. */
  async flush(): Promise<void> {
    const { pipeline, raster } = this.#parts;
    pipeline.release();
    await raster.flush();
  }

  /**
   * Flushes, and runs each brush's `settle` to its end, so that wet paint has dried. The host's clock does not move,
   * and a stroke in progress stays open.
   */
  async settle(): Promise<void> {
    await settleAll(this.#parts);
  }

  /** The picture as it is now, with the tails of open strokes, over its background, at the output's resolution. */
  async grab(): Promise<Image> {
    await this.flush();
    const image = this.#parts.painter.tails.reader.read(this.background);
    backgrounds.set(image, this.background);
    return image;
  }

  /**
   * Paints every mark so far, for a display. Unlike `flush` it leaves filters alone, so it can be called in mid-stroke,
   * and it always paints on the CPU, so it never waits for a GPU.
   */
  async paint(): Promise<void> {
    this.#parts.raster.paintForDisplay();
    await Promise.resolve();
  }

  /**
   * Some output pixels as they are now; by default all of them, over the host's background. Marks that are waiting
   * are painted first, on the CPU.
   */
  readPixels(area?: Rect, background: ColorLike = this.background): Image {
    const { raster, painter } = this.#parts;
    return painter.tails.reader.read(toColor(background), area ? raster.grid.checkArea(area) : undefined);
  }

  /**
   * The exact pixels of the tiles under some areas, in every layer; by default, of every tile that has paint. With
   * `trackChanges` and `writeTiles`, a program can store a drawing as it changes, and restore it without its brushes.
   */
  readTiles(areas?: readonly Rect[]): TilePixels[] {
    return this.#parts.raster.readTiles(areas && checkObjects("readTiles", areas, "a list of areas"));
  }

  /**
   * Puts back tiles that `readTiles` gave. Strokes in progress end first. With `undoable` this is one undo step; otherwise
   * nothing painted so far can be undone after. SVG and PDF do not show these pixels.
   */
  writeTiles(tiles: readonly TilePixels[], options: { undoable?: boolean } = {}): void {
    checkObjects("writeTiles", tiles, "a list of the tiles that readTiles gives");
    const { undoable = false } = checkOptions("writeTiles", options);
    this.#endStrokes().raster.writeTiles(tiles, undoable);
  }

  /**
   * Follows which output pixels change, so that a display can read only those.
   *
   * @param onChange Is called at the first change after each `take`, once the running code yields.
   */
  trackChanges(onChange?: () => void): ChangeTracker {
    return this.#parts.raster.tiles.changes.track(onChange);
  }

  /** When the next timer of a filter, a gesture or a brush is due on the host's clock, or Infinity. */
  get nextTimer(): number {
    return this.#parts.pipeline.nextDue;
  }

  /** Lets the clock run on to a time, and runs the timers that are due by then. It never goes back. */
  advanceTo(t: number): void {
    if (!Number.isFinite(t)) throw new InputError(`advanceTo() takes a time in milliseconds, not ${show(t)}`);
    this.#parts.pipeline.advanceTo(t);
  }

  /** The marks of every stroke that shows. They are kept only under the option `vectors`. */
  marks(): readonly KeptStroke[] {
    const { kept } = this.#beforeChange().painter.strokes;
    if (!kept) throw new InputError("This host keeps no marks; make it with { vectors: true }");
    return kept.unpacked();
  }

  /**
   * Saves the picture by the path's extension: as PNG, JPEG, WebP, TIFF, OpenRaster or PSD, or under the option `vectors` as SVG, PDF or a plot.
   * Paint that is still moving settles first. A failure leaves the old file as it was.
   */
  async save(path: string, options: SaveOptions = {}): Promise<void> {
    checkType("save", path, "string", "the path of a file");
    await this.settle();
    await saveCanvas(this.#parts, path, checkOptions("save", options));
  }

  /** The bytes of the file that `save` would write in a format. This works in a page too. */
  async encode(format: EncodeFormat = "png", options: SaveOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    await this.settle();
    return await encodeCanvas(this.#parts, format, checkOptions("encode", options));
  }

  /** Whether it has been disposed of, after which its other members throw. */
  get disposed(): boolean {
    return !this.#liveParts;
  }

  /** Ends its strokes, and frees its pixels, threads and GPU device. */
  dispose(): void {
    const parts = this.#liveParts;
    if (!parts) return;
    parts.raster.clearIfFailed();
    try {
      parts.pipeline.discard();
      parts.pipeline.release();
      parts.painter.endAll();
    } finally {
      this.#liveParts = undefined;
      parts.raster.dispose();
    }
  }

  /** As `dispose`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return Promise.try(() => this.dispose());
  }

  get #parts(): HostParts {
    if (!this.#liveParts) throw new InputError("This host has been disposed of; make another with createHost()");
    return this.#liveParts;
  }

  /** Paints the input that filters hold back, which came before the change that the caller is about to make. */
  #beforeChange(): HostParts {
    const parts = this.#parts;
    if (!parts.pipeline.busy) parts.pipeline.release();
    return parts;
  }

  #endStrokes(): HostParts {
    const parts = this.#beforeChange();
    parts.painter.endAll();
    return parts;
  }

  #updateTools(change: (tools: Tools) => Partial<Tools>): void {
    const { painter } = this.#beforeChange();
    painter.tools = { ...painter.tools, ...change(painter.tools) };
  }
}

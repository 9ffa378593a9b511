import { environment } from "../environment/mod.ts";
import { BlockEditor } from "./blocks/editor.ts";
import { Engine } from "./cpu/engine.ts";
import type { Heap } from "./cpu/heap.ts";
import { RenderError } from "./errors.ts";
import type { Pixels } from "./image.ts";
import { checkLayerStyle, type Layer, type LayerStyle, MAX_LAYERS } from "./layer.ts";
import { modeCode } from "./modes.ts";
import { Overlay } from "./overlay.ts";
import { Packer, type PackerTarget, type StrokeOptions } from "./packer.ts";
import { PixelReader } from "./reader.ts";
import { Binner } from "./tiles/binner.ts";
import type { Clip } from "./tiles/clip.ts";
import { importTile } from "./tiles/convert.ts";
import { Grid, type Rect } from "./tiles/grid.ts";
import { History } from "./tiles/history.ts";
import { DEFAULT_TILE_MEMORY, TileMemory } from "./tiles/memory.ts";
import { clearInside } from "./tiles/occlude.ts";
import { MarkQueue } from "./tiles/queue.ts";
import { TileStore } from "./tiles/store.ts";
import { TextureCache } from "./tiles/textures.ts";
import { indexOfTile, type TilePixels } from "./tiles/tile_pixels.ts";
import type { GpuPainter } from "./webgpu/painter.ts";

/** What paints: WebAssembly SIMD, WebGPU, or `auto`, which gives large batches of marks to a real GPU if there is one. */
export type Backend = "cpu" | "webgpu" | "auto";

/** How a raster is made. */
export interface RasterOptions {
  /** Canvas pixels. */
  width: number;
  height: number;
  /** Output pixels to a canvas pixel. */
  scale: number;
  /** How far paint goes past each edge, in canvas pixels. */
  bleed?: number;
  backend: Backend;
  /** The most CPU threads to paint with. If it is given they start at once; if not, each starts when there is enough work. */
  threads?: number;
  /** The memory that undo may hold. */
  historyBytes: number;
  /** The megabytes that tiles may hold in memory. */
  tileMemory?: number;
}

const MAX_THREADS = 8;

/** A picture in tiles, and the painting of marks on it. */
export class Raster implements PackerTarget {
  readonly heap: Heap;
  readonly tiles: TileStore;
  readonly history: History;
  readonly textures: TextureCache;
  readonly reader: PixelReader;
  readonly blocks: BlockEditor;
  /** From the bottom up. */
  readonly layers: Layer[] = [{ name: "base", mode: "normal", opacity: 1 }];
  readonly #queue: MarkQueue;
  readonly binner: Binner;

  private constructor(
    readonly grid: Grid,
    readonly scale: number,
    readonly engine: Engine,
    readonly gpu: GpuPainter | undefined,
    { threads, historyBytes, tileMemory = DEFAULT_TILE_MEMORY }: RasterOptions,
  ) {
    this.heap = engine.heap;
    this.tiles = new TileStore(engine, grid, new TileMemory(engine, tileMemory * 2 ** 20));
    this.#queue = new MarkQueue(this.tiles, threads ?? Math.min(environment.threads.cores, MAX_THREADS), gpu);
    this.binner = new Binner(this.#queue);
    this.history = new History(this.binner, historyBytes);
    this.textures = new TextureCache(this.#queue);
    this.reader = new PixelReader(this.binner, this.layers, scale);
    this.blocks = new BlockEditor(this.binner, this.history, this.reader, scale);
    if (threads) engine.spawnWorkers(threads - 1);
  }

  static async create(options: RasterOptions): Promise<Raster> {
    const { width, height, scale, backend, bleed = 0 } = options;
    if (!["cpu", "webgpu", "auto"].includes(backend)) {
      throw new RenderError(`"${backend}" is not a back end; use cpu, webgpu or auto`);
    }
    const toPixels = (length: number) => length && Math.max(Math.round(length * scale), 1);
    const grid = new Grid(toPixels(width), toPixels(height), toPixels(bleed));
    const engine = await Engine.acquire();
    try {
      let gpu;
      if (backend !== "cpu") {
        const { GpuPainter }: typeof import("./webgpu/painter.ts") = await import("./webgpu/painter.ts" as string);
        gpu = await GpuPainter.open(engine.heap, backend);
      }
      return new Raster(grid, scale, engine, gpu, options);
    } catch (error) {
      engine.release();
      throw error;
    }
  }

  /** Whether a long job should wait for a flush now, so that its marks go to the GPU and not the CPU. */
  get wantsFlush(): boolean {
    return this.#queue.wantsFlush;
  }

  /** Starts a stroke. Close it when it ends. */
  stroke(options: StrokeOptions = {}): Packer {
    return new Packer(this, options);
  }

  /** Makes a place for provisional marks. Dispose of it before the raster. */
  createOverlay(): Overlay {
    return new Overlay(this.binner, this.reader, this.layers, this.textures, this.scale);
  }

  /** Gives the place of a layer, which is made on top if there is none of that name, and changes its style. */
  layer(name: string, style: LayerStyle = {}): number {
    checkLayerStyle(style);
    let index = this.layers.findIndex((layer) => layer.name === name);
    if (index < 0) {
      if (this.layers.length === MAX_LAYERS) {
        throw new RenderError(`"${name}" is past the limit of ${MAX_LAYERS} layers`);
      }
      index = this.layers.push({ name, mode: "normal", opacity: 1 }) - 1;
      if (this.tiles.count < this.layers.length * this.grid.count) this.binner.addLayer();
      // No pixel changes, but an overlay must be made again to have the layer.
      this.tiles.changes.count++;
    }
    const old = this.layers[index];
    const { mode = old.mode, opacity = old.opacity } = style;
    this.layers[index] = { name, mode, opacity };
    if (mode !== old.mode || opacity !== old.opacity) this.tiles.changes.noteAll();
    return index;
  }

  /** Leaves only `base`, in its first style. Call it straight after `clear`. The room for the others' tiles stays. */
  removeLayers(): void {
    this.layers.splice(0, Infinity, { name: "base", mode: "normal", opacity: 1 });
  }

  /** Paints every mark so far. It rejects if memory has run out since the last `clear`, because paint may be missing. */
  flush(): Promise<void> {
    if (this.tiles.memory.failure) return Promise.reject(this.tiles.memory.failure);
    this.binner.releaseIdle();
    return this.#queue.flush();
  }

  /** Paints every mark so far on the CPU, for a display. A frame's few marks take less time than a GPU's read-back. */
  paintForDisplay(): void {
    this.binner.releaseIdle();
    this.#queue.paintNow();
  }

  /** Removes all paint and all history. */
  clear(): void {
    this.binner.dropOpenWashes();
    this.history.forget();
    this.#queue.clear();
    this.tiles.memory.failure = undefined;
  }

  /** Clears a picture that has run out of memory, so that its open strokes have room to end. */
  clearIfFailed(): void {
    if (this.tiles.memory.failure) this.clear();
  }

  /** Lays a picture on a layer, with its corner on an output pixel. Nothing painted so far can be undone after. */
  draw(picture: Pixels, options: LayerStyle & { x?: number; y?: number; layer?: number; clip?: Clip } = {}): void {
    checkLayerStyle(options);
    const { layer = 0, mode = "normal", opacity = 1, clip } = options;
    const [x, y] = [Math.round(options.x ?? 0), Math.round(options.y ?? 0)];
    const { grid, heap, engine: { kernel } } = this;
    this.history.forget();
    this.#queue.paintNow();
    const sheet = heap.allocate();
    for (const tile of grid.under(x, y, x + picture.width, y + picture.height)) {
      const part = grid.rect(tile);
      const mask = clip?.cover(part.x, part.y) ?? true;
      if (mask === false) continue;
      kernel.clear(sheet);
      const place = { ...part, x: part.x - x, y: part.y - y };
      if (!importTile(heap.i32, sheet, picture, place, mask === true ? undefined : mask)) continue;
      this.tiles.memory.makeRoom();
      kernel.merge(this.tiles.write(layer * grid.count + tile), sheet, modeCode(mode), opacity);
      this.tiles.changes.note(tile);
    }
    heap.free(sheet);
  }

  /** Takes the paint out of a shape, on every layer. Nothing painted so far can be undone after. */
  occlude(shape: Clip): void {
    this.history.forget();
    this.#queue.paintNow();
    clearInside(this.tiles, shape, this.scale);
  }

  /** Copies the tiles of every layer under some areas, blank ones included; by default, every tile that has paint. */
  readTiles(areas?: readonly Rect[]): TilePixels[] {
    const { grid } = this;
    const under = (area: Rect) => grid.under(area.x, area.y, area.x + area.width, area.y + area.height);
    const places = [...new Set((areas ?? [grid.sheet]).flatMap((area) => under(grid.checkArea(area))))];
    this.#queue.paintNow();
    return this.layers.flatMap((_, layer) =>
      places.flatMap((place) => {
        const data = this.reader.copyTile(layer * grid.count + place);
        const planes = this.tiles.planes.copyAll(layer, place);
        if (!data && !planes && !areas) return [];
        return { layer, x: grid.left(place), y: grid.top(place), data, ...planes && { planes } };
      })
    );
  }

  /** Replaces some tiles. Unless that is `undoable`, nothing painted so far can be undone after. */
  writeTiles(tiles: readonly TilePixels[], undoable: boolean): void {
    const byIndex = new Map(tiles.map((tile) => [
      indexOfTile(tile, this.grid, this.layers.length),
      undoable && tile.data ? new Uint8Array(tile.data) : tile.data,
    ]));
    const planeTiles = tiles.flatMap((tile) =>
      this.tiles.planes.replacements(tile.layer, this.grid.at(tile.x, tile.y), tile.planes)
    );
    if (undoable) return this.history.replaceTiles(byIndex, new Map(planeTiles));
    this.history.forget();
    this.binner.replace(byIndex);
    for (const [tile, values] of planeTiles) this.tiles.planes.load(tile, values);
  }

  dispose(): void {
    this.tiles.changes.close();
    this.textures.dispose();
    this.binner.dispose();
    this.reader.dispose();
    this.clear();
    this.#queue.dispose();
    this.tiles.memory.dispose();
    this.gpu?.dispose();
    this.engine.release();
  }
}

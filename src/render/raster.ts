import { clamp, type Color } from "./color.ts";
import { Engine } from "./cpu/engine.ts";
import type { Heap } from "./cpu/heap.ts";
import { RenderError } from "./errors.ts";
import { Image, type Pixels } from "./image.ts";
import { checkLayerStyle, type Layer, type LayerStyle, MAX_LAYERS } from "./layer.ts";
import { TILE } from "./layout.ts";
import { modeCode } from "./modes.ts";
import { Packer, type PackerTarget, type StrokeOptions } from "./packer.ts";
import { fromSpectrum, spectrum } from "./pigment.ts";
import { quickExp } from "./quick_math.ts";
import { Binner } from "./tiles/binner.ts";
import type { Clip } from "./tiles/clip.ts";
import { fillSlot, flattenDeep, importTile } from "./tiles/convert.ts";
import { Grid, type Rect } from "./tiles/grid.ts";
import { History } from "./tiles/history.ts";
import { Queue } from "./tiles/queue.ts";
import { Textures } from "./tiles/textures.ts";
import type { GpuPainter } from "./webgpu/painter.ts";

/** What paints: WebAssembly SIMD, WebGPU, or `auto` for WebGPU only where there is a real GPU. */
export type Backend = "cpu" | "webgpu" | "auto";

/** How a raster is made. */
export interface RasterOptions {
  /** Canvas pixels. */
  width: number;
  height: number;
  /** Output pixels to a canvas pixel. */
  scale: number;
  backend: Backend;
  /** The most CPU threads to paint with. If it is given they start at once; if not, as the work comes to merit them. */
  threads?: number;
  /** The memory that undo may hold. */
  historyBytes: number;
}

const MOST_THREADS = 8;
const CLEAR: Color = { r: 0, g: 0, b: 0, a: 0 };

/** A picture in tiles, and the painting of marks on it. */
export class Raster implements PackerTarget {
  readonly heap: Heap;
  readonly history: History;
  readonly textures: Textures;
  /** From the bottom up. */
  readonly layers: Layer[] = [{ name: "base", mode: "normal", opacity: 1 }];
  readonly #queue: Queue;
  readonly #binner: Binner;
  /** Slots to read through: a tile with its open washes laid on, all its layers, and what is made of that. */
  readonly #view: number;
  readonly #stack: number;
  readonly #result: number;

  private constructor(
    readonly grid: Grid,
    readonly scale: number,
    readonly engine: Engine,
    readonly gpu: GpuPainter | undefined,
    { threads, historyBytes }: RasterOptions,
  ) {
    this.heap = engine.heap;
    this.#queue = new Queue(engine, grid, threads ?? Math.min(navigator.hardwareConcurrency, MOST_THREADS), gpu);
    this.#binner = new Binner(this.#queue);
    this.history = new History(this.#binner, historyBytes);
    this.textures = new Textures(this.#queue);
    this.#view = this.heap.allocate();
    this.#stack = this.heap.allocate();
    this.#result = this.heap.allocate();
    if (threads) engine.hire(threads - 1);
  }

  static async create(options: RasterOptions): Promise<Raster> {
    const { width, height, scale, backend } = options;
    if (!["cpu", "webgpu", "auto"].includes(backend)) {
      throw new RenderError(`"${backend}" is not a back end; use cpu, webgpu or auto`);
    }
    const grid = new Grid(Math.max(Math.round(width * scale), 1), Math.max(Math.round(height * scale), 1));
    const engine = await Engine.acquire();
    try {
      let gpu;
      if (backend !== "cpu") {
        const { GpuPainter } = await import("./webgpu/painter.ts");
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

  /** Gives the place of a layer, which is made on top if there is none of that name, and changes its style. */
  layer(name: string, style: LayerStyle = {}): number {
    checkLayerStyle(style);
    let index = this.layers.findIndex((layer) => layer.name === name);
    if (index < 0) {
      if (this.layers.length === MAX_LAYERS) {
        throw new RenderError(`"${name}" is past the limit of ${MAX_LAYERS} layers`);
      }
      index = this.layers.push({ name, mode: "normal", opacity: 1 }) - 1;
      this.#binner.addLayer();
    }
    const old = this.layers[index];
    const { mode = old.mode, opacity = old.opacity } = style;
    this.layers[index] = { name, mode, opacity };
    if (mode !== old.mode || opacity !== old.opacity) this.#binner.changed.fill(1);
    return index;
  }

  /** Paints every mark so far. */
  flush(): Promise<void> {
    this.#binner.releaseIdle();
    return this.#queue.flush();
  }

  /** The mean paint in a circle of the canvas. Only the tiles under it are brought up to date, on the CPU. */
  pick(x: number, y: number, radius: number, layer: number, pigment: boolean): Color {
    const { grid, scale, engine: { kernel } } = this;
    const cx = x * scale;
    const cy = y * scale;
    const reach = Math.max(radius * scale, 1);
    const sums = this.#result;
    // The channels or the bands, then alpha, then weight.
    const count = pigment ? spectrum.length : 3;
    for (let i = 0; i < count + 2; i++) this.heap.f32[sums + i] = 0;
    for (const tile of grid.under(cx - reach - 1, cy - reach - 1, cx + reach + 1, cy + reach + 1)) {
      const slot = this.#look(layer * grid.count + tile);
      const left = grid.left(tile);
      const top = grid.top(tile);
      const columns = Math.min(grid.width - left, TILE);
      const rows = Math.min(grid.height - top, TILE);
      if (pigment) kernel.sumPigment(slot, cx - left, cy - top, reach, columns, rows, sums);
      else kernel.sum(slot, cx - left, cy - top, reach, columns, rows, sums);
    }
    const values = this.heap.f32;
    const mass = values[sums + count];
    if (!(mass > 0)) return CLEAR;
    const a = Math.min(mass / values[sums + count + 1], 1);
    if (pigment) {
      for (let band = 0; band < count; band++) spectrum[band] = quickExp(values[sums + band] / mass * Math.LN2);
      return fromSpectrum(a);
    }
    return { r: clamp(values[sums] / mass), g: clamp(values[sums + 1] / mass), b: clamp(values[sums + 2] / mass), a };
  }

  /** Reads output pixels over a background; by default all of them. Flush first, or the CPU paints what is queued. */
  read(background: Color, area: Rect = this.#whole): Image {
    const words = this.#read(background, area, 1, (slot, { r, g, b, a }) => {
      this.engine.kernel.flatten(slot, this.#result, TILE, r * a, g * a, b * a, a);
    });
    return new Image(area.width, area.height, new Uint8Array(words.buffer));
  }

  /** As `read`, with 16 bits to a channel. */
  readDeep(background: Color, area: Rect = this.#whole): Uint16Array {
    const flatten = (slot: number, under: Color) => flattenDeep(this.heap.i32, slot, this.#result, under);
    return new Uint16Array(this.#read(background, area, 2, flatten).buffer);
  }

  /** The tiles that have changed since the last call. */
  takeChanges(): Rect[] {
    const { changed } = this.#binner;
    const rects = [];
    for (let tile = changed.indexOf(1); tile >= 0; tile = changed.indexOf(1, tile + 1)) {
      rects.push(this.grid.rect(tile));
    }
    changed.fill(0);
    return rects;
  }

  /** Removes all paint and all history. */
  clear(): void {
    this.#binner.dropLanes();
    this.history.forget();
    this.#queue.clear();
    this.#binner.changed.fill(1);
  }

  /** Lays a picture on a layer, with its corner on an output pixel. Nothing painted so far can be undone after. */
  draw(picture: Pixels, options: LayerStyle & { x?: number; y?: number; layer?: number; clip?: Clip } = {}): void {
    checkLayerStyle(options);
    const { layer = 0, mode = "normal", opacity = 1, clip } = options;
    const [x, y] = [Math.round(options.x ?? 0), Math.round(options.y ?? 0)];
    const { grid, heap, engine: { kernel } } = this;
    this.history.forget();
    this.#queue.settle();
    for (const tile of grid.under(x, y, x + picture.width, y + picture.height)) {
      const part = grid.rect(tile);
      const mask = clip?.cover(part.x, part.y) ?? true;
      if (mask === false) continue;
      kernel.clear(this.#view);
      const place = { ...part, x: part.x - x, y: part.y - y };
      if (!importTile(heap.i32, this.#view, picture, place, mask === true ? undefined : mask)) continue;
      const slot = this.#queue.slots[layer * grid.count + tile] ||= heap.allocateClear();
      kernel.merge(slot, this.#view, modeCode(mode), opacity);
      this.#binner.changed[tile] = 1;
    }
  }

  dispose(): void {
    this.textures.dispose();
    this.#binner.dispose();
    for (const slot of [this.#view, this.#stack, this.#result]) this.#queue.retire(slot);
    this.clear();
    this.gpu?.dispose();
    this.engine.release();
  }

  get #whole(): Rect {
    return { x: 0, y: 0, width: this.grid.width, height: this.grid.height };
  }

  /** @param flatten Writes a slot over a colour to the result slot, `depth` words to a pixel. */
  #read(background: Color, area: Rect, depth: number, flatten: (slot: number, under: Color) => void): Int32Array {
    const { x, y, width, height } = area;
    const out = new Int32Array(width * height * depth);
    const [{ mode, opacity }, ...upper] = this.layers;
    const plain = upper.length === 0 && mode === "normal" && opacity === 1;
    let flattened = 0;
    for (const tile of this.grid.under(x, y, x + width, y + height)) {
      const slot = plain ? this.#look(tile) : this.#compose(tile, background);
      if (slot !== this.engine.blank || flattened !== slot) flatten(flattened = slot, plain ? background : CLEAR);
      const part = this.grid.rect(tile);
      const from = Math.max(x, part.x);
      const length = (Math.min(x + width, part.x + part.width) - from) * depth;
      const words = this.heap.i32;
      for (let row = Math.max(y, part.y); row < Math.min(y + height, part.y + part.height); row++) {
        const source = this.#result + ((row - part.y) * TILE + from - part.x) * depth;
        const target = ((row - y) * width + from - x) * depth;
        for (let i = 0; i < length; i++) out[target + i] = words[source + i];
      }
    }
    return out;
  }

  /** A slot with the background and every layer of a tile. */
  #compose(tile: number, background: Color): number {
    fillSlot(this.heap.i32, this.#stack, background);
    this.layers.forEach(({ mode, opacity }, layer) => {
      const slot = this.#look(layer * this.grid.count + tile);
      if (slot !== this.engine.blank) this.engine.kernel.merge(this.#stack, slot, modeCode(mode), opacity);
    });
    return this.#stack;
  }

  /** A slot that shows a tile as it is now. It is good until the next call. */
  #look(tile: number): number {
    this.#queue.settleTile(tile);
    let slot = this.#queue.slots[tile] || this.engine.blank;
    if (this.#binner.calm) return slot;
    const { kernel } = this.engine;
    this.#binner.forEachWash(tile, (wash, mode) => {
      if (slot !== this.#view) kernel.copy(this.#view, slot);
      kernel.merge(slot = this.#view, wash, mode, 1);
    });
    return slot;
  }
}

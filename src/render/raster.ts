import type { Color } from "./color.ts";
import { Engine } from "./cpu/engine.ts";
import type { Heap } from "./cpu/heap.ts";
import { RenderError } from "./errors.ts";
import { Image, type Pixels } from "./image.ts";
import { ONE, SLOT_WORDS, TILE } from "./layout.ts";
import { Packer, type PackerTarget, type StrokeOptions } from "./packer.ts";
import { Binner } from "./tiles/binner.ts";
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
  readonly #queue: Queue;
  readonly #binner: Binner;
  /** Two slots to read through: a tile with its open washes laid on, and what the kernel makes of it. */
  readonly #view: number;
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

  /** Paints every mark so far. */
  flush(): Promise<void> {
    this.#binner.releaseIdle();
    return this.#queue.flush();
  }

  /** The mean paint in a circle of the canvas. Only the tiles under it are brought up to date, on the CPU. */
  pick(x: number, y: number, radius: number): Color {
    const { grid, scale } = this;
    const cx = x * scale;
    const cy = y * scale;
    const reach = Math.max(radius * scale, 1);
    const sums = this.#result;
    this.heap.f32.fill(0, sums, sums + 5);
    for (const tile of grid.under(cx - reach, cy - reach, cx + reach, cy + reach)) {
      const left = grid.left(tile);
      const top = grid.top(tile);
      const columns = Math.min(grid.width - left, TILE);
      const rows = Math.min(grid.height - top, TILE);
      this.engine.kernel.sum(this.#look(tile), cx - left, cy - top, reach, columns, rows, sums);
    }
    const values = this.heap.f32;
    const a = values[sums + 3];
    if (!(a > 0)) return CLEAR;
    const part = (index: number) => Math.min(values[sums + index] / a, 1);
    return { r: part(0), g: part(1), b: part(2), a: Math.min(a / values[sums + 4], 1) };
  }

  /** Reads output pixels over a background; by default all of them. Flush first, or the CPU paints what is queued. */
  read(background: Color, area?: Rect): Image {
    const { x, y, width, height } = area ?? { x: 0, y: 0, width: this.grid.width, height: this.grid.height };
    const out = new Int32Array(width * height);
    const { r, g, b, a } = background;
    let flattened = 0;
    for (const tile of this.grid.under(x, y, x + width, y + height)) {
      const slot = this.#look(tile);
      if (slot !== this.engine.blank || flattened !== slot) {
        this.engine.kernel.flatten(flattened = slot, this.#result, TILE, r * a, g * a, b * a, a);
      }
      const part = this.grid.rect(tile);
      const from = Math.max(x, part.x);
      const length = Math.min(x + width, part.x + part.width) - from;
      const words = this.heap.i32;
      for (let row = Math.max(y, part.y); row < Math.min(y + height, part.y + part.height); row++) {
        const source = this.#result + (row - part.y) * TILE + from - part.x;
        const target = (row - y) * width + from - x;
        for (let i = 0; i < length; i++) out[target + i] = words[source + i];
      }
    }
    return new Image(width, height, new Uint8Array(out.buffer));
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

  /** Starts again from a picture, whose corner goes on the raster's. */
  load({ width, height, data }: Pixels): void {
    this.clear();
    for (const tile of this.grid.under(0, 0, width, height)) {
      const slot = this.#queue.slots[tile] = this.heap.allocateClear();
      const channels = new Int16Array(this.heap.i32.buffer, slot * 4, SLOT_WORDS * 2);
      const part = this.grid.rect(tile);
      for (let y = 0; y < Math.min(part.height, height - part.y); y++) {
        for (let x = 0; x < Math.min(part.width, width - part.x); x++) {
          const from = ((part.y + y) * width + part.x + x) * 4;
          const to = (y * TILE + (x & ~7)) * 4 + (x & 7);
          const alpha = data[from + 3] / 255 * ONE;
          for (let i = 0; i < 3; i++) channels[to + i * 8] = data[from + i] / 255 * alpha + 0.5;
          channels[to + 24] = alpha + 0.5;
        }
      }
    }
  }

  dispose(): void {
    this.textures.dispose();
    this.#binner.dispose();
    this.#queue.retire(this.#view);
    this.#queue.retire(this.#result);
    this.clear();
    this.gpu?.dispose();
    this.engine.release();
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

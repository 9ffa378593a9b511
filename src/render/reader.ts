import type { Color } from "./color.ts";
import type { Engine } from "./cpu/engine.ts";
import type { Heap } from "./cpu/heap.ts";
import { Image } from "./image.ts";
import type { Layer } from "./layer.ts";
import { SLOT_WORDS, TILE } from "./layout.ts";
import { modeCode } from "./modes.ts";
import { pickColor } from "./picker.ts";
import { Relief } from "./relief.ts";
import type { Binner } from "./tiles/binner.ts";
import { fillSlot, flattenDeep } from "./tiles/convert.ts";
import type { Grid, Rect } from "./tiles/grid.ts";
import type { MarkQueue } from "./tiles/queue.ts";
import type { TileStore } from "./tiles/store.ts";

const CLEAR: Color = { r: 0, g: 0, b: 0, a: 0 };

/** Reads a raster's tiles as they are now, with the strokes that are still open. */
export class PixelReader {
  readonly #binner: Binner;
  readonly #queue: MarkQueue;
  readonly #grid: Grid;
  readonly #engine: Engine;
  readonly #heap: Heap;
  readonly #layers: readonly Layer[];
  readonly #scale: number;
  readonly #relief: Relief;
  // Three working slots:
  /** A tile with its open washes laid on. */
  readonly #withWashes: number;
  /** A tile with all its layers merged. */
  readonly #merged: number;
  /** A tile as output pixels. */
  readonly #result: number;

  /** @param heights The store whose planes give the relief. */
  constructor(binner: Binner, layers: readonly Layer[], scale: number, heights: TileStore = binner.queue.store) {
    this.#binner = binner;
    this.#queue = binner.queue;
    this.#grid = binner.queue.grid;
    this.#engine = binner.queue.engine;
    this.#heap = this.#engine.heap;
    this.#layers = layers;
    this.#scale = scale;
    this.#relief = new Relief(heights, scale);
    this.#queue.currentSlot = (tile) => this.current(tile);
    this.#withWashes = this.#heap.allocate();
    this.#merged = this.#heap.allocate();
    this.#result = this.#heap.allocate();
  }

  /** The mean paint in a circle of the canvas. */
  pick(x: number, y: number, radius: number, layer: number, pigment: boolean): Color {
    const scale = this.#scale;
    return pickColor(
      this.#queue,
      layer,
      x * scale,
      y * scale,
      Math.max(radius * scale, 1),
      pigment,
      this.showsOwnTiles,
    );
  }

  /** Whether `current` would give each tile's own slot. */
  protected get showsOwnTiles(): boolean {
    return this.#binner.hasNoOpenWash;
  }

  /**
   * Reads output pixels over a background; by default all of them. Marks that are still queued are painted
   * first, on the CPU.
   *
   * @param spare An earlier result that is no longer needed. Its memory is used again if it has the right size.
   * @param layer If given, only this layer is read, without its mode and opacity.
   */
  read(background: Color, area: Rect = this.#whole, spare?: Image, layer?: number): Image {
    const fits = spare?.width === area.width && spare.height === area.height;
    const out = fits ? new Int32Array(spare.data.buffer) : new Int32Array(area.width * area.height);
    this.#read(out, background, area, 1, (slot, { r, g, b, a }) => {
      this.#engine.kernel.flatten(slot, this.#result, TILE, r * a, g * a, b * a, a);
    }, layer);
    return new Image(area.width, area.height, new Uint8Array(out.buffer));
  }

  /** As `read`, with 16 bits to a channel. */
  readDeep(background: Color, area: Rect = this.#whole): Uint16Array {
    const flatten = (slot: number, under: Color) => flattenDeep(this.#heap.i32, slot, this.#result, under);
    const out = new Int32Array(area.width * area.height * 2);
    this.#read(out, background, area, 2, flatten);
    return new Uint16Array(out.buffer);
  }

  /** A copy of a tile's own bytes, unless it is blank. */
  copyTile(tile: number): Uint8Array | undefined {
    const slot = this.current(tile);
    return slot === this.#engine.blank ? undefined : this.#heap.bytes(slot, SLOT_WORDS).slice();
  }

  dispose(): void {
    this.#relief.dispose();
    for (const slot of [this.#withWashes, this.#merged, this.#result]) this.#queue.freeLater(slot);
  }

  get #whole(): Rect {
    return { x: 0, y: 0, width: this.#grid.width, height: this.#grid.height };
  }

  /** @param flatten Writes a slot over a colour to the result slot, `depth` words to a pixel. */
  #read(
    out: Int32Array,
    background: Color,
    area: Rect,
    depth: number,
    flatten: (slot: number, under: Color) => void,
    layer?: number,
  ): void {
    const { x, y, width, height } = area;
    const [{ mode, opacity }, ...upper] = this.#layers;
    const plain = layer !== undefined || (upper.length === 0 && mode === "normal" && opacity === 1);
    // Blank tiles all look alike, and one fill is much quicker than one for each of their rows.
    const isFilled = plain && depth === 1;
    if (isFilled) {
      flatten(this.#engine.blank, background);
      out.fill(this.#heap.i32[this.#result]);
    }
    let flattened = 0;
    for (const tile of this.#grid.under(x, y, x + width, y + height)) {
      const slot = plain ? this.#shown(layer ?? 0, tile) : this.#compose(tile, background);
      if (isFilled && slot === this.#engine.blank) continue;
      if (slot !== this.#engine.blank || flattened !== slot) flatten(flattened = slot, plain ? background : CLEAR);
      const part = this.#grid.rect(tile);
      const from = Math.max(x, part.x);
      const length = (Math.min(x + width, part.x + part.width) - from) * depth;
      const words = this.#heap.i32;
      for (let row = Math.max(y, part.y); row < Math.min(y + height, part.y + part.height); row++) {
        const source = this.#result + ((row - part.y) * TILE + from - part.x) * depth;
        const target = ((row - y) * width + from - x) * depth;
        out.set(words.subarray(source, source + length), target);
      }
    }
  }

  /** A slot with the background and every layer of a tile. */
  #compose(tile: number, background: Color): number {
    fillSlot(this.#heap.i32, this.#merged, background);
    this.#layers.forEach(({ mode, opacity }, layer) => {
      const slot = this.#shown(layer, tile);
      if (slot !== this.#engine.blank) this.#engine.kernel.merge(this.#merged, slot, modeCode(mode), opacity);
    });
    return this.#merged;
  }

  /** As `current`, with its relief lit. */
  #shown(layer: number, place: number): number {
    return this.#relief.light(this.current(layer * this.#grid.count + place), layer, place);
  }

  /**
   * A slot that shows a tile as it is now. It is valid until the next call.
   *
   * @param stroke If given, the open washes of other strokes are left out.
   */
  current(tile: number, stroke?: number): number {
    if (this.#queue.isDeferred(tile)) this.#queue.store.memory.makeRoom();
    this.#queue.paintTileNow(tile);
    let slot = this.#queue.store.read(tile);
    if (this.#binner.hasNoOpenWash) return slot;
    const { kernel } = this.#engine;
    this.#binner.forEachWash(tile, (wash, mode) => {
      if (slot !== this.#withWashes) kernel.copy(this.#withWashes, slot);
      kernel.merge(slot = this.#withWashes, wash, mode, 1);
    }, stroke);
    return slot;
  }
}

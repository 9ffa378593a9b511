import { BlockEditor } from "./blocks/editor.ts";
import type { Heap } from "./cpu/heap.ts";
import { RenderError } from "./errors.ts";
import type { Layer } from "./layer.ts";
import { MARK_STROKE, MARK_TAG, SHAPE_CLOSE } from "./layout.ts";
import type { PackerTarget } from "./packer.ts";
import { PixelReader } from "./reader.ts";
import { Binner } from "./tiles/binner.ts";
import type { Grid } from "./tiles/grid.ts";
import { History } from "./tiles/history.ts";
import { MarkQueue } from "./tiles/queue.ts";
import { TileStore } from "./tiles/store.ts";
import type { TextureCache } from "./tiles/textures.ts";

/**
 * Takes provisional marks. They are painted, on the CPU, on copies of the picture's tiles and of its open washes, so
 * they look just as real marks would, and the picture never knows of them.
 */
export class Overlay implements PackerTarget {
  readonly heap: Heap;
  readonly grid: Grid;
  /** The copies. They have no planes. */
  readonly tiles: TileStore;
  readonly history: History;
  readonly reader: PixelReader;
  readonly blocks: BlockEditor;
  readonly binner: CopyingBinner;

  constructor(
    base: Binner,
    baseReader: PixelReader,
    layers: readonly Layer[],
    readonly textures: TextureCache,
    readonly scale: number,
  ) {
    this.heap = base.queue.engine.heap;
    this.grid = base.queue.grid;
    const binner = this.binner = new CopyingBinner(base);
    this.tiles = binner.queue.store;
    this.history = new History(binner, 0);
    this.reader = new class extends PixelReader {
      protected override get showsOwnTiles(): boolean {
        return false;
      }

      override current(tile: number, stroke?: number): number {
        return binner.copied.has(tile) ? super.current(tile, stroke) : baseReader.current(tile, stroke);
      }
    }(binner, layers, scale, base.queue.store);
    this.blocks = new class extends BlockEditor {
      override plane(): never {
        throw new RenderError("its tail() asks for block.plane, but planes cannot be provisional; use them in move()");
      }
    }(binner, this.history, this.reader, scale);
    this.clear();
  }

  /** Takes every mark away. Call it before the first mark that follows any change to the picture. */
  clear(): void {
    this.history.forget();
    this.binner.clear();
  }

  dispose(): void {
    this.reader.dispose();
    this.binner.dispose();
    this.clear();
    this.binner.queue.dispose();
  }
}

/** A binner with tiles of its own, each of which starts as a copy of another binner's. */
class CopyingBinner extends Binner {
  readonly copied: Set<number> = new Set();
  /** The strokes whose wash has ended here, though it is still open in the picture. */
  readonly #closed = new Set<number>();

  constructor(readonly base: Binner) {
    super(new MarkQueue(new TileStore(base.queue.engine, base.queue.grid, base.queue.store.memory), 1));
  }

  override bin(...[mark, clip]: Parameters<Binner["bin"]>): void {
    const words = this.queue.engine.heap.i32;
    if ((words[mark + MARK_TAG] & 255) === SHAPE_CLOSE) this.#closed.add(words[mark + MARK_STROKE]);
    super.bin(mark, clip);
  }

  clear(): void {
    const { store, grid } = this.base.queue;
    this.dropOpenWashes();
    this.queue.clear();
    while (this.queue.store.count < store.count) this.addLayer();
    for (const tile of this.copied) store.changes.note(tile % grid.count);
    this.copied.clear();
    this.#closed.clear();
    // With a checkpoint, `save` is called before the first mark on each tile.
    this.checkpoint = { id: 1, saved: new Map() };
  }

  protected override save(tile: number): void {
    if (this.copied.has(tile)) return;
    this.copied.add(tile);
    const { base } = this;
    const { store, grid, engine: { kernel } } = base.queue;
    base.queue.paintTileNow(tile);
    store.changes.note(tile % grid.count);
    const slot = this.queue.store.write(tile);
    kernel.copy(slot, store.read(tile));
    for (const stroke of this.#closed) {
      base.forEachWash(tile, (wash, mode) => kernel.merge(slot, wash, mode, 1), stroke);
    }
    this.copyOpenBuffers(base, tile, this.#closed);
  }
}

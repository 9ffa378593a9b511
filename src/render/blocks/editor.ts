import type { TilePart } from "../cpu/kernel.ts";
import { RenderError } from "../errors.ts";
import { TILE } from "../layout.ts";
import { checkNumbers, MAX_COORDINATE } from "../mark_checks.ts";
import type { PixelReader } from "../reader.ts";
import type { Binner } from "../tiles/binner.ts";
import type { Clip } from "../tiles/clip.ts";
import type { Rect } from "../tiles/grid.ts";
import type { History } from "../tiles/history.ts";
import { HEIGHT, type Plane } from "../tiles/planes.ts";
import { type BlockSource, LentBlock, type PixelArea, type PixelBlock } from "./block.ts";
import { BlockBuffer } from "./buffer.ts";

const MAX_PIXELS = 4096 * 4096;
const CHANNELS = ["red", "green", "blue", "alpha"];

/** The stroke that a block belongs to. */
export interface BlockOwner {
  readonly layer: number;
  readonly clip: Clip | undefined;
  /** Its number in the history, or 0 if it has not painted yet. */
  id(): number;
  /** Is called before a block changes anything. The stroke must then have a number, and no open wash. */
  beforeChange(): void;
  /** Is told each part of the picture whose look has changed, in output pixels. */
  readonly onChange: ((part: Rect) => void) | undefined;
}

/** The pixels of a block, or one of its planes. */
interface Sheet {
  readonly plane: Plane | undefined;
  readonly buffer: BlockBuffer;
}

/** Carries out `out.pixels`: lends a brush some pixels as floats, and stores what it has changed. */
export class BlockEditor implements BlockSource {
  // The block that is lent:
  #owner: BlockOwner | undefined;
  readonly #rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
  /** The tiles of the lowest layer that are under it. */
  #places: number[] = [];
  readonly #sheets: Sheet[] = [];

  constructor(
    readonly binner: Binner,
    readonly history: History,
    readonly reader: PixelReader,
    readonly scale: number,
  ) {}

  edit(owner: BlockOwner, area: PixelArea, change: (block: PixelBlock) => unknown): void {
    if (this.#owner) throw markInBlockError();
    if (typeof change !== "function") {
      throw new RenderError("out.pixels takes an area and then a function of the block");
    }
    if (!this.#place(area)) return;
    const block = new LentBlock(this.#rect, this.scale, this.binner.queue.grid.sheet, this);
    this.#owner = owner;
    try {
      const result = change(block);
      if (result instanceof Promise) {
        result.catch(() => {});
        throw new RenderError("the function given to out.pixels must not be async: its block is taken back at once");
      }
      for (const sheet of this.#sheets) this.#check(sheet);
      let changed = false;
      for (const sheet of this.#sheets) changed = this.#write(sheet, owner) || changed;
      if (changed) this.history.checkBudget();
    } finally {
      LentBlock.end(block);
      this.#owner = undefined;
      while (this.#sheets.length) this.#sheets.pop()!.buffer.release();
    }
  }

  pixels(): Float32Array {
    return this.#floatsOf(undefined);
  }

  plane(name: string): Float32Array {
    return this.#floatsOf(this.binner.queue.store.planes.open(this.#owner!.layer, name));
  }

  /** Sets the block's place to the output pixels that cover an area, and says whether there are any. */
  #place(area: PixelArea): boolean {
    const { x, y, width, height } = area ?? {};
    const numeric = typeof (x + y + width + height) === "number";
    if (!(numeric && Math.abs(x) + Math.abs(y) + Math.abs(width) + Math.abs(height) <= MAX_COORDINATE)) {
      checkNumbers("block's area", { x, y, width, height });
    }
    if (width < 0 || height < 0) {
      throw new RenderError(`a block's area is ${width} by ${height}; neither may be negative`);
    }
    if (width === 0 || height === 0) return false;
    const { scale } = this;
    const rect = this.#rect;
    rect.x = Math.floor(x * scale);
    rect.y = Math.floor(y * scale);
    rect.width = Math.max(Math.ceil((x + width) * scale) - rect.x, 1);
    rect.height = Math.max(Math.ceil((y + height) * scale) - rect.y, 1);
    if (rect.width * rect.height > MAX_PIXELS) {
      throw new RenderError(
        `a block of ${rect.width}x${rect.height} output pixels is too large: the limit is as many as 4096x4096; ` +
          "work on smaller areas",
      );
    }
    this.#places = this.binner.queue.grid.under(rect.x, rect.y, rect.x + rect.width, rect.y + rect.height);
    return true;
  }

  #floatsOf(plane: Plane | undefined): Float32Array {
    for (const sheet of this.#sheets) if (sheet.plane === plane) return sheet.buffer.floats;
    const { engine: { heap, kernel }, grid } = this.binner.queue;
    const { x, y, width, height } = this.#rect;
    const length = width * height * (plane ? 1 : 4);
    const sheet = { plane, buffer: BlockBuffer.acquire(heap, length) };
    this.#sheets.push(sheet);
    const overhangs = Math.min(x, y) < grid.start || x + width > grid.right || y + height > grid.bottom;
    if (overhangs) kernel.fillWords(sheet.buffer.address, length, 0);
    const read = plane ? kernel.readPlane : kernel.readBlock;
    for (const place of this.#places) this.#onPart(read, this.#slotOf(plane, place), sheet, place);
    sheet.buffer.fromKernel();
    return sheet.buffer.floats;
  }

  /** Throws if a sheet has a number that is not finite. */
  #check({ plane, buffer }: Sheet): void {
    buffer.toKernel();
    const { floats, address } = buffer;
    if (this.binner.queue.engine.kernel.allFinite(address, floats.length)) return;
    const at = floats.findIndex((value) => !Number.isFinite(value));
    const { x, y, width } = this.#rect;
    const [pixel, what] = plane ? [at, `plane "${plane.name}"`] : [at >> 2, CHANNELS[at & 3]];
    throw new RenderError(
      `a block has ${floats[at]} in the ${what} of pixel (${x + pixel % width}, ${y + Math.floor(pixel / width)}), ` +
        "so it was not painted; look for a division by 0, or a read past the end of an array",
    );
  }

  /** Stores the parts of a sheet that have changed, and says whether any had. */
  #write(sheet: Sheet, owner: BlockOwner): boolean {
    const { binner, history } = this;
    const { engine: { kernel }, grid, store } = binner.queue;
    const { plane } = sheet;
    let changed = false;
    for (const place of this.#places) {
      const differs = plane ? kernel.planeDiffers : kernel.blockDiffers;
      if (!this.#onPart(differs, this.#slotOf(plane, place), sheet, place)) continue;
      if (owner.clip && binner.mask(owner.clip, place) < 0) continue;
      if (!changed) owner.beforeChange();
      changed = true;
      store.memory.makeRoom();
      const tile = (plane ? plane.first : owner.layer * grid.count) + place;
      const patch = history.patch(owner.id(), tile, plane !== undefined);
      const slot = plane ? store.planes.write(tile) : binner.edit(tile);
      const mask = owner.clip ? binner.mask(owner.clip, place) : 0;
      this.#onPart(plane ? kernel.writePlane : kernel.writeBlock, slot, sheet, place, mask, patch);
      if (!plane || plane.name === HEIGHT) owner.onChange?.(overlap(this.#rect, grid.rect(place)));
    }
    return changed;
  }

  /** The slot that shows a tile to the stroke: with its own open wash, but not those of others. */
  #slotOf(plane: Plane | undefined, place: number): number {
    const { grid, store } = this.binner.queue;
    const { layer, id } = this.#owner!;
    return plane ? store.planes.read(plane.first + place) : this.reader.current(layer * grid.count + place, id());
  }

  /** Runs one of the kernel's functions on the part of a tile that is within the block and the picture. */
  #onPart<T>(
    run: (...part: [...TilePart, clip: number, patch: number]) => T,
    slot: number,
    { plane, buffer }: Sheet,
    place: number,
    clip = 0,
    patch = 0,
  ): T {
    const { grid } = this.binner.queue;
    const { x, y, width, height } = this.#rect;
    const left = grid.left(place), top = grid.top(place);
    const x0 = Math.max(x - left, grid.start - left, 0), x1 = Math.min(x + width - left, grid.right - left, TILE);
    const y0 = Math.max(y - top, grid.start - top, 0), y1 = Math.min(y + height - top, grid.bottom - top, TILE);
    const depth = plane ? 1 : 4;
    const first = buffer.address + ((top + y0 - y) * width + left + x0 - x) * depth;
    return run(slot, x0, y0, x1, y1, first, width * depth, clip, patch);
  }
}

/** The error for a mark, or another block, that a brush asks for while it holds a block. */
export function markInBlockError(): RenderError {
  return new RenderError(
    "it paints from inside the function that it gave to out.pixels; paint before or after that call, " +
      "and carry pixels from one block to another with block.data.slice()",
  );
}

function overlap(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [right, bottom] = [Math.min(a.x + a.width, b.x + b.width), Math.min(a.y + a.height, b.y + b.height)];
  return { x, y, width: right - x, height: bottom - y };
}

import {
  BOUNDS_BIAS,
  FLAG_WASH,
  MARK_BOUNDS,
  MARK_STROKE,
  MARK_TAG,
  SHAPE_CLOSE,
  SHAPE_QUAD,
  SHAPE_SAVE,
  SLOT_WORDS,
  TILE,
} from "../layout.ts";
import { type Clip, writeMask } from "./clip.ts";
import type { MarkQueue } from "./queue.ts";
import { mayReach } from "./reach.ts";
import { extended, type TileSnapshot } from "./store.ts";

/**
 * The extra slots that one stroke paints in, by tile. A wash gathers apart from the picture until the stroke closes, and
 * a seam slot records how much of each pixel its quads have covered. Closing empties both, for the next stroke to use.
 */
interface StrokeBuffers {
  /** How the wash is laid on the picture. */
  mode: number;
  washes: Map<number, number>;
  seams: Map<number, number>;
  /** The tiles whose slots are not empty. */
  touched: Set<number>;
}

/** Snapshots of tiles as they were before a run of marks. */
export interface Checkpoint {
  readonly id: number;
  /** By tile. */
  readonly saved: Map<number, TileSnapshot>;
}

/** What it costs to start on a mark, in pixels painted. */
const MARK_WORK = 60;

/** Sorts packed marks into the lists of the tiles that they touch. */
export class Binner {
  /** If set, it is given a snapshot of each tile before its first mark. */
  checkpoint: Checkpoint | undefined;
  /** If set, marks go only to the tiles that are flagged in it. */
  only: Uint8Array | undefined;
  /** About how many pixels the marks so far have painted. */
  work = 0;
  /** By tile: the id of the latest checkpoint that has a snapshot of it. */
  #savedIn: Int32Array;
  readonly #saveMark: number;
  readonly #open = new Map<number, StrokeBuffers>();
  #idle: StrokeBuffers[] = [];
  /** By tile: the mask's slot, 0 where the clip lets everything through, or -1 where it lets nothing. */
  readonly #masks = new Map<Clip, Map<number, number>>();

  constructor(readonly queue: MarkQueue) {
    this.#savedIn = new Int32Array(queue.grid.count);
    const { heap } = queue.engine;
    this.#saveMark = heap.allocateClear();
    heap.i32[this.#saveMark + MARK_TAG] = SHAPE_SAVE;
  }

  /** Whether no stroke has a wash or quads open. */
  get hasNoOpenWash(): boolean {
    return this.#open.size === 0;
  }

  addLayer(): void {
    this.queue.addLayer();
    this.#savedIn = extended(this.#savedIn, this.queue.grid.count);
  }

  bin(mark: number, clip: Clip | undefined): void {
    const { queue } = this;
    const words = queue.engine.heap.i32;
    const tag = words[mark + MARK_TAG];
    const shape = tag & 255;
    if (shape === SHAPE_CLOSE) return this.#close(mark, words[mark + MARK_STROKE]);
    const buffers = tag & FLAG_WASH || shape === SHAPE_QUAD
      ? this.#buffersOf(words[mark + MARK_STROKE], tag)
      : undefined;

    const x0 = (words[mark + MARK_BOUNDS] & 0xffff) - BOUNDS_BIAS;
    const y0 = (words[mark + MARK_BOUNDS] >>> 16) - BOUNDS_BIAS;
    const x1 = (words[mark + MARK_BOUNDS + 1] & 0xffff) - BOUNDS_BIAS;
    const y1 = (words[mark + MARK_BOUNDS + 1] >>> 16) - BOUNDS_BIAS;
    const layerStart = (tag >>> 24) * queue.grid.count;
    const large = x1 - x0 > TILE || y1 - y0 > TILE;
    for (let top = y0 & -TILE; top < y1; top += TILE) {
      const rows = Math.min(y1, top + TILE) - Math.max(y0, top);
      for (let left = x0 & -TILE; left < x1; left += TILE) {
        const place = queue.grid.at(left, top);
        const tile = layerStart + place;
        if (this.only?.[tile] === 0) continue;
        if (large && !mayReach(queue.engine.heap.f32, mark, shape, left, top)) continue;
        const mask = clip ? this.mask(clip, place) : 0;
        if (mask < 0) continue;
        const work = rows * (Math.min(x1, left + TILE) - Math.max(x0, left)) + MARK_WORK;
        this.work += work;
        queue.store.changes.note(place);
        if (this.checkpoint && this.#savedIn[tile] !== this.checkpoint.id) this.save(tile, this.checkpoint);
        if (buffers) {
          buffers.touched.add(tile);
          const wash = tag & FLAG_WASH ? this.#slotIn(buffers.washes, tile) : 0;
          queue.add(tile, mark, wash, shape === SHAPE_QUAD ? this.#slotIn(buffers.seams, tile) : 0, mask, work);
        } else {
          queue.add(tile, mark, 0, 0, mask, work);
        }
      }
    }
    if (queue.full) {
      this.releaseIdle();
      queue.submit();
    }
  }

  /** The slot of a tile that is about to be changed directly. Its queued marks are painted, and it is saved, first. */
  edit(tile: number): number {
    const { queue } = this;
    if (this.checkpoint && this.#savedIn[tile] !== this.checkpoint.id) this.save(tile, this.checkpoint);
    queue.paintTileNow(tile);
    queue.store.changes.note(tile % queue.grid.count);
    return queue.store.write(tile);
  }

  /**
   * Calls `visit` for each wash that is still open on a tile, and so is not yet in its pixels; or only for that of one
   * stroke.
   */
  forEachWash(tile: number, visit: (slot: number, mode: number) => void, stroke?: number): void {
    for (const [owner, buffers] of this.#open) {
      const slot = (stroke ?? owner) === owner && buffers.touched.has(tile) && buffers.washes.get(tile);
      if (slot) visit(slot, buffers.mode);
    }
  }

  /** Gives back the buffers that no stroke is using, and the masks, which can be made again. */
  releaseIdle(): void {
    for (const { washes, seams } of this.#idle) {
      for (const slot of [...washes.values(), ...seams.values()]) this.queue.freeLater(slot);
    }
    this.#idle = [];
    for (const masks of this.#masks.values()) {
      for (const slot of masks.values()) if (slot > 0) this.queue.freeLater(slot);
    }
    this.#masks.clear();
  }

  /** Throws away every open wash, and gives the tiles that they were on. */
  dropOpenWashes(): number[] {
    const open = [...this.#open.values()];
    this.#open.clear();
    this.#idle.push(...open);
    this.releaseIdle();
    return open.flatMap((buffers) => [...buffers.touched]);
  }

  /** Replaces some tiles outright, after the marks that are queued. They are saved first, as they are for a mark. */
  replace(tiles: ReadonlyMap<number, Uint8Array | undefined>): void {
    const wanted = [...tiles].filter(([tile]) => this.only?.[tile] !== 0);
    for (const [tile] of wanted) {
      if (this.checkpoint && this.#savedIn[tile] !== this.checkpoint.id) this.save(tile, this.checkpoint);
    }
    this.queue.paintNow();
    for (const [tile, bytes] of wanted) this.queue.store.load(tile, bytes);
  }

  /** The slot of a clip's mask for a tile; 0 if it lets everything through, or -1 if it lets nothing. */
  mask(clip: Clip, tile: number): number {
    let masks = this.#masks.get(clip);
    if (!masks) this.#masks.set(clip, masks = new Map());
    let slot = masks.get(tile);
    if (slot === undefined) {
      const { grid, engine: { heap } } = this.queue;
      const coverage = clip.cover(grid.left(tile), grid.top(tile));
      masks.set(tile, slot = coverage === true ? 0 : coverage === false ? -1 : heap.allocate());
      if (typeof coverage !== "boolean") writeMask(heap.i32, slot, coverage);
    }
    return slot;
  }

  /** Makes the next mark on a tile save it again. */
  forgetSaved(tile: number): void {
    this.#savedIn[tile] = 0;
  }

  dispose(): void {
    this.dropOpenWashes();
    this.queue.freeLater(this.#saveMark);
  }

  /** Opens the washes and seams that another binner has open, but for some strokes', and copies one tile of each. */
  protected copyOpenBuffers(from: Binner, tile: number, except: ReadonlySet<number>): void {
    const { kernel } = this.queue.engine;
    for (const [stroke, source] of from.#open) {
      if (except.has(stroke)) continue;
      const isNew = !this.#open.has(stroke);
      const buffers = this.#buffersOf(stroke, 0);
      if (isNew) buffers.mode = source.mode;
      if (!source.touched.has(tile)) continue;
      buffers.touched.add(tile);
      for (const kind of ["washes", "seams"] as const) {
        const slot = source[kind].get(tile);
        if (slot) kernel.copy(this.#slotIn(buffers[kind], tile), slot);
      }
    }
  }

  /** Is called before the first change to a tile under each checkpoint. */
  protected save(tile: number, { id, saved }: Checkpoint): void {
    this.#savedIn[tile] = id;
    const { queue } = this;
    saved.set(tile, queue.store.snapshot(tile, (slot) => queue.add(tile, this.#saveMark, slot, 0, 0, SLOT_WORDS)));
  }

  #buffersOf(stroke: number, tag: number): StrokeBuffers {
    let buffers = this.#open.get(stroke);
    if (!buffers) {
      buffers = this.#idle.pop() ?? { mode: 0, washes: new Map(), seams: new Map(), touched: new Set() };
      this.#open.set(stroke, buffers);
    }
    if (tag & FLAG_WASH) buffers.mode = tag >> 8 & 255;
    return buffers;
  }

  #slotIn(slots: Map<number, number>, tile: number): number {
    let slot = slots.get(tile);
    if (!slot) slots.set(tile, slot = this.queue.engine.heap.allocateClear());
    return slot;
  }

  #close(mark: number, stroke: number): void {
    const buffers = this.#open.get(stroke);
    if (!buffers) return;
    for (const tile of buffers.touched) {
      this.queue.add(tile, mark, buffers.washes.get(tile) ?? 0, buffers.seams.get(tile) ?? 0, 0, SLOT_WORDS);
      this.work += SLOT_WORDS;
    }
    buffers.touched.clear();
    this.#open.delete(stroke);
    this.#idle.push(buffers);
  }
}

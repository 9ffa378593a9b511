import { FLAG_WASH, MARK_STROKE, MARK_TAG, SHAPE_CLOSE, SHAPE_QUAD, SHAPE_SAVE, SLOT_WORDS } from "../layout.ts";
import { type Clip, writeMask } from "./clip.ts";
import { TileBuffer, type TileMemory } from "./memory.ts";
import type { MarkQueue } from "./queue.ts";
import { extended, type TileSnapshot } from "./store.ts";

/**
 * The extra slots that one stroke paints in, by tile. A wash gathers apart from the picture until the stroke closes, and
 * a seam slot records how much of each pixel its quads have covered. Closing empties both, for the next stroke to use.
 */
interface StrokeBuffers {
  /** How the wash is laid on the picture. */
  mode: number;
  washes: Map<number, TileBuffer>;
  seams: Map<number, TileBuffer>;
  /** The tiles whose slots are not empty. */
  touched: Set<number>;
}

/** Snapshots of tiles as they were before a run of marks. */
export interface Checkpoint {
  readonly id: number;
  /** By tile. */
  readonly saved: Map<number, TileSnapshot>;
}

/** What the marks that are being binned have in common. Tiles stay ready for more marks while none of it changes. */
interface Run {
  buffers: StrokeBuffers | undefined;
  washes: boolean;
  seams: boolean;
  clip: Clip | undefined;
  checkpoint: Checkpoint | undefined;
  only: Uint8Array | undefined;
  changesRound: number;
}

/** Has the kernel sort packed marks into the lists of the tiles that they touch, and gets each tile ready for that. */
export class Binner {
  /** If set, it is given a snapshot of each tile before its first mark. */
  checkpoint: Checkpoint | undefined;
  /** If set, marks go only to the tiles that are flagged in it. */
  only: Uint8Array | undefined;
  /** By tile: the id of the latest checkpoint that has a snapshot of it. */
  #savedIn: Int32Array;
  readonly #saveMark: number;
  readonly #open = new Map<number, StrokeBuffers>();
  #idle: StrokeBuffers[] = [];
  #run: Run = {
    buffers: undefined,
    washes: false,
    seams: false,
    clip: undefined,
    checkpoint: undefined,
    only: undefined,
    changesRound: 0,
  };
  /** By tile: the mask, or whether the clip lets everything through or nothing. */
  readonly #masks = new Map<Clip, Map<number, TileBuffer | boolean>>();
  readonly #memory: TileMemory;

  constructor(readonly queue: MarkQueue) {
    this.#memory = queue.store.memory;
    this.#memory.borrowers.add(this.#releaseSlots);
    this.#savedIn = new Int32Array(queue.grid.count);
    const { heap } = queue.engine;
    this.#saveMark = heap.allocateClear();
    heap.i32[this.#saveMark + MARK_TAG] = SHAPE_SAVE;
    queue.prepareTile = (tile) => this.#prepareTile(tile);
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
    if ((tag & 255) === SHAPE_CLOSE) return this.#close(mark, words[mark + MARK_STROKE]);
    this.beginRun(tag, words[mark + MARK_STROKE], clip);
    queue.engine.kernel.bin(queue.bins, mark);
    this.endRun();
  }

  /** Call this before the kernel bins some marks that have one tag, and `endRun` after. */
  beginRun(tag: number, stroke: number, clip: Clip | undefined): void {
    const washes = (tag & FLAG_WASH) !== 0, seams = (tag & 255) === SHAPE_QUAD;
    const buffers = washes || seams ? this.#buffersOf(stroke, tag) : undefined;
    const { checkpoint, only, queue: { store: { changes } } } = this;
    const run = this.#run;
    changes.count++;
    if (
      run.buffers === buffers && run.washes === washes && run.seams === seams && run.clip === clip &&
      run.checkpoint === checkpoint && run.only === only && run.changesRound === changes.round
    ) return;
    this.#run = { buffers, washes, seams, clip, checkpoint, only, changesRound: changes.round };
    this.queue.unready();
  }

  /** Starts on the batch, if it is full. */
  endRun(): void {
    if (!this.queue.full) return;
    this.releaseIdle();
    this.queue.submit();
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
      const wash = (stroke ?? owner) === owner && buffers.touched.has(tile) && buffers.washes.get(tile);
      if (wash) visit(this.#memory.read(wash), buffers.mode);
    }
  }

  /** Gives back the buffers that no stroke is using, and the masks, which can be made again. */
  releaseIdle(): void {
    this.queue.unready();
    for (const { washes, seams } of this.#idle) {
      for (const buffer of [...washes.values(), ...seams.values()]) this.queue.freeLater(buffer);
    }
    this.#idle = [];
    for (const masks of this.#masks.values()) {
      for (const mask of masks.values()) if (typeof mask !== "boolean") this.queue.freeLater(mask);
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
      this.#memory.makeRoom();
      if (this.checkpoint && this.#savedIn[tile] !== this.checkpoint.id) this.save(tile, this.checkpoint);
    }
    this.queue.paintNow();
    for (const [tile, bytes] of wanted) this.queue.store.load(tile, bytes);
  }

  /** The slot of a clip's mask for a tile; 0 if it lets everything through, or -1 if it lets nothing. */
  mask(clip: Clip, tile: number): number {
    let masks = this.#masks.get(clip);
    if (!masks) this.#masks.set(clip, masks = new Map());
    let mask = masks.get(tile);
    if (mask === undefined) {
      const { grid, engine: { heap } } = this.queue;
      const coverage = clip.cover(grid.left(tile), grid.top(tile));
      if (typeof coverage === "boolean") mask = coverage;
      else {
        const slot = this.#memory.overwrite(mask = new TileBuffer());
        writeMask(heap.i32, slot, coverage);
      }
      masks.set(tile, mask);
    }
    // Masks are given up before any tile is packed, so each has a slot.
    return mask === true ? 0 : mask === false ? -1 : mask.slot;
  }

  /** A snapshot of a tile as it will be once the marks that are queued have been painted. */
  snapshot(tile: number): TileSnapshot {
    const { queue } = this;
    return queue.store.snapshot(tile, (slot) => queue.add(tile, this.#saveMark, slot, 0, 0, SLOT_WORDS));
  }

  /** Gives up a snapshot that will not be restored. */
  discard(snapshot: TileSnapshot): void {
    this.queue.store.discard(snapshot, (slot) => this.queue.freeLater(slot));
  }

  /** Makes the next mark on a tile save it, if its checkpoint has no snapshot of it. */
  forgetSaved(tile: number): void {
    this.#savedIn[tile] = 0;
    this.queue.unready();
  }

  dispose(): void {
    this.#memory.borrowers.delete(this.#releaseSlots);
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
        const buffer = source[kind].get(tile);
        if (buffer) kernel.copy(this.#slotIn(buffers[kind], tile), this.#memory.read(buffer));
      }
    }
  }

  /** Is called before the first change to a tile under each checkpoint. */
  protected save(tile: number, { id, saved }: Checkpoint): void {
    this.#savedIn[tile] = id;
    if (!saved.has(tile)) saved.set(tile, this.snapshot(tile));
  }

  readonly #releaseSlots = (): void => {
    this.releaseIdle();
    this.queue.releaseSlots();
  };

  #prepareTile(tile: number): void {
    const { queue } = this;
    const { buffers, washes, seams, clip, checkpoint, only } = this.#run;
    const place = tile % queue.grid.count;
    this.#memory.makeRoom();
    const mask = only?.[tile] === 0 ? -1 : clip ? this.mask(clip, place) : 0;
    if (mask < 0) return queue.makeReady(tile, 0, 0, mask);
    queue.store.changes.note(place);
    if (checkpoint && this.#savedIn[tile] !== checkpoint.id) this.save(tile, checkpoint);
    buffers?.touched.add(tile);
    const wash = washes ? this.#slotIn(buffers!.washes, tile) : 0;
    queue.makeReady(tile, wash, seams ? this.#slotIn(buffers!.seams, tile) : 0, mask);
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

  #slotIn(buffers: Map<number, TileBuffer>, tile: number): number {
    let buffer = buffers.get(tile);
    if (!buffer) buffers.set(tile, buffer = new TileBuffer());
    return this.#memory.write(buffer);
  }

  #close(mark: number, stroke: number): void {
    const buffers = this.#open.get(stroke);
    if (!buffers) return;
    const memory = this.#memory;
    for (const tile of buffers.touched) {
      memory.makeRoom();
      const wash = buffers.washes.get(tile), seam = buffers.seams.get(tile);
      this.queue.add(tile, mark, wash ? memory.write(wash) : 0, seam ? memory.write(seam) : 0, 0, SLOT_WORDS);
      this.queue.totalWork += SLOT_WORDS;
    }
    buffers.touched.clear();
    this.queue.unready();
    this.#open.delete(stroke);
    this.#idle.push(buffers);
  }
}

import { GRAINY_MARK_WORDS, MARK_STROKE, MARK_TAG, MARK_WORDS, SHAPE_CLOSE, SLOT_WORDS } from "../layout.ts";
import { boundsOf, markWords } from "../packed_marks.ts";
import type { Binner, Checkpoint } from "./binner.ts";
import type { Clip } from "./clip.ts";
import { type Patch, PatchLog } from "./patches.ts";
import { PLANE_WORDS } from "./planes.ts";

/** A span of the history: a run of marks, and snapshots of the tiles that they touch from before the run. */
interface Epoch extends Checkpoint {
  /** Slots of packed marks, and where the marks in each end. */
  readonly chunks: { start: number; end: number }[];
  /** The clip of each stroke that has one. */
  readonly clips: Map<number, Clip>;
  /** The first stroke that began in it, or after it. */
  readonly firstStroke: number;
  /** What `out.pixels` changed in it. */
  readonly patches: PatchLog;
  /** How many marks the history had taken when it began. */
  readonly startPosition: number;
  /** The queue's count of work when it began. */
  readonly startWork: number;
  /** Tiles that were replaced outright before its first mark. That counts as the stroke `firstStroke`. */
  replacement?: ReadonlyMap<number, Uint8Array | undefined>;
}

/** An undo repaints from the start of an epoch, so each is kept to this many pixels: some tens of milliseconds. */
const EPOCH_WORK = 30e6;
/** The least budget, in bytes, while a stroke that may be canceled is open. */
const HELD_BUDGET = 96 * 2 ** 20;
const SLOT_BYTES = SLOT_WORDS * 4;

/**
 * Holds packed marks until they are painted, and for as long after as a budget of memory allows. To take a stroke away,
 * its tiles go back to a checkpoint and the other strokes are painted on them again. That is exact, even for strokes
 * that were drawn at the same time, and costs one copy of a tile for each epoch, not for each stroke.
 */
export class History {
  readonly #binner: Binner;
  readonly #ownBudget: number;
  /** How many calls of `hold` have not been released. */
  #holds = 0;
  #epochs: Epoch[] = [];
  #lastEpoch = 0;
  #lastStroke = 0;
  /** How many marks it has taken. That places the patches among them. */
  #position = 0;
  /** Undo steps, oldest first. Each is the numbers of one or more strokes. */
  #done: number[][] = [];
  #undone: number[][] = [];
  /**
   * The redo list as it was before `strokes` began and emptied it. If all of those are removed, as when a gesture takes
   * over its fingers, the list comes back.
   */
  #redoBackup: { undone: number[][]; strokes: Set<number> } | undefined;
  /** The strokes that are undone or removed, whose marks are skipped in a repaint. */
  readonly #hidden = new Set<number>();
  /** Marks that came when there was no step for them to join. They cannot be undone, but can be removed. */
  readonly #stepless = new Set<number>();
  #chunk = { start: 0, end: 0 };

  /** @param budget Bytes. With 0, nothing can be undone. */
  constructor(binner: Binner, budget: number) {
    this.#binner = binner;
    this.#ownBudget = budget;
  }

  /** Whether it was given any memory for undo. */
  get enabled(): boolean {
    return this.#ownBudget > 0;
  }

  get canUndo(): boolean {
    return this.enabled && this.#done.length > 0;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  /** The first stroke of the step that `undo` would take away, or 0 if there is none. Later steps have higher ones. */
  get latest(): number {
    return this.#done.at(-1)?.[0] ?? 0;
  }

  /** Strokes with a lower number than this can no longer be undone, redone or removed. */
  get oldestStroke(): number {
    return this.#epochs[0]?.firstStroke ?? Infinity;
  }

  /** The memory that it holds. */
  get bytes(): number {
    return this.#epochs.reduce((sum, epoch) => sum + bytesOf(epoch), 0);
  }

  /** Keeps enough history to `remove` a stroke that is about to begin, however small the budget. Gives its release. */
  hold(): () => void {
    this.#holds++;
    return () => {
      if (--this.#holds > 0 || this.#ownBudget >= HELD_BUDGET) return;
      if (this.enabled) this.#maintain(false);
      else this.forget();
    };
  }

  /** Numbers a new stroke. It is undone together with the stroke `partner`, if that is in the latest step. */
  beginStroke(partner: number): number {
    this.#closePatches();
    this.#maintain(true);
    return this.#addStroke(partner);
  }

  /** Numbers marks that join the latest step, if there is one. What can be redone stays so. */
  extendLatest(): number {
    this.#maintain(false);
    const stroke = ++this.#lastStroke;
    const latest = this.#done.at(-1);
    if (latest) latest.push(stroke);
    else if (this.#epochs.length) this.#stepless.add(stroke);
    return stroke;
  }

  /** Replaces some tiles of the picture and of its planes, as one step that can be undone. No wash may be open. */
  replaceTiles(
    tiles: ReadonlyMap<number, Uint8Array | undefined>,
    planeTiles: ReadonlyMap<number, Float32Array | undefined>,
  ): void {
    if (this.#budget > 0) this.#beginEpoch().replacement = tiles;
    const stroke = this.#addStroke(0);
    this.#binner.replace(tiles);
    const { engine, store } = this.#binner.queue;
    for (const [tile, values] of planeTiles) {
      const patch = this.patch(stroke, tile, true);
      if (patch) engine.kernel.fillWords(patch, PLANE_WORDS, 0);
      store.planes.load(tile, values);
    }
    this.#maintain(false);
  }

  #addStroke(partner: number): number {
    const stroke = ++this.#lastStroke;
    if (this.#undone.length) this.#redoBackup = { undone: this.#undone, strokes: new Set() };
    this.#redoBackup?.strokes.add(stroke);
    this.#undone = [];
    const latest = this.#done.at(-1);
    if (latest?.includes(partner)) latest.push(stroke);
    else if (this.#epochs.length) this.#done.push([stroke]);
    return stroke;
  }

  /** Gives room for a mark of at most so many words. It is kept only if `commit` follows. */
  reserve(words = GRAINY_MARK_WORDS): number {
    if (this.#chunk.end + words > this.#chunk.start + SLOT_WORDS || !this.#chunk.start) this.#nextChunk();
    return this.#chunk.end;
  }

  /** Keeps and queues the mark that was written at the reserved place. */
  commit(words: number, stroke: number, clip: Clip | undefined): void {
    const mark = this.#chunk.end;
    this.#chunk.end += words;
    if (clip) this.#epochs.at(-1)?.clips.set(stroke, clip);
    if (this.hasOpenPatch) this.#closePatchesUnder(mark, stroke);
    this.#position++;
    this.#binner.bin(mark, clip);
  }

  /** Whether a mark may have to close a patch first, so that each must come through `commit`. */
  get hasOpenPatch(): boolean {
    return this.#epochs.length > 0 && this.#epochs[this.#epochs.length - 1].patches.hasOpen;
  }

  /** How many plain marks fit at the reserved place. */
  get room(): number {
    return (this.#chunk.start + SLOT_WORDS - this.#chunk.end) / MARK_WORDS | 0;
  }

  /** Keeps some plain marks that the kernel has written at the reserved place, and has already binned. */
  commitBinned(count: number, stroke: number, clip: Clip | undefined): void {
    this.#chunk.end += count * MARK_WORDS;
    this.#position += count;
    if (clip) this.#epochs.at(-1)?.clips.set(stroke, clip);
  }

  /**
   * The slot in which to note the pixels that a stroke is about to change directly, in a tile of the picture or of a
   * plane. It is 0 if they could not be undone in any case. Call `checkBudget` after the change.
   */
  patch(stroke: number, tile: number, isPlane: boolean): number {
    const patches = this.#epochs.at(-1)?.patches;
    patches?.closeOthers(tile, isPlane, this.#position, this.#togetherWith(stroke));
    return patches?.open(stroke, tile, isPlane) ?? 0;
  }

  /** Forgets old steps, if new patches have taken the memory past the budget. */
  checkBudget(): void {
    this.#maintain(false);
  }

  /** Takes away the latest step, and gives its strokes. */
  undo(): number[] | undefined {
    const step = this.#done.pop();
    if (!step) return;
    this.#redoBackup = undefined;
    this.#undone.push(step);
    for (const stroke of step) this.#hidden.add(stroke);
    this.#repaint(step);
    return step;
  }

  /** Puts back the step that was undone last, and gives its strokes. */
  redo(): number[] | undefined {
    const step = this.#undone.pop();
    if (!step) return;
    this.#done.push(step);
    for (const stroke of step) this.#hidden.delete(stroke);
    this.#repaint(step);
    return step;
  }

  /** Takes a stroke away for good, if it is recent enough. */
  remove(stroke: number): boolean {
    if (!this.#stepless.delete(stroke) && !this.#done.some((step) => step.includes(stroke))) return false;
    this.#done = this.#done.map((step) => step.filter((other) => other !== stroke)).filter((step) => step.length);
    if (this.#redoBackup?.strokes.delete(stroke) && !this.#redoBackup.strokes.size) {
      this.#undone = this.#redoBackup.undone;
    }
    this.#hidden.add(stroke);
    this.#repaint([stroke]);
    return true;
  }

  /**
   * Runs an action that paints, and keeps the redo list, which a new stroke would empty. The undone strokes must lie
   * over the new paint when they are redone, so their marks are copied after it, under new numbers.
   *
   * @returns The new number of each undone stroke, by its old one.
   */
  keepingRedo(action: () => void): Map<number, number> {
    const { heap } = this.#binner.queue.engine;
    // Replaced tiles would wipe out the new paint if they were redone.
    const replaces = (stroke: number) =>
      this.#epochs.some((epoch) => epoch.replacement && epoch.firstStroke === stroke);
    const undone = this.#undone.flat().some(replaces) ? [] : this.#undone;
    const strokes = new Set(undone.toReversed().flat());
    const marks: { stroke: number; words: Int32Array; clip?: Clip; patch?: Patch }[] = [];
    this.#closePatches();
    for (const epoch of strokes.size ? this.#epochs : []) {
      this.#forEachMark(epoch, (mark, stroke) => {
        if (!strokes.has(stroke)) return;
        const words = heap.i32.slice(mark, mark + markWords(heap.i32, mark));
        marks.push({ stroke, words, clip: epoch.clips.get(stroke) });
      }, (patch) => {
        if (strokes.has(patch.stroke)) marks.push({ stroke: patch.stroke, words: epoch.patches.wordsOf(patch), patch });
      });
    }
    this.#undone = [];
    action();

    const numbers = new Map<number, number>();
    if (!strokes.size || !this.#epochs.length) return numbers;
    for (const stroke of strokes) numbers.set(stroke, ++this.#lastStroke);
    this.#undone = undone.map((step) => step.map((stroke) => numbers.get(stroke)!));
    this.#redoBackup = undefined;
    this.#closePatches();
    for (const { stroke, words, clip, patch } of marks) {
      const number = numbers.get(stroke)!;
      this.#hidden.add(number);
      if (patch) {
        this.#epochs.at(-1)?.patches.add({ ...patch, stroke: number, position: this.#position }, words);
        continue;
      }
      words[MARK_STROKE] = number;
      const mark = this.reserve(words.length);
      heap.i32.set(words, mark);
      this.#chunk.end += words.length;
      this.#position++;
      if (clip) this.#epochs.at(-1)?.clips.set(number, clip);
    }
    return numbers;
  }

  /** Makes all that is painted final. */
  forget(): void {
    this.#leaveChunk();
    while (this.#epochs.length) this.#dropOldest();
  }

  get #budget(): number {
    return this.#holds > 0 ? Math.max(this.#ownBudget, HELD_BUDGET) : this.#ownBudget;
  }

  #closePatches(): void {
    this.#epochs.at(-1)?.patches.closeAll(this.#position);
  }

  /** A patch must not take in the paint of another step, which could not then be undone by itself. */
  #closePatchesUnder(mark: number, stroke: number): void {
    const { patches } = this.#epochs.at(-1)!;
    const together = this.#togetherWith(stroke);
    // The end of a wash has no bounds of its own.
    const endsWash = (this.#binner.queue.engine.heap.i32[mark + MARK_TAG] & 255) === SHAPE_CLOSE;
    if (endsWash) return patches.closeAll(this.#position, together);
    for (const tile of this.#tilesUnder(mark)) patches.closeOthers(tile, false, this.#position, together);
  }

  /** Gives a test of whether another stroke is undone along with this one. */
  #togetherWith(stroke: number): (other: number) => boolean {
    const step = this.#done.at(-1) ?? [];
    return (other) => other === stroke || (step.includes(stroke) && step.includes(other));
  }

  #tilesUnder(mark: number): number[] {
    const { grid, engine: { heap } } = this.#binner.queue;
    const { x, y, width, height } = boundsOf(heap.i32, mark);
    const layerStart = (heap.i32[mark + MARK_TAG] >>> 24) * grid.count;
    return grid.under(x, y, x + width, y + height).map((tile) => layerStart + tile);
  }

  #nextChunk(): void {
    this.#leaveChunk();
    this.#maintain(false);
    const start = this.#binner.queue.engine.heap.allocate();
    this.#chunk = { start, end: start };
    this.#epochs.at(-1)?.chunks.push(this.#chunk);
  }

  /** A chunk belongs to the latest epoch. With none, it is needed only until its marks are painted. */
  #leaveChunk(): void {
    if (this.#chunk.start && !this.#epochs.length) this.#binner.queue.freeLater(this.#chunk.start);
    this.#chunk = { start: 0, end: 0 };
  }

  /** Keeps within the budget, and starts an epoch if one is due. A stroke too big for the budget ends all history. */
  #maintain(strokeBegins: boolean): void {
    const binner = this.#binner;
    while (this.#epochs.length && this.bytes > this.#budget) {
      if (this.#epochs.length === 1) this.#leaveChunk();
      this.#dropOldest();
    }
    const latest = this.#epochs.at(-1);
    const due = latest
      ? binner.queue.totalWork - latest.startWork > EPOCH_WORK ||
        bytesOf(latest) > this.#budget / 4
      : strokeBegins && this.#budget > 0;
    // An open wash is in no tile, so a checkpoint would miss it.
    if (due && binner.hasNoOpenWash) this.#beginEpoch();
  }

  #beginEpoch(): Epoch {
    const binner = this.#binner;
    this.#leaveChunk();
    this.#closePatches();
    const firstStroke = this.#lastStroke + 1;
    const epoch = {
      id: ++this.#lastEpoch,
      saved: new Map(),
      chunks: [],
      clips: new Map(),
      patches: new PatchLog(binner),
      firstStroke,
      startPosition: this.#position,
      startWork: binner.queue.totalWork,
    };
    this.#epochs.push(binner.checkpoint = epoch);
    return epoch;
  }

  #dropOldest(): void {
    const { queue } = this.#binner;
    const { chunks, saved, patches } = this.#epochs.shift()!;
    patches.dispose();
    for (const { start } of chunks) queue.freeLater(start);
    for (const snapshot of saved.values()) queue.store.discard(snapshot, (slot) => queue.freeLater(slot));
    if (!this.#epochs.length) this.#binner.checkpoint = undefined;

    this.#redoBackup = undefined;
    const oldest = this.oldestStroke;
    this.#done = this.#done.filter(([first]) => first >= oldest);
    for (const stroke of this.#stepless) if (stroke < oldest) this.#stepless.delete(stroke);
    if (this.#undone.some(([first]) => first < oldest)) this.#undone = [];
    // A stroke that began earlier may still have marks in the epochs that are left.
    if (this.#hidden.size) {
      const present = new Set(this.#epochs.flatMap(({ replacement, firstStroke }) => replacement ? firstStroke : []));
      for (const epoch of this.#epochs) {
        this.#forEachMark(epoch, (_, stroke) => present.add(stroke), ({ stroke }) => present.add(stroke));
      }
      for (const stroke of this.#hidden) if (!present.has(stroke)) this.#hidden.delete(stroke);
    }
  }

  #repaint(strokes: number[]): void {
    const binner = this.#binner;
    const { queue } = binner;
    const epochs = this.#epochs.slice(this.#epochs.findLastIndex(({ firstStroke }) => firstStroke <= strokes[0]));
    queue.paintNow();
    this.#closePatches();

    const tiles = new Set(binner.dropOpenWashes());
    const planeTiles = new Set<number>();
    for (const epoch of epochs) {
      if (strokes.includes(epoch.firstStroke)) { for (const tile of epoch.replacement?.keys() ?? []) tiles.add(tile); }
      this.#forEachMark(epoch, (mark, stroke) => {
        if (strokes.includes(stroke)) { for (const tile of this.#tilesUnder(mark)) tiles.add(tile); }
      }, ({ stroke, tile, isPlane }) => strokes.includes(stroke) && (isPlane ? planeTiles : tiles).add(tile));
    }
    for (const { patches } of epochs.toReversed()) for (const tile of planeTiles) patches.restorePlane(tile);

    const only = new Uint8Array(queue.store.count);
    for (const tile of tiles) {
      only[tile] = 1;
      queue.store.changes.note(tile % queue.grid.count);
      binner.forgetSaved(tile);
      for (const { saved } of epochs.toReversed()) {
        const snapshot = saved.get(tile);
        if (snapshot) queue.store.restore(tile, snapshot);
        saved.delete(tile);
      }
    }

    const { totalWork } = queue;
    binner.only = only;
    for (const epoch of epochs) {
      binner.checkpoint = epoch;
      if (epoch.replacement && !this.#hidden.has(epoch.firstStroke)) binner.replace(epoch.replacement);
      this.#forEachMark(epoch, (mark, stroke) => {
        if (!this.#hidden.has(stroke)) binner.bin(mark, epoch.clips.get(stroke));
      }, (patch) => {
        const wanted = (patch.isPlane ? planeTiles : tiles).has(patch.tile);
        if (wanted && !this.#hidden.has(patch.stroke)) epoch.patches.apply(patch);
      });
    }
    binner.only = undefined;
    queue.totalWork = totalWork;
  }

  /** Visits an epoch's marks and closed patches, in the order of painting. */
  #forEachMark(
    { chunks, patches: { closed }, startPosition }: Epoch,
    visit: (mark: number, stroke: number) => unknown,
    visitPatch: (patch: Patch) => unknown,
  ): void {
    // A visit may grow the heap, so its view is taken afresh for each mark.
    const { heap } = this.#binner.queue.engine;
    let [position, patch] = [startPosition, 0];
    for (const { start, end } of chunks) {
      for (let mark = start; mark < end; position++) {
        while (patch < closed.length && closed[patch].position <= position) visitPatch(closed[patch++]);
        visit(mark, heap.i32[mark + MARK_STROKE]);
        mark += markWords(heap.i32, mark);
      }
    }
    while (patch < closed.length) visitPatch(closed[patch++]);
  }
}

function bytesOf({ chunks, saved, replacement, patches }: Epoch): number {
  return (chunks.length + saved.size + (replacement?.size ?? 0)) * SLOT_BYTES + patches.bytes;
}

import { GRAINY_MARK_WORDS, MARK_STROKE, MARK_TAG, MARK_WORDS, SHAPE_CLOSE, SLOT_WORDS } from "../layout.ts";
import type { Binner } from "./binner.ts";
import type { Clip } from "./clip.ts";
import { type Chunk, Epoch } from "./epoch.ts";
import { tilesUnder } from "./epoch_index.ts";
import type { Patch } from "./patches.ts";
import { PLANE_WORDS } from "./planes.ts";
import { Repainter } from "./repainter.ts";
import { Steps } from "./steps.ts";

/** An undo repaints from the start of an epoch, so each is kept to this many pixels: some tens of milliseconds. */
const EPOCH_WORK = 30e6;
/** The least budget, in bytes, while a stroke that may be canceled is open. */
const HELD_BUDGET = 96 * 2 ** 20;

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
  readonly #steps = new Steps();
  readonly #repainter: Repainter;
  #chunk: Chunk = { start: 0, end: 0 };
  /** Whether undone marks are being copied. The binner does not see their washes, so no epoch may begin meanwhile. */
  #copying = false;

  /** @param budget Bytes. With 0, nothing can be undone. */
  constructor(binner: Binner, budget: number) {
    this.#binner = binner;
    this.#ownBudget = budget;
    this.#repainter = new Repainter(binner);
  }

  /** Whether it was given any memory for undo. */
  get enabled(): boolean {
    return this.#ownBudget > 0;
  }

  get canUndo(): boolean {
    return this.enabled && this.#steps.latest !== undefined;
  }

  get canRedo(): boolean {
    return this.#steps.canRedo;
  }

  /** The first stroke of the step that `undo` would take away, or 0 if there is none. Later steps have higher ones. */
  get latest(): number {
    return this.#steps.latest?.[0] ?? 0;
  }

  /** Strokes with a lower number than this can no longer be undone, redone or removed. */
  get oldestStroke(): number {
    return this.#epochs[0]?.firstStroke ?? Infinity;
  }

  /** The memory that it holds. */
  get bytes(): number {
    return this.#epochs.reduce((sum, { bytes }) => sum + bytes, this.#repainter.bytes);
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
    this.#steps.extendLatest(stroke, this.#epochs.length > 0);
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
    this.#steps.add(stroke, partner, this.#epochs.length > 0);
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
    const step = this.#steps.undo();
    if (step) this.#setShown(step, false);
    return step;
  }

  /** Puts back the step that was undone last, and gives its strokes. */
  redo(): number[] | undefined {
    const step = this.#steps.redo();
    if (step) this.#setShown(step, true);
    return step;
  }

  /** Takes a stroke away for good, if it is recent enough. */
  remove(stroke: number): boolean {
    if (stroke < this.oldestStroke || !this.#steps.remove(stroke)) return false;
    this.#setShown([stroke], false);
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
    const replacing = new Set(this.#replacingStrokes);
    let undone = this.#steps.takeUndone();
    if (undone.flat().some((stroke) => replacing.has(stroke))) undone = [];
    const strokes = new Set(undone.toReversed().flat());
    const marks: { stroke: number; words: Int32Array; clip?: Clip; patch?: Patch }[] = [];
    this.#closePatches();
    for (const epoch of strokes.size ? this.#epochs : []) {
      epoch.walk((mark, stroke, length) => {
        if (!strokes.has(stroke)) return;
        const words = heap.i32.slice(mark, mark + length);
        marks.push({ stroke, words, clip: epoch.clips.get(stroke) });
      }, (patch) => {
        if (strokes.has(patch.stroke)) marks.push({ stroke: patch.stroke, words: epoch.patches.wordsOf(patch), patch });
      });
    }
    action();

    const numbers = new Map<number, number>();
    if (!strokes.size || !this.#epochs.length) return numbers;
    for (const stroke of strokes) numbers.set(stroke, ++this.#lastStroke);
    this.#steps.setUndone(undone.map((step) => step.map((stroke) => numbers.get(stroke)!)));
    this.#closePatches();
    this.#copying = true;
    for (const { stroke, words, clip, patch } of marks) {
      const number = numbers.get(stroke)!;
      this.#repainter.hidden.add(number);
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
    this.#copying = false;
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

  /** The strokes that stand for a replacement of tiles. */
  get #replacingStrokes(): number[] {
    return this.#epochs.flatMap(({ replacement, firstStroke }) => replacement ? firstStroke : []);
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
    for (const tile of tilesUnder(this.#binner.queue, mark)) patches.closeOthers(tile, false, this.#position, together);
  }

  /** Gives a test of whether another stroke is undone along with this one. */
  #togetherWith(stroke: number): (other: number) => boolean {
    const step = this.#steps.latest ?? [];
    return (other) => other === stroke || (step.includes(stroke) && step.includes(other));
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
    if (this.#repainter.bytes && this.bytes > this.#budget) this.#repainter.dropMidpoints();
    while (this.#epochs.length && this.bytes > this.#budget) {
      if (this.#epochs.length === 1) this.#leaveChunk();
      this.#dropOldest();
    }
    const latest = this.#epochs.at(-1);
    const due = latest
      ? binner.queue.totalWork - latest.startWork > EPOCH_WORK || latest.bytes > this.#budget / 4
      : strokeBegins && this.#budget > 0;
    // An open wash is in no tile, so a checkpoint would miss it.
    if (due && binner.hasNoOpenWash && !this.#copying) this.#beginEpoch();
  }

  #beginEpoch(): Epoch {
    const binner = this.#binner;
    this.#leaveChunk();
    this.#closePatches();
    const epoch = new Epoch(binner, ++this.#lastEpoch, this.#lastStroke + 1, this.#position);
    this.#epochs.push(binner.checkpoint = epoch);
    return epoch;
  }

  #dropOldest(): void {
    const dropped = this.#epochs.shift()!;
    dropped.dispose();
    this.#repainter.forget(dropped);
    if (!this.#epochs.length) this.#binner.checkpoint = undefined;
    const oldest = this.oldestStroke;
    this.#steps.dropBefore(oldest);

    // A stroke that began earlier may still have marks in the epochs that are left.
    const { hidden } = this.#repainter;
    const gone = new Set([...hidden].filter((stroke) => stroke < oldest));
    for (const epoch of gone.size ? this.#epochs : []) {
      epoch.walk((_, stroke) => gone.delete(stroke), ({ stroke }) => gone.delete(stroke));
    }
    for (const stroke of gone) hidden.delete(stroke);
  }

  #setShown(strokes: readonly number[], shown: boolean): void {
    this.#binner.queue.paintNow();
    this.#closePatches();
    const epochs = this.#epochs.slice(this.#epochs.findLastIndex(({ firstStroke }) => firstStroke <= strokes[0]));
    // Midpoints only make undo quicker, so they get just the memory that the epochs leave.
    this.#repainter.setShown(strokes, shown, epochs, this.#budget - this.bytes + this.#repainter.bytes);
  }
}

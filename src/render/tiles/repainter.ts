import { markWords } from "../packed_marks.ts";
import type { Binner } from "./binner.ts";
import { type Epoch, SLOT_BYTES } from "./epoch.ts";
import { EpochIndex, type Piece } from "./epoch_index.ts";
import type { TileSnapshot } from "./store.ts";

/** A tile that has no more pieces than this to paint again is given no further midpoint. */
const MAX_PIECES_WITHOUT_MIDPOINT = 6;

/** A snapshot of a tile from within an epoch, just before the piece with this order. */
interface Midpoint {
  readonly order: number;
  readonly snapshot: TileSnapshot;
}

/** What is kept about an epoch from the first undo that reaches it. */
interface IndexedEpoch {
  readonly epoch: Epoch;
  readonly index: EpochIndex;
  /** By tile, in order. */
  readonly midpoints: Map<number, Midpoint[]>;
}

/** The first change to a tile: which of the epochs it is in, and its order there. */
interface Change {
  readonly at: number;
  readonly order: number;
  /** Whether it comes after all that is on the tile, so that the tile need not go back first. */
  readonly onTop: boolean;
}

/** What is to be painted again in one epoch. The maps give tiles, by the order of the piece that they come before. */
interface Plan {
  readonly pieces: Set<Piece>;
  /** The tiles that take paint from then on. */
  readonly starts: Map<number, number[]>;
  /** The tiles that get a midpoint then. */
  readonly midpoints: Map<number, number[]>;
}

/**
 * Hides and shows strokes. Their tiles go back to a snapshot, and the other strokes on those tiles are painted again.
 *
 * On the way it leaves a snapshot, called a midpoint, after half of a tile's pieces, after half of the rest, and so on.
 * The next undo starts from the last of those, so a long run of undos paints each piece only a few times.
 */
export class Repainter {
  /** The strokes that are undone or removed. */
  readonly hidden = new Set<number>();
  readonly #indexed = new Map<Epoch, IndexedEpoch>();
  #midpointCount = 0;
  /** A flag for each tile that takes paint. All are 0 between repaints. */
  #only = new Uint8Array(0);

  constructor(readonly binner: Binner) {}

  /** The memory that the midpoints hold. */
  get bytes(): number {
    return this.#midpointCount * SLOT_BYTES;
  }

  /**
   * Hides or shows some strokes. No marks may be queued, and no patch open.
   *
   * @param epochs The epoch in which the first of the strokes began, and all later ones.
   * @param maxBytes No midpoint is made that would take `bytes` past this.
   */
  setShown(strokes: readonly number[], shown: boolean, epochs: readonly Epoch[], maxBytes: number): void {
    const { binner, binner: { queue } } = this;
    const indexed = epochs.map((epoch) => this.#upToDate(epoch));
    const changes = this.#findChanges(strokes, shown, indexed);
    for (const stroke of strokes) {
      if (shown) this.hidden.delete(stroke);
      else this.hidden.add(stroke);
      for (const { index } of indexed) for (const piece of index.piecesOf(stroke)) index.setShown(piece, shown);
    }

    const plans: Plan[] = [];
    for (const [tile, change] of changes) {
      planTile(tile, change.at, this.#goBack(tile, change, indexed), indexed, plans);
    }

    const { totalWork } = queue;
    if (this.#only.length !== queue.store.count) this.#only = new Uint8Array(queue.store.count);
    binner.only = this.#only;
    const started = new Set<number>();
    try {
      plans.forEach((plan, at) => this.#paint(indexed[at], plan, started, maxBytes));
    } finally {
      for (const tile of started) if (tile >= 0) this.#only[tile] = 0;
      binner.only = undefined;
      binner.checkpoint = epochs.at(-1);
      queue.totalWork = totalWork;
    }
  }

  /** Gives back the memory of all midpoints. */
  dropMidpoints(): void {
    for (const indexed of this.#indexed.values()) this.#dropMidpointsOf(indexed);
  }

  /** Forgets an epoch that the history has dropped. */
  forget(epoch: Epoch): void {
    const indexed = this.#indexed.get(epoch);
    if (indexed) this.#dropMidpointsOf(indexed);
    this.#indexed.delete(epoch);
  }

  #upToDate(epoch: Epoch): IndexedEpoch {
    let indexed = this.#indexed.get(epoch);
    if (!indexed) {
      this.#indexed.set(epoch, indexed = { epoch, index: new EpochIndex(epoch, this.hidden), midpoints: new Map() });
    }
    indexed.index.update();
    return indexed;
  }

  /** The tiles that must be painted again. Those of the open washes are among them, since the washes are dropped. */
  #findChanges(strokes: readonly number[], shown: boolean, indexed: readonly IndexedEpoch[]): Map<number, Change> {
    const changes = new Map<number, Change>();
    const washed = new Set(this.binner.dropOpenWashes());
    indexed.forEach(({ index }, at) => {
      for (const { order, tiles } of strokes.flatMap((stroke) => index.piecesOf(stroke)).sort(byOrder)) {
        for (const tile of tiles) {
          if (changes.has(tile)) continue;
          const onTop = shown && !washed.has(tile) &&
            indexed.every(({ index }, other) => other < at || !index.shownOn(tile, other > at ? 0 : order).length);
          changes.set(tile, { at, order, onTop });
        }
      }
    });
    for (const tile of washed) {
      if (!changes.has(tile)) changes.set(tile, { at: indexed.length - 1, order: Infinity, onTop: false });
    }
    return changes;
  }

  /** Takes a tile back to before a change, and gives the order from which that epoch's pieces are missing on it. */
  #goBack(tile: number, { at, order, onTop }: Change, indexed: readonly IndexedEpoch[]): number {
    const { binner, binner: { queue: { store, grid } } } = this;
    if (tile < 0) {
      if (onTop) return order;
      for (let i = indexed.length - 1; i >= at; i--) indexed[i].epoch.patches.restorePlane(~tile);
      return 0;
    }
    store.changes.note(tile % grid.count);
    store.memory.makeRoom();
    binner.forgetSaved(tile);
    for (let i = indexed.length - 1; i >= at; i--) {
      const { epoch: { saved }, midpoints } = indexed[i];
      const kept = midpoints.get(tile) ?? [];
      while (kept.length && (i > at || kept.at(-1)!.order > order)) this.#discard(kept.pop()!);
      if (i === at && onTop) return order;
      const midpoint = kept.pop();
      if (midpoint) {
        // Restoring uses a snapshot up.
        store.restore(tile, midpoint.snapshot);
        kept.push({ order: midpoint.order, snapshot: binner.snapshot(tile) });
        return midpoint.order;
      }
      const snapshot = saved.get(tile);
      if (snapshot) store.restore(tile, snapshot);
      saved.delete(tile);
    }
    return 0;
  }

  /** @param started The tiles that take paint, which it adds to. */
  #paint({ epoch, midpoints }: IndexedEpoch, plan: Plan, started: Set<number>, maxBytes: number): void {
    const { binner, binner: { queue } } = this;
    const { heap } = queue.engine;
    binner.checkpoint = epoch;
    for (const { order, stroke, tiles, start, end, patch } of [...plan.pieces].sort(byOrder)) {
      for (const tile of plan.starts.get(order) ?? []) {
        started.add(tile);
        if (tile >= 0) this.#only[tile] = 1;
        queue.unready();
      }
      for (const tile of plan.midpoints.get(order) ?? []) {
        // An open wash is in no tile, so a snapshot would miss it.
        if (!binner.hasNoOpenWash || this.bytes + SLOT_BYTES > maxBytes) break;
        queue.store.memory.makeRoom();
        append(midpoints, tile, { order, snapshot: binner.snapshot(tile) });
        this.#midpointCount++;
      }
      if (patch) epoch.patches.apply(patch);
      else if (!start) binner.replace(entriesFor(started.size < tiles.length ? started : tiles, epoch.replacement!));
      const clip = epoch.clips.get(stroke);
      for (let mark = start; mark < end; mark += markWords(heap.i32, mark)) binner.bin(mark, clip);
    }
  }

  #dropMidpointsOf({ midpoints }: IndexedEpoch): void {
    for (const ofTile of midpoints.values()) for (const midpoint of ofTile) this.#discard(midpoint);
    midpoints.clear();
  }

  #discard({ snapshot }: Midpoint): void {
    this.binner.discard(snapshot);
    this.#midpointCount--;
  }
}

/** Adds to the plans, by epoch, what is shown on a tile from the order `from` in the epoch `first` on. */
function planTile(tile: number, first: number, from: number, indexed: readonly IndexedEpoch[], plans: Plan[]): void {
  for (let at = first; at < indexed.length; at++) {
    const pieces = indexed[at].index.shownOn(tile, at === first ? from : 0);
    if (!pieces.length) continue;
    const plan = plans[at] ??= { pieces: new Set(), starts: new Map(), midpoints: new Map() };
    for (const piece of pieces) plan.pieces.add(piece);
    append(plan.starts, pieces[0].order, tile);
    if (tile < 0 || at > first) continue;
    for (let left = pieces.length; left > MAX_PIECES_WITHOUT_MIDPOINT;) {
      left >>= 1;
      append(plan.midpoints, pieces[pieces.length - left].order, tile);
    }
  }
}

function entriesFor<T>(keys: Iterable<number>, map: ReadonlyMap<number, T>): Map<number, T> {
  return new Map([...keys].filter((key) => map.has(key)).map((key) => [key, map.get(key)!]));
}

function append<T>(lists: Map<number, T[]>, key: number, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function byOrder(a: Piece, b: Piece): number {
  return a.order - b.order;
}

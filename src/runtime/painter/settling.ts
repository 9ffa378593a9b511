import type { SettleContext } from "../../plugins/kinds/brush.ts";
import type { Params } from "../../plugins/params.ts";
import type { Color } from "../../render/color.ts";
import type { Reporter } from "../reporter.ts";
import { type BrushRun, intervalOf, refusePromise } from "./brush_run.ts";
import type { BrushMemory } from "./memory.ts";
import type { PreparedBrush } from "./toolbox.ts";
import type { StrokeRecord } from "./stroke.ts";
import type { StrokeList } from "./stroke_list.ts";
import type { Tools } from "./tools.ts";

/** Milliseconds between the calls of a `settle` whose brush has no `interval`. */
const DEFAULT_INTERVAL_MS = 16;
/** A `settle` is stopped with an error once it has passed both of these limits since its latest stroke. */
const MAX_SETTLE_MINUTES = 5;
const MAX_SETTLE_CALLS = 10_000;
const MIN_PRUNED_LENGTH = 32;

/** What a `settle` takes from the stroke that started it. */
export interface SettleSource {
  readonly prepared: PreparedBrush;
  readonly context: SettleContext<Params> & { restored: boolean };
  readonly memory: BrushMemory;
  readonly tools: Tools;
  readonly interval: number;
  /** The colour of the stroke's last sample. */
  readonly color: Color;
}

/** A stroke that started a `settle`, or the marks that the `settle` added to one undo step. */
interface Entry {
  readonly record: StrokeRecord;
  readonly source: SettleSource;
  /** Whether the paint was still moving at the end of it. */
  moving: boolean;
}

/** The calls of one `settle` function, for the strokes that have the same memory, layer and clip. */
interface Settler {
  /** Oldest first. The last of them that is shown says whether the paint is moving, whatever has been undone. */
  entries: Entry[];
  /** No entry from this index on is shown. It saves a search through all that are undone. */
  shownEnd: number;
  /** That of the latest stroke that is shown. */
  source: SettleSource;
  /** When it is next called, on the host's clock. */
  due: number;
  /** How many calls it has had since its latest stroke. */
  calls: number;
  /** Whether the picture has been put back to another state since its last call. */
  restored: boolean;
}

/** Calls the `settle` functions of brushes whose paint goes on moving after the lift. */
export class Settling {
  /** When the next call is due, or Infinity. */
  nextDue = Infinity;
  /** Those that are running, and those that an undo or a redo may start again. */
  #settlers: Settler[] = [];
  readonly #running = new Set<Settler>();
  /** Where each record's entry is. */
  readonly #places = new WeakMap<StrokeRecord, { settler: Settler; index: number }>();
  /** How many entries have been added since the last pruning, and how many that left. */
  #added = 0;
  #kept = 0;

  /** @param openMarks Gives a record the packer that a `settle` paints with. */
  constructor(
    readonly strokes: StrokeList,
    readonly reporter: Reporter,
    readonly openMarks: (record: StrokeRecord, source: SettleSource) => void,
  ) {}

  /** Starts the `settle` of a stroke that has just ended. If it is already running, it keeps its rhythm. */
  start(
    record: StrokeRecord,
    { prepared, state: { context, memory }, out }: BrushRun,
    tools: Tools,
    now: number,
  ): void {
    const interval = intervalOf(prepared.brush, context.params) ?? DEFAULT_INTERVAL_MS;
    if (prepared.brush.settleInClip === false) tools = { ...tools, clip: undefined };
    const source = { prepared, context: { ...context, restored: false }, memory, tools, interval, color: out.color };
    // A brush may paint only as it settles, and its stroke must still be a step to undo.
    out.id ||= this.strokes.history.beginStroke(record.leader.historyId);
    if (this.#added > Math.max(this.#kept, MIN_PRUNED_LENGTH)) this.#prune();
    let settler = this.#settlers.findLast((other) => settleTogether(other.source, source));
    if (!settler) {
      this.#settlers.push(settler = { entries: [], shownEnd: 0, source, due: 0, calls: 0, restored: false });
    }
    this.#add(settler, { record, source, moving: true });
    const due = this.#running.has(settler) ? Math.min(settler.due, now + interval) : now + interval;
    Object.assign(settler, { source, due, calls: 0 });
    this.#running.add(settler);
    this.#schedule();
  }

  /** Makes the calls that are due at `nextDue`. */
  callNext(): void {
    const due = this.nextDue;
    for (const settler of this.#running) {
      if (settler.due !== due) continue;
      settler.due += Math.max(settler.source.interval, due * Number.EPSILON);
      if (!this.#call(settler)) this.#running.delete(settler);
    }
    this.#schedule();
  }

  /** After some strokes have been taken away or put back, runs just those whose paint is moving in the picture. */
  resume(now: number, changed: readonly StrokeRecord[] = []): void {
    for (const record of changed) {
      const place = this.#places.get(record);
      if (place) place.settler.shownEnd = Math.max(place.settler.shownEnd, place.index + 1);
    }
    this.#running.clear();
    for (const settler of this.#settlers) {
      settler.restored = true;
      const entry = lastShown(settler);
      if (!entry?.moving) continue;
      Object.assign(settler, { source: entry.source, due: now + entry.source.interval, calls: 0 });
      this.#running.add(settler);
    }
    this.#schedule();
  }

  /** Forgets that some strokes started anything, because they are about to be painted again. */
  forget(strokes: readonly StrokeRecord[]): void {
    for (const settler of this.#settlers) {
      this.#filter(settler, ({ record }) => !strokes.includes(record));
    }
  }

  /** Stops and forgets them all. */
  clear(): void {
    this.#settlers = [];
    this.#running.clear();
    this.#schedule();
  }

  /** Returns whether it wants another call. */
  #call(settler: Settler): boolean {
    const { prepared: { brush, culprit }, context, color, interval } = settler.source;
    let moving = false;
    let entry;
    try {
      entry = this.#entryForMarks(settler);
      const out = entry.record.out!;
      out.color = color;
      out.count = 0;
      context.restored = settler.restored;
      settler.restored = false;
      const result: unknown = brush.settle!(out, context);
      refusePromise("settle", result);
      if (result && ++settler.calls >= MAX_SETTLE_CALLS && settler.calls * interval >= MAX_SETTLE_MINUTES * 60_000) {
        throw new RangeError(
          `its settle() has not ended after ${settler.calls} calls, which is past the limit of ` +
            `${MAX_SETTLE_MINUTES} minutes on the host's clock; it must return false once its paint is at rest`,
        );
      }
      moving = Boolean(result);
    } catch (thrown) {
      this.reporter.error(culprit, thrown);
    }
    if (!entry) return false;
    entry.record.out?.close();
    if (!moving) entry.record.seal();
    return entry.moving = moving;
  }

  /** The entry whose marks are part of the latest undo step. */
  #entryForMarks(settler: Settler): Entry {
    const { source } = settler;
    const last = settler.entries.at(-1);
    if (last?.source === source && last.record.out && this.strokes.extendsLatest(last.record)) return last;
    const record = this.strokes.beginExtension(lastShown(settler)!.record.tools);
    const id = record.historyId;
    record.memoryChange = this.strokes.memories.begin(source.memory);
    this.openMarks(record, source);
    record.out!.id = id;
    return this.#add(settler, { record, source, moving: true });
  }

  #add(settler: Settler, entry: Entry): Entry {
    const last = settler.entries.at(-1)?.record;
    if (last?.extendedStep !== undefined) last.seal();
    this.#places.set(entry.record, { settler, index: settler.entries.length });
    settler.shownEnd = settler.entries.push(entry);
    this.#added++;
    return entry;
  }

  #filter(settler: Settler, keep: (entry: Entry) => boolean): void {
    settler.entries = settler.entries.filter(keep);
    settler.shownEnd = settler.entries.length;
    settler.entries.forEach(({ record }, index) => this.#places.set(record, { settler, index }));
  }

  #schedule(): void {
    this.nextDue = Infinity;
    for (const { due } of this.#running) this.nextDue = Math.min(this.nextDue, due);
  }

  /** Drops the entries that no undo can go back to. It runs when they have doubled, so its cost for each is constant. */
  #prune(): void {
    const { oldestStroke } = this.strokes.history;
    const isFinal = ({ record }: Entry) => record.historyId < oldestStroke;
    this.#added = this.#kept = 0;
    this.#settlers = this.#settlers.filter((settler) => {
      const base = settler.entries.findLast((entry) => isFinal(entry) && entry.record.shown);
      this.#filter(settler, (entry) => entry === base ? entry.moving : !isFinal(entry));
      this.#kept += settler.entries.length;
      return settler.entries.length > 0;
    });
  }
}

function lastShown(settler: Settler): Entry | undefined {
  const { entries } = settler;
  settler.shownEnd = Math.min(settler.shownEnd, entries.length);
  while (settler.shownEnd > 0 && !entries[settler.shownEnd - 1].record.shown) settler.shownEnd--;
  return entries[settler.shownEnd - 1];
}

function settleTogether(a: SettleSource, b: SettleSource): boolean {
  return a.prepared.brush.settle === b.prepared.brush.settle && a.context.memory === b.context.memory &&
    a.tools.layer === b.tools.layer && a.tools.clip === b.tools.clip;
}

import { type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { History } from "../../render/tiles/history.ts";
import { Listeners } from "../listeners.ts";
import type { Reporter } from "../reporter.ts";
import type { KeptStrokes } from "./kept_strokes.ts";
import { MemoryHistory } from "./memory.ts";
import { type PaintedStroke, StrokeRecord } from "./stroke.ts";
import type { ToolSettings } from "./tools.ts";

/** Something that has happened to a stroke. */
export interface StrokeEvent {
  /**
   * A stroke has either an `end` or a `cancel`. After an `end`, the others may follow any number of times, and so may
   * one `cancel`, if a gesture of several strokes consumes it.
   */
  readonly type: "end" | "cancel" | "undo" | "redo" | "repaint";
  /** The stroke, whose `state` is already the new one. */
  readonly stroke: PaintedStroke;
}

/** This many of the latest strokes keep their inputs, and stay in the list even if they cannot be undone. */
const RECENT_STROKES = 64;

/** A host's strokes, kept in step with the undo history that holds their marks. */
export class StrokeList {
  /** How many strokes have begun. */
  count = 0;
  readonly listeners: Listeners<StrokeEvent> = new Listeners("onStroke");
  readonly memories: MemoryHistory;
  /** In the order that they began. */
  #strokes: StrokeRecord[] = [];
  /** No stroke from this index on is shown. It saves `last` a search through all that are undone. */
  #shownEnd = 0;
  /** The indexes of the first `count` strokes, by their numbers in the history. An undo or a redo adds the rest. */
  #places = { byId: new Map<number, number>(), count: 0 };
  /** The length at which the list is next pruned. */
  #pruneAt = 2 * RECENT_STROKES;
  /** During a repaint: the strokes to paint again, and how many of them have begun. */
  #repainting: { strokes: StrokeRecord[]; begun: number } | undefined;
  /** The marks that have settled since the last undo or redo, while there is something to redo. */
  #provisional: StrokeRecord[] = [];
  /** The highest undo step that has had settled marks added to it. */
  #lastExtendedStep = 0;

  /** @param kept Holds the marks of strokes. Without it they are not kept. */
  constructor(readonly history: History, readonly reporter: Reporter, readonly kept: KeptStrokes | undefined) {
    this.memories = new MemoryHistory(history.enabled);
  }

  /** The latest stroke that is shown. A finger's that painted nothing is passed over, since it was probably a palm. */
  get last(): StrokeRecord | undefined {
    const strokes = this.#strokes;
    while (this.#shownEnd > 0 && !strokes[this.#shownEnd - 1].shown) this.#shownEnd--;
    for (let place = this.#shownEnd - 1; place >= 0; place--) {
      const { shown, extendedStep, painted, incidental } = strokes[place];
      if (shown && extendedStep === undefined && (painted || !incidental)) return strokes[place];
    }
    return undefined;
  }

  /** How many strokes it still holds. */
  get size(): number {
    return this.#strokes.length;
  }

  get repainting(): boolean {
    return this.#repainting !== undefined;
  }

  /** Begins a stroke. During a repaint, it begins one of the repainted strokes again. */
  begin(tools: ToolSettings, byFinger: boolean): StrokeRecord {
    const repaint = this.#repainting;
    const again = repaint?.strokes[repaint.begun++];
    if (again) return Object.assign(again, { state: "open" });
    const stroke = this.#add(new StrokeRecord(++this.count, tools, byFinger));
    if (repaint) {
      // The filters have made more strokes of the same inputs than they did before.
      stroke.contacts = repaint.strokes[0].contacts;
      repaint.strokes.push(stroke);
    }
    return stroke;
  }

  /** Adds a stroke for the marks that a brush makes while it hovers. It is not counted, and has no `end`. */
  beginHover(tools: ToolSettings): StrokeRecord {
    return Object.assign(this.#add(new StrokeRecord(this.count, tools, true)), { state: "done" });
  }

  /** Adds a record for the marks of a `settle`. They join the latest undo step, and have no events. */
  beginExtension(tools: ToolSettings): StrokeRecord {
    const record = Object.assign(this.beginHover(tools), { extendedStep: this.history.latest });
    record.historyId = this.history.extendLatest();
    this.#lastExtendedStep = Math.max(this.#lastExtendedStep, record.extendedStep);
    if (this.history.canRedo) this.#provisional.push(record);
    return record;
  }

  /** Whether a record from `beginExtension` is still part of the latest undo step, and no stroke has begun since. */
  extendsLatest({ shown, extendedStep, number }: StrokeRecord): boolean {
    return shown && extendedStep === this.history.latest && number === this.count;
  }

  end(stroke: StrokeRecord): void {
    stroke.state = "done";
    if (!this.#repainting) this.#emit("end", stroke);
  }

  /** The stroke that a pointer began with a `down`, if it has ended and is still shown. */
  findEnded(began: PointerInput): StrokeRecord | undefined {
    return this.#strokes.findLast(({ state, down }) =>
      state === "done" && down?.t === began.t && down.x === began.x && down.y === began.y &&
      pointerKey(down) === pointerKey(began)
    );
  }

  /** Ends a stroke and removes its marks. If the history no longer holds them, it ends as any other stroke does. */
  cancel(stroke: StrokeRecord): void {
    if (stroke.painted && !this.history.remove(stroke.historyId)) {
      return stroke.state === "open" ? this.end(stroke) : undefined;
    }
    stroke.state = "canceled";
    this.#removeExtensionsOf(stroke.historyId);
    this.memories.remove(stroke.memoryChange);
    if (!this.#repainting) this.#emit("cancel", stroke);
  }

  /**
   * Undoes or redoes one step, and returns whether there was one. No stroke may be open.
   *
   * @param restored Is given the strokes once the picture has changed, before the handlers are told.
   */
  step(direction: "undo" | "redo", restored: (strokes: readonly StrokeRecord[]) => void): boolean {
    const { history } = this;
    if (!(direction === "undo" ? history.canUndo : history.canRedo)) return false;
    // The steps that can be redone were painted on the picture as it was before this paint settled.
    if (history.canRedo) this.#removeExtensions(this.#provisional);
    this.#provisional = [];
    const ids = history[direction]();
    if (!ids) return false;
    // A step that `writeTiles` made has no stroke.
    const places = ids.flatMap((id) => this.#placeOf(id) ?? []);
    const strokes = places.map((place) => this.#strokes[place]);
    for (const place of places) this.#shownEnd = Math.max(this.#shownEnd, place + 1);
    for (const stroke of strokes) stroke.state = direction === "undo" ? "undone" : "done";
    for (const { memoryChange } of direction === "undo" ? strokes.toReversed() : strokes) {
      this.memories.toggle(memoryChange);
    }
    restored(strokes);
    for (const stroke of strokes) if (stroke.extendedStep === undefined) this.#emit(direction, stroke);
    return true;
  }

  /** The last stroke, with those that share its undo step or its inputs. It is empty if they cannot be repainted. */
  repaintable(): StrokeRecord[] {
    const { last } = this;
    if (!last?.contacts) return [];
    const related = ({ leader, contacts }: StrokeRecord) =>
      leader === last.leader || contacts?.some((contact) => last.contacts!.includes(contact));
    const strokes = this.#strokes.slice(-RECENT_STROKES).filter((stroke) => stroke.shown && related(stroke));
    const { oldestStroke } = this.history;
    const possible = ({ contacts, painted, historyId }: StrokeRecord) =>
      contacts && (!painted || historyId >= oldestStroke);
    return strokes.every(possible) ? strokes : [];
  }

  /**
   * Replaces the marks of some sealed strokes. What could be redone before can still be redone.
   *
   * @param paint Sends their inputs again, and seals the strokes that result.
   */
  repaint(strokes: StrokeRecord[], tools: ToolSettings, paint: () => void): void {
    const newIds = this.history.keepingRedo(() => {
      for (const stroke of strokes) {
        this.#removeExtensionsOf(stroke.historyId);
        if (stroke.painted) this.history.remove(stroke.historyId);
        Object.assign(stroke, { tools, historyId: 0, leader: stroke, vectors: undefined });
      }
      this.#repainting = { strokes, begun: 0 };
      try {
        paint();
      } finally {
        this.#repainting = undefined;
      }
    });
    this.#provisional = [];
    this.#forgetPlaces();
    for (const stroke of newIds.size ? this.#strokes : []) {
      stroke.historyId = newIds.get(stroke.historyId) ?? stroke.historyId;
      stroke.extendedStep &&= newIds.get(stroke.extendedStep) ?? stroke.extendedStep;
    }
    for (const stroke of strokes) this.#emit("repaint", stroke);
  }

  /** Forgets every stroke, when the canvas is cleared. */
  clear(): void {
    this.#strokes = [];
    this.#forgetPlaces();
    this.kept?.clear();
    this.#provisional = [];
  }

  /** The index of the stroke that has a number in the history. No stroke may be open, since that may have none yet. */
  #placeOf(id: number): number | undefined {
    const places = this.#places;
    for (; places.count < this.#strokes.length; places.count++) {
      places.byId.set(this.#strokes[places.count].historyId, places.count);
    }
    return places.byId.get(id);
  }

  /** Call it when strokes have moved in the list, or have new numbers in the history. */
  #forgetPlaces(): void {
    this.#places = { byId: new Map(), count: 0 };
    this.#shownEnd = this.#strokes.length;
  }

  #removeExtensionsOf(step: number): void {
    if (!step || step > this.#lastExtendedStep) return;
    const later = this.#strokes.slice(this.#strokes.findLastIndex(({ historyId }) => historyId === step) + 1);
    this.#removeExtensions(later.filter(({ extendedStep }) => extendedStep === step));
  }

  #removeExtensions(records: readonly StrokeRecord[]): void {
    for (const record of records.toReversed()) {
      if (!record.shown || !this.history.remove(record.historyId)) continue;
      record.seal();
      record.state = "canceled";
      this.memories.toggle(record.memoryChange);
    }
  }

  #add(stroke: StrokeRecord): StrokeRecord {
    if (this.#strokes.length >= this.#pruneAt) this.#prune();
    this.kept?.add(stroke);
    const length = this.#shownEnd = this.#strokes.push(stroke);
    if (length > RECENT_STROKES) this.#strokes[length - RECENT_STROKES - 1].contacts = undefined;
    return stroke;
  }

  /**
   * Drops the old strokes that nothing can use. It runs when the list has doubled, so its cost per stroke is constant.
   */
  #prune(): void {
    const firstRecent = this.#strokes.length - RECENT_STROKES;
    const { oldestStroke } = this.history;
    this.#strokes = this.#strokes.filter((stroke, index) => {
      if (index >= firstRecent || stroke.out || stroke.historyId >= oldestStroke) return true;
      this.kept?.release(stroke);
      return false;
    });
    this.#pruneAt = 2 * this.#strokes.length;
    this.#forgetPlaces();
  }

  #emit(type: StrokeEvent["type"], stroke: StrokeRecord): void {
    for (const listener of this.listeners.all) {
      try {
        listener({ type, stroke });
      } catch (thrown) {
        this.reporter.error({ kind: "stroke handler", name: listener.name || "of the host" }, thrown);
      }
    }
  }
}

import { MARK_STROKE, SLOT_WORDS } from "../layout.ts";
import { markWords } from "../packed_marks.ts";
import type { Binner, Checkpoint } from "./binner.ts";
import type { Clip } from "./clip.ts";
import { type Patch, PatchLog } from "./patches.ts";
import type { TileSnapshot } from "./store.ts";

/** The bytes that a chunk of marks or a snapshot of a tile counts for. */
export const SLOT_BYTES = SLOT_WORDS * 4;

/** A slot of packed marks, and where the marks in it end. */
export interface Chunk {
  start: number;
  end: number;
}

/** How far a walk through an epoch has come: in its chunks, in words of that chunk, in marks and in patches. */
export class EpochCursor {
  chunk = 0;
  offset = 0;
  marks = 0;
  patches = 0;
}

/** A span of the history: a run of marks, and snapshots of the tiles that they touch from before the run. */
export class Epoch implements Checkpoint {
  readonly saved = new Map<number, TileSnapshot>();
  readonly chunks: Chunk[] = [];
  /** The clip of each stroke that has one. */
  readonly clips = new Map<number, Clip>();
  /** What `out.pixels` changed in it. */
  readonly patches: PatchLog;
  /** The queue's count of work when it began. */
  readonly startWork: number;
  /** Tiles that were replaced outright before its first mark. That counts as the stroke `firstStroke`. */
  replacement: ReadonlyMap<number, Uint8Array | undefined> | undefined;

  /**
   * @param firstStroke The first stroke that begins in it, or after it.
   * @param startPosition How many marks the history has taken so far.
   */
  constructor(
    readonly binner: Binner,
    readonly id: number,
    readonly firstStroke: number,
    readonly startPosition: number,
  ) {
    this.patches = new PatchLog(binner);
    this.startWork = binner.queue.totalWork;
  }

  /** The memory that it holds. */
  get bytes(): number {
    return (this.chunks.length + this.saved.size + (this.replacement?.size ?? 0)) * SLOT_BYTES + this.patches.bytes;
  }

  /** Visits its marks and closed patches in the order of painting, from a cursor on, and moves that to their end. */
  walk(
    visit: (mark: number, stroke: number, words: number) => unknown,
    visitPatch: (patch: Patch) => unknown,
    cursor: EpochCursor = new EpochCursor(),
  ): void {
    const { chunks, patches: { closed }, startPosition } = this;
    // A visit may grow the heap, so its view is taken afresh for each mark.
    const { heap } = this.binner.queue.engine;
    while (cursor.chunk < chunks.length) {
      const { start, end } = chunks[cursor.chunk];
      for (; start + cursor.offset < end; cursor.marks++) {
        while (cursor.patches < closed.length && closed[cursor.patches].position <= startPosition + cursor.marks) {
          visitPatch(closed[cursor.patches++]);
        }
        const mark = start + cursor.offset, words = markWords(heap.i32, mark);
        visit(mark, heap.i32[mark + MARK_STROKE], words);
        cursor.offset += words;
      }
      // The last chunk may get more marks.
      if (cursor.chunk === chunks.length - 1) break;
      cursor.chunk++;
      cursor.offset = 0;
    }
    while (cursor.patches < closed.length) visitPatch(closed[cursor.patches++]);
  }

  /** Gives back its memory, once the marks that are queued have been painted. */
  dispose(): void {
    this.patches.dispose();
    for (const { start } of this.chunks) this.binner.queue.freeLater(start);
    for (const snapshot of this.saved.values()) this.binner.discard(snapshot);
  }
}

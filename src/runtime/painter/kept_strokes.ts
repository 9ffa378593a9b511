// A host loads this file only if it keeps marks for vector output.
import { type ArtStroke, storedAsIs } from "../../export/artwork.ts";
import type { StrokeOptions } from "../../render/packer.ts";
import { gatherByTile, type Rect } from "../../render/tiles/grid.ts";
import { ObjectPacker } from "./object_packer.ts";
import { type KeptStroke, StrokeRecord, type VectorData } from "./stroke.ts";
import { GrowingContent } from "./stroke_content.ts";

const NO_CHANGES: readonly Rect[] = [];

/** The marks of a host's strokes. They outlast the rest of a stroke's record, which goes once it cannot be undone. */
export class KeptStrokes {
  #packer = new ObjectPacker();
  /** In the order that they began. A record that has been released leaves its marks, or a gap if it shows none. */
  #entries: (StrokeRecord | ArtStroke | undefined)[] = [];
  /** The place after the last stroke that `countFinal` counted, and its result. */
  #final = { end: 0, count: 0 };

  /** Gives a new stroke its place in the order. */
  add(record: StrokeRecord): void {
    record.keptPlace = this.#entries.push(record) - 1;
  }

  /** Starts a stroke's marks afresh, and gives the functions that take them. */
  open(
    record: StrokeRecord,
    { brush, wash, layer, clip, color }: Pick<KeptStroke, "brush" | "wash" | "layer" | "clip" | "color">,
  ): Pick<StrokeOptions, "keep" | "keepChanged"> {
    const content = new GrowingContent(this.#packer, color);
    const vectors: VectorData = record.vectors = {
      brush,
      wash,
      layer,
      clip,
      erases: true,
      changed: NO_CHANGES,
      content,
    };
    let gather: ((part: Rect) => void) | undefined;
    return {
      keep(mark) {
        content.addMark(mark);
        vectors.erases &&= mark.mode === "erase";
      },
      keepChanged(part) {
        (gather ??= gatherByTile(vectors.changed = []))(part);
        vectors.erases = false;
      },
    };
  }

  /** Lets go of a sealed record that can no longer change, and keeps only its marks. */
  release(record: StrokeRecord): void {
    this.#entries[record.keptPlace] = shows(record) ? artOf(record.vectors!) : undefined;
  }

  /** The strokes that show, as plain objects. Their marks stay unpacked, since a program that asks once may ask often. */
  unpacked(): KeptStroke[] {
    return this.#entries.flatMap((entry, place) => {
      if (!shows(entry)) return [];
      const isRecord = entry instanceof StrokeRecord;
      const content = isRecord ? entry.vectors!.content.unpack() : entry!.content.read();
      if (!isRecord) this.#entries[place] = { ...entry!, content: storedAsIs(content) };
      const { brush, wash, layer, clip, changed, erases } = isRecord ? entry.vectors! : entry!;
      return { brush, wash, layer, clip, ...content, changed: [...changed], erases };
    });
  }

  /** The same strokes, with their marks still packed. What is painted afterwards does not change them. */
  packed(): ArtStroke[] {
    return this.#entries.filter(shows).map((entry) => entry instanceof StrokeRecord ? artOf(entry.vectors!) : entry!);
  }

  /**
   * How many strokes show. Call it only when none of them can be undone any more, since it looks only at those that have
   * begun since its last call.
   */
  countFinal(): number {
    for (let place = this.#final.end; place < this.#entries.length; place++) {
      if (shows(this.#entries[place])) this.#final = { end: place + 1, count: this.#final.count + 1 };
    }
    return this.#final.count;
  }

  clear(): void {
    this.#packer = new ObjectPacker();
    this.#entries = [];
    this.#final = { end: 0, count: 0 };
  }
}

function shows(entry: StrokeRecord | ArtStroke | undefined): boolean {
  if (!(entry instanceof StrokeRecord)) return entry !== undefined;
  const { shown, painted, vectors } = entry;
  return shown && painted && Boolean(vectors?.content.hasMarks || vectors?.changed.length);
}

function artOf({ brush, wash, layer, clip, erases, changed, content }: VectorData): ArtStroke {
  return {
    brush,
    wash,
    layer,
    clip,
    erases,
    changed: changed.length ? [...changed] : NO_CHANGES,
    content: content.soFar(),
  };
}

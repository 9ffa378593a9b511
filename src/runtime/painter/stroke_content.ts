import { type PathPoint, storedAsIs, type StoredContent, type StrokeContent } from "../../export/artwork.ts";
import type { Color } from "../../render/color.ts";
import type { Mark } from "../../render/marks.ts";
import { type Block, type ObjectPacker, unpack } from "./object_packer.ts";

/** A stroke packs its latest marks and points when it has this many. */
const PART_LENGTH = 512;

/**
 * A stroke's colour comes first, and then its points and marks in the order that they were made. A mark often has the
 * numbers of the point before it, which then take almost no room.
 */
type Item = Color | PathPoint | Mark;

interface Content {
  color: Color;
  readonly path: PathPoint[];
  readonly marks: Mark[];
}

/** Some packed items of a stroke. Reading gives those of the earlier parts too. */
class Part implements StoredContent {
  constructor(readonly block: Block, readonly start: number, readonly count: number, readonly previous?: Part) {}

  read(): Content {
    const parts: Part[] = [this];
    for (let part = this.previous; part; part = part.previous) parts.push(part);
    return sorted(parts.reverse().flatMap(({ block, start, count }) => unpack(block, start, count) as Item[]));
  }
}

/** The colour, the path and the marks of a stroke that may still be added to. It packs them as they come. */
export class GrowingContent {
  hasMarks = false;
  #packed: Part | undefined;
  /** The items after those that are packed. */
  #loose: Item[];
  /** It takes the place of both once a program has asked for it. */
  #unpacked: Content | undefined;

  constructor(readonly packer: ObjectPacker, color: Color) {
    this.#loose = [color];
  }

  addPoint(point: PathPoint): void {
    if (this.#unpacked) this.#unpacked.path.push(point);
    else if (this.#loose.push(point) >= PART_LENGTH) this.pack();
  }

  addMark(mark: Mark): void {
    this.hasMarks = true;
    if (this.#unpacked) this.#unpacked.marks.push(mark);
    else if (this.#loose.push(mark) >= PART_LENGTH) this.pack();
  }

  /** Packs the latest items. More may still be added. */
  pack(): void {
    if (!this.#loose.length) return;
    const { block, start } = this.packer.pack(this.#loose);
    this.#packed = new Part(block, start, this.#loose.length, this.#packed);
    this.#loose = [];
  }

  /** The content as it is now. What is added later does not change it. */
  soFar(): StoredContent {
    const plain = this.#unpacked;
    if (plain) return storedAsIs({ color: plain.color, path: [...plain.path], marks: [...plain.marks] });
    this.pack();
    return this.#packed!;
  }

  /** Plain objects, in arrays that are the same at each call and take any later items. Nothing is packed after it. */
  unpack(): StrokeContent {
    if (this.#unpacked) return this.#unpacked;
    this.pack();
    [this.#unpacked, this.#packed] = [this.#packed!.read(), undefined];
    return this.#unpacked;
  }
}

function sorted(items: readonly Item[]): Content {
  const content: Content = { color: items[0] as Color, path: [], marks: [] };
  for (let i = 1; i < items.length; i++) {
    const item = items[i];
    if ("shape" in item) content.marks.push(item);
    else content.path.push(item as PathPoint);
  }
  return content;
}

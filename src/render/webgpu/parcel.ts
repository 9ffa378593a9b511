import type { Heap } from "../cpu/heap.ts";
import { JOB_WORDS } from "../cpu/thread.ts";
import {
  ENTRY_CLIP,
  ENTRY_MARK,
  ENTRY_NEXT,
  ENTRY_SEAM,
  ENTRY_WASH,
  FLAG_GRAIN,
  GRAINY_MARK_WORDS,
  MARK_BOUNDS,
  MARK_GRAIN,
  MARK_SHAPE,
  MARK_TAG,
  SHAPE_CLOSE,
  SHAPE_TIP,
  SLOT_WORDS,
  TEXTURE_TEXELS,
} from "../layout.ts";

/** Some tiles and their marks, laid out for the shader; paint.wgsl gives the layout. */
export interface Parcel {
  /** The heap's slots, in the order of their copies. The first copy starts one slot in, so that 0 means none. */
  slots: number[];
  words: Int32Array<ArrayBuffer>;
  /** The jobs of each dispatch, in turn. They go at the start of `words`. */
  passes: Int32Array<ArrayBuffer>[];
}

const SIDE_SLOTS = [ENTRY_WASH, ENTRY_SEAM, ENTRY_CLIP];
const ITEM_WORDS = SIDE_SLOTS.length + GRAINY_MARK_WORDS;
const MOST_SLOTS = 1024;
const MOST_ITEMS = 400e3;
/** Drivers end a shader that runs long; Mesa's software one does so silently, after 65,535 turns of all its loops. */
const MARKS_A_PASS = 2048;

/** Cuts a batch into parcels of bounded size. */
export function* packParcels(heap: Heap, jobs: readonly number[]): Generator<Parcel> {
  const source = heap.i32;
  let tiles: { job: number; entries: number[] }[] = [];
  let slots = new Set<number>();
  let items = 0;
  for (let job = 0; job < jobs.length; job += JOB_WORDS) {
    const entries = [];
    slots.add(jobs[job]);
    for (let entry = jobs[job + 1]; entry; entry = source[entry + ENTRY_NEXT]) {
      entries.push(entry);
      for (const side of SIDE_SLOTS) if (source[entry + side]) slots.add(source[entry + side]);
    }
    tiles.push({ job, entries });
    items += entries.length;
    if (slots.size >= MOST_SLOTS || items >= MOST_ITEMS || job + JOB_WORDS === jobs.length) {
      yield pack(source, jobs, tiles, [...slots], items);
      tiles = [];
      slots = new Set();
      items = 0;
    }
  }
}

function pack(
  source: Int32Array,
  jobs: readonly number[],
  tiles: { job: number; entries: number[] }[],
  slots: number[],
  items: number,
): Parcel {
  const copies = new Map(slots.map((slot, index) => [slot, (index + 1) * SLOT_WORDS]));
  const lists = new Int32Array(tiles.length * JOB_WORDS + items * ITEM_WORDS);
  const textures = new Map<number, number>();
  let size = lists.length;
  const textureWords = (address: number) => TEXTURE_TEXELS + source[address] * source[address + 1];
  const moveTexture = (at: number): void => {
    if (!textures.has(lists[at])) {
      textures.set(lists[at], size);
      size += textureWords(lists[at]);
    }
    lists[at] = textures.get(lists[at])!;
  };

  const passes: number[][] = [];
  let item = tiles.length * JOB_WORDS;
  for (const { job, entries } of tiles) {
    for (let first = 0; first < entries.length; first += MARKS_A_PASS) {
      const end = Math.min(first + MARKS_A_PASS, entries.length);
      const corner = jobs[job + 2] | jobs[job + 3] << 16;
      const list = [item + first * ITEM_WORDS, item + end * ITEM_WORDS];
      (passes[first / MARKS_A_PASS] ??= []).push(copies.get(jobs[job])!, ...list, corner);
    }
    for (const entry of entries) {
      const from = source[entry + ENTRY_MARK];
      const mark = item + SIDE_SLOTS.length;
      for (let i = 0; i < SIDE_SLOTS.length; i++) lists[item + i] = copies.get(source[entry + SIDE_SLOTS[i]]) ?? 0;
      for (let i = 0; i < GRAINY_MARK_WORDS; i++) lists[mark + i] = source[from + i];
      const tag = lists[mark + MARK_TAG];
      if ((tag & 255) >= SHAPE_CLOSE) lists.set([0, -1], mark + MARK_BOUNDS);
      if ((tag & 255) === SHAPE_TIP) moveTexture(mark + MARK_SHAPE + 6);
      if (tag & FLAG_GRAIN) moveTexture(mark + MARK_GRAIN);
      item += ITEM_WORDS;
    }
  }

  const words = textures.size ? new Int32Array(size) : lists;
  if (textures.size) words.set(lists);
  for (const [address, at] of textures) words.set(source.subarray(address, address + textureWords(address)), at);
  return { slots, words, passes: passes.map((pass) => Int32Array.from(pass)) };
}

import type { Heap } from "../cpu/heap.ts";
import { JOB_WORDS } from "../cpu/control.ts";
import {
  BOUNDS_BIAS,
  ENTRY_CLIP,
  ENTRY_MARK,
  ENTRY_NEXT,
  ENTRY_SEAM,
  ENTRY_WASH,
  FLAG_GRAIN,
  FLAG_MASK,
  FLAG_PICTURE,
  MARK_BOUNDS,
  MARK_EXTRA,
  MARK_GRAIN,
  MARK_SHAPE,
  MARK_TAG,
  SHAPE_CLOSE,
  SHAPE_SAVE,
  SHAPE_TIP,
  SLOT_WORDS,
  TEXTURE_LENGTH,
  TILE,
} from "../layout.ts";
import { markWords } from "../packed_marks.ts";
import { featuresOf } from "./shader.ts";

/** Some tiles and their marks, laid out for the shader; paint.wgsl gives the layout. */
export interface GpuBatch {
  /** The heap's slots, in the order of their copies. The first copy starts one slot in, so that 0 means none. */
  slots: number[];
  words: Int32Array<ArrayBuffer>;
  /** The jobs of each dispatch, in turn. They go at the start of `words`. */
  passes: Int32Array<ArrayBuffer>[];
  /** What the shader must be able to do. */
  features: number;
}

const SIDE_SLOTS = [ENTRY_WASH, ENTRY_SEAM, ENTRY_CLIP];
const MAX_SLOTS = 1024;
/** About 100,000 marks. */
const MAX_ITEM_WORDS = 2e6;
/** A workgroup paints a block of 16 by 8 pixels, and is given only the marks that reach it. */
const [BLOCK_WIDTH, BLOCK_HEIGHT] = [16, 8];
const BLOCKS_ACROSS = TILE / BLOCK_WIDTH;
const BLOCKS = BLOCKS_ACROSS * TILE / BLOCK_HEIGHT;
/** Drivers end a shader that runs long; Mesa's software one does so silently, after 65,535 turns of all its loops. */
const MARKS_A_PASS = 2048;

/** Cuts the jobs into batches of bounded size. */
export function* packGpuBatches(heap: Heap, jobs: readonly number[]): Generator<GpuBatch> {
  const source = heap.i32;
  let tiles: { job: number; entries: number[] }[] = [];
  let slots = new Set<number>();
  let itemWords = 0;
  for (let job = 0; job < jobs.length; job += JOB_WORDS) {
    const entries = [];
    slots.add(jobs[job]);
    for (let entry = jobs[job + 1]; entry; entry = source[entry + ENTRY_NEXT]) {
      entries.push(entry);
      itemWords += SIDE_SLOTS.length + markWords(source, source[entry + ENTRY_MARK]);
      for (const side of SIDE_SLOTS) if (source[entry + side]) slots.add(source[entry + side]);
    }
    tiles.push({ job, entries });
    if (slots.size >= MAX_SLOTS || itemWords >= MAX_ITEM_WORDS || job + JOB_WORDS === jobs.length) {
      yield pack(source, jobs, tiles, [...slots], itemWords);
      tiles = [];
      slots = new Set();
      itemWords = 0;
    }
  }
}

function pack(
  source: Int32Array,
  jobs: readonly number[],
  tiles: { job: number; entries: number[] }[],
  slots: number[],
  itemWords: number,
): GpuBatch {
  const copies = new Map(slots.map((slot, index) => [slot, (index + 1) * SLOT_WORDS]));
  const firstItem = tiles.length * BLOCKS * JOB_WORDS;
  const items = new Int32Array(firstItem + itemWords);
  /** What follows the items: textures, and each block's list. */
  const rest: ArrayLike<number>[] = [];
  let size = items.length;
  const append = (words: ArrayLike<number>): number => (rest.push(words), (size += words.length) - words.length);
  const textures = new Map<number, number>();
  const moveTexture = (at: number): void => {
    const address = items[at];
    const end = address + source[address + TEXTURE_LENGTH];
    if (!textures.has(address)) textures.set(address, append(source.subarray(address, end)));
    items[at] = textures.get(address)!;
  };

  const passes: number[][] = [];
  let features = 0;
  let item = firstItem;
  for (const { job, entries } of tiles) {
    const [slot, , x, y] = jobs.slice(job, job + JOB_WORDS);
    const [left, top] = [x + BOUNDS_BIAS, y + BOUNDS_BIAS];
    const lists = Array.from({ length: BLOCKS }, (): number[] => []);
    for (const entry of entries) {
      const from = source[entry + ENTRY_MARK];
      const mark = item + SIDE_SLOTS.length;
      for (let i = 0; i < SIDE_SLOTS.length; i++) items[item + i] = copies.get(source[entry + SIDE_SLOTS[i]]) ?? 0;
      const length = markWords(source, from);
      for (let i = 0; i < length; i++) items[mark + i] = source[from + i];
      const tag = items[mark + MARK_TAG];
      if ((tag & 255) === SHAPE_CLOSE || (tag & 255) === SHAPE_SAVE) items.set([0, -1], mark + MARK_BOUNDS);
      if ((tag & 255) === SHAPE_TIP) moveTexture(mark + MARK_SHAPE + 6);
      if (tag & FLAG_GRAIN) moveTexture(mark + MARK_GRAIN);
      if (tag & (FLAG_MASK | FLAG_PICTURE)) moveTexture(mark + MARK_EXTRA);
      features |= featuresOf(tag, source[entry + ENTRY_CLIP] !== 0);
      listInBlocks(lists, item, items[mark + MARK_BOUNDS], items[mark + MARK_BOUNDS + 1], left, top);
      item = mark + length;
    }
    lists.forEach((list, block) => {
      const start = append(list);
      const corner = left + block % BLOCKS_ACROSS * BLOCK_WIDTH |
        top + (block / BLOCKS_ACROSS | 0) * BLOCK_HEIGHT << 16;
      for (let first = 0; first < list.length; first += MARKS_A_PASS) {
        const end = Math.min(first + MARKS_A_PASS, list.length);
        (passes[first / MARKS_A_PASS] ??= []).push(copies.get(slot)!, start + first, start + end, corner);
      }
    });
  }

  const words = new Int32Array(size);
  let at = 0;
  for (const part of [items, ...rest]) words.set(part, (at += part.length) - part.length);
  return { slots, words, features, passes: passes.map((pass) => Int32Array.from(pass)) };
}

/** Adds an item to the list of each block of a tile that its mark's bounds reach. */
function listInBlocks(lists: number[][], item: number, from: number, to: number, left: number, top: number): void {
  const first = Math.max((from & 0xffff) - left, 0) / BLOCK_WIDTH | 0;
  const right = Math.min((to & 0xffff) - left, TILE) / BLOCK_WIDTH;
  const bottom = Math.min((to >>> 16) - top, TILE) / BLOCK_HEIGHT;
  for (let row = Math.max((from >>> 16) - top, 0) / BLOCK_HEIGHT | 0; row < bottom; row++) {
    for (let column = first; column < right; column++) lists[row * BLOCKS_ACROSS + column].push(item);
  }
}

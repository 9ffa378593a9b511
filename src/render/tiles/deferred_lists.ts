import type { Heap } from "../cpu/heap.ts";
import { BIN_HEAD, BIN_WORK, ENTRY_CLIP, ENTRY_NEXT, ENTRY_SEAM, ENTRY_WASH } from "../layout.ts";
import type { TileBuffer, TileMemory } from "./memory.ts";

interface DeferredList {
  readonly head: number;
  readonly work: number;
  /** The buffers that its entries use, by the addresses that those had. */
  readonly buffers: ReadonlyMap<number, TileBuffer>;
}

const SLOT_FIELDS = [ENTRY_WASH, ENTRY_SEAM, ENTRY_CLIP];

/**
 * Tiles' lists of marks that have been taken out of their bins unpainted, so that their buffers can be packed. The GPU
 * can paint only in a flush, and it rounds differently from the CPU; so this keeps its picture the same in any budget.
 */
export class DeferredLists {
  /** By tile. */
  readonly lists: Map<number, DeferredList> = new Map();

  constructor(readonly heap: Heap, readonly memory: TileMemory) {}

  /** Takes the list out of a tile's bin, if it has one. */
  take(tile: number, bin: number, buffersBySlot: ReadonlyMap<number, TileBuffer>): void {
    const { i32, f32 } = this.heap;
    const head = i32[bin + BIN_HEAD];
    if (!head) return;
    const buffers = new Map<number, TileBuffer>();
    this.#forEachSlot(head, (word) => buffers.set(i32[word], buffersBySlot.get(i32[word])!));
    this.lists.set(tile, { head, work: f32[bin + BIN_WORK], buffers });
    i32[bin + BIN_HEAD] = i32[bin + BIN_WORK] = 0;
  }

  /** Puts a tile's list back in its bin, if it was taken, with its buffers unpacked. */
  putBack(tile: number, bin: number): void {
    const list = this.lists.get(tile);
    if (!list) return;
    const slots = new Map([...list.buffers].map(([old, buffer]) => [old, this.memory.write(buffer)]));
    const { i32, f32 } = this.heap;
    this.#forEachSlot(list.head, (word) => i32[word] = slots.get(i32[word])!);
    i32[bin + BIN_HEAD] = list.head;
    f32[bin + BIN_WORK] = list.work;
    this.lists.delete(tile);
  }

  /** Visits each word of a list's entries that holds the address of a buffer. */
  #forEachSlot(head: number, visit: (word: number) => void): void {
    const { i32 } = this.heap;
    for (let entry = head; entry; entry = i32[entry + ENTRY_NEXT]) {
      for (const field of SLOT_FIELDS) if (i32[entry + field]) visit(entry + field);
    }
  }
}

import { MemoryLimitError } from "../errors.ts";
import { SLOT_WORDS } from "../layout.ts";

const PAGE_WORDS = 16384;
const MAX_PAGES = 65536;
const GROWTH_PAGES = 256;

/**
 * The memory that the kernel's threads share, in blocks of whole slots. An address counts 32-bit words, and 0 is none.
 * Any allocation may grow it. That replaces the views, and empties the old ones unless the memory is shared; so take
 * `i32` and `f32` afresh after a call that may allocate.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  i32: Int32Array;
  f32: Float32Array;
  /** Its index is half an address. */
  f64: Float64Array;
  /** The slots that are allocated and not freed. */
  slotsInUse = 0;
  #top = PAGE_WORDS;
  readonly #freeSlots: number[] = [];
  readonly #freeHalves = new Set<number>();
  /** Larger blocks: their sizes in slots by address, and the free ones by size. */
  readonly #sizes = new Map<number, number>();
  readonly #freeBlocks = new Map<number, number[]>();

  /** @param shared Whether other threads can be given the memory. */
  constructor(readonly shared: boolean) {
    this.memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared });
    this.i32 = new Int32Array(this.memory.buffer);
    this.f32 = new Float32Array(this.memory.buffer);
    this.f64 = new Float64Array(this.memory.buffer);
  }

  /** The most bytes that were ever in use. */
  get peakBytes(): number {
    return this.#top * 4;
  }

  /** A block whose content is arbitrary. */
  allocate(words: number = SLOT_WORDS): number {
    // A shift gives a power of two as an integer. `**` would give a float, and V8 would then box every later address.
    const slots = words <= SLOT_WORDS ? 1 : 1 << 32 - Math.clz32(Math.ceil(words / SLOT_WORDS) - 1);
    const address = (slots === 1 ? this.#freeSlots : this.#freeBlocks.get(slots))?.pop() ?? this.#extend(slots);
    this.slotsInUse += slots;
    return address;
  }

  /** A slot of zeros. */
  allocateClear(): number {
    const reused = this.#freeSlots.length > 0;
    const slot = this.allocate();
    if (reused) this.i32.fill(0, slot, slot + SLOT_WORDS);
    return slot;
  }

  /** The size of a block. */
  slotsAt(address: number): number {
    return this.#sizes.get(address) ?? 1;
  }

  free(address: number): void {
    const slots = this.slotsAt(address);
    this.slotsInUse -= slots;
    (slots === 1 ? this.#freeSlots : this.#freeBlocks.get(slots)!).push(address);
  }

  /** Half a slot, whose content is arbitrary. Give it back with `freeHalf`. */
  allocateHalf(): number {
    for (const half of this.#freeHalves) {
      this.#freeHalves.delete(half);
      this.slotsInUse += 0.5;
      return half;
    }
    const slot = this.allocate();
    this.freeHalf(slot + SLOT_WORDS / 2);
    return slot;
  }

  /** When both halves of a slot are free, so is the slot. */
  freeHalf(address: number): void {
    this.slotsInUse -= 0.5;
    const other = address ^ SLOT_WORDS / 2;
    if (this.#freeHalves.delete(other)) this.#freeSlots.push(Math.min(address, other));
    else this.#freeHalves.add(address);
  }

  /** A view of part of the heap. */
  bytes(address: number, words: number): Uint8Array {
    return new Uint8Array(this.i32.buffer, address * 4, words * 4);
  }

  #extend(slots: number): number {
    const address = this.#top;
    const end = address + slots * SLOT_WORDS;
    if (end > this.i32.length) {
      const pages = this.i32.length / PAGE_WORDS;
      const needed = Math.ceil(end / PAGE_WORDS);
      if (needed > MAX_PAGES) {
        throw new MemoryLimitError(
          "The pictures in this process need more than the limit of 4 GB; dispose of unused hosts, or lower their " +
            "tileMemory or their history",
        );
      }
      try {
        this.memory.grow(Math.min(Math.max(needed, pages + GROWTH_PAGES, Math.ceil(pages * 1.5)), MAX_PAGES) - pages);
      } catch (cause) {
        const remedy = "lower --tile-memory (the option tileMemory)";
        throw new MemoryLimitError(`The system gives the pictures no more than ${pages >> 4} MB; ${remedy}`, { cause });
      }
      this.i32 = new Int32Array(this.memory.buffer);
      this.f32 = new Float32Array(this.memory.buffer);
      this.f64 = new Float64Array(this.memory.buffer);
    }
    this.#top = end;
    if (slots > 1) {
      this.#sizes.set(address, slots);
      if (!this.#freeBlocks.has(slots)) this.#freeBlocks.set(slots, []);
    }
    return address;
  }
}

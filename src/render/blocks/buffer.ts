import type { Heap } from "../cpu/heap.ts";

/** The buffers that no block is using, for each heap. */
const SPARE = new WeakMap<Heap, BlockBuffer[]>();
const MIN_WORDS = 1 << 16;

/**
 * Floats that both the kernel and a brush work on. Their memory is only ever used for blocks, so a brush that keeps the
 * array and writes to it later cannot harm a picture.
 */
export class BlockBuffer {
  readonly address: number;
  /** The floats of the present block. */
  floats: Float32Array = new Float32Array();
  /** A view of memory that is not shared is emptied when the memory grows. The brush then works on this copy. */
  readonly #copy: Float32Array | undefined;

  private constructor(readonly heap: Heap, readonly capacity: number) {
    this.address = heap.allocate(capacity);
    // It is the process's, like the kernel's own slots, and not part of any picture.
    heap.slotsInUse -= heap.slotsAt(this.address);
    this.#copy = heap.shared ? undefined : new Float32Array(capacity);
  }

  /** A buffer with `length` floats, whose values are arbitrary. Give it back with `release`. */
  static acquire(heap: Heap, length: number): BlockBuffer {
    let spare = SPARE.get(heap);
    if (!spare) SPARE.set(heap, spare = []);
    let best = -1;
    for (let i = 0; i < spare.length; i++) {
      if (spare[i].capacity >= length && (best < 0 || spare[i].capacity < spare[best].capacity)) best = i;
    }
    const buffer = spare[best] ?? new BlockBuffer(heap, Math.max(2 ** Math.ceil(Math.log2(length)), MIN_WORDS));
    if (best >= 0) spare[best] = spare[spare.length - 1], spare.length--;
    if (buffer.floats.length !== length) buffer.floats = buffer.#copy?.subarray(0, length) ?? buffer.#inHeap(length);
    return buffer;
  }

  release(): void {
    SPARE.get(this.heap)!.push(this);
  }

  /** Makes `floats` show what the kernel has written. */
  fromKernel(): void {
    this.#copy?.set(this.#inHeap(this.floats.length));
  }

  /** Lets the kernel see what is in `floats`. */
  toKernel(): void {
    if (this.#copy) this.heap.f32.set(this.floats, this.address);
  }

  #inHeap(length: number): Float32Array {
    return this.heap.f32.subarray(this.address, this.address + length);
  }
}

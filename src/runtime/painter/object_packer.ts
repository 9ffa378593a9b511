// Keeps plain objects, such as marks, as bytes. They are made again with the same keys, in the same order.
//
// Each value starts with a byte that says what it is. A number that has come up lately takes only that byte, as most
// do: a segment starts where the last one ended, in the same colour. An object gives its list of keys by reference.
import { BlockStore } from "./block_store.ts";

/** How many recent numbers are remembered. A first byte below this is the place of one of them. */
const RECENT = 64;
/** A first byte from this on is followed by a new number. The amount by which it is more is that number's place. */
const NUMBER = RECENT;
const [OBJECT, ARRAY, REFERENCE] = [2 * RECENT, 2 * RECENT + 1, 2 * RECENT + 2];
/** The keys whose objects and arrays are made for each mark, and so are packed too. Any others are kept by reference. */
const PACKED_KEYS = new Set(["color", "points", "uv", "mask"]);
/** A new block is begun when the last has this many bytes. */
const BLOCK_BYTES = 2 ** 18;

/** The bytes of many packed objects. It is freed when nothing refers to it. */
export interface Block {
  /** Lends its bytes, until another block is read. */
  read: () => DataView;
  /** What the bytes refer to: text, textures, lists of keys and so on. */
  readonly references: unknown[];
}

/** A list of keys that some object had, and the longer lists that start with it. */
interface Layout {
  readonly keys: readonly string[];
  readonly next: Map<string, Layout>;
}

/** Packs objects into blocks, which it makes as they fill. */
export class ObjectPacker {
  /** The bytes of the block that is being filled. */
  #view = new DataView(new ArrayBuffer(1024));
  #block: Block = { read: () => this.#view, references: [] };
  #end = 0;
  /** The place of each of the block's references. */
  #places = new Map<unknown, number>();
  #noKeys: Layout = { keys: [], next: new Map() };
  readonly #recent = new Float64Array(RECENT);

  constructor(readonly store: BlockStore = new BlockStore()) {}

  /** Gives where the objects are, for `unpack`. */
  pack(items: readonly object[]): { block: Block; start: number } {
    if (this.#end >= BLOCK_BYTES) this.#nextBlock();
    const start = this.#end;
    // These can be read without any that came before.
    this.#recent.fill(NaN);
    for (const item of items) this.#writeObject(item);
    return { block: this.#block, start };
  }

  #nextBlock(): void {
    const { read } = this.#block;
    this.#block.read = this.store.keep(new Uint8Array(this.#view.buffer, 0, this.#end));
    this.#block = { read, references: [] };
    this.#end = 0;
    this.#places = new Map();
    this.#noKeys = { keys: [], next: new Map() };
  }

  /** @param opens Whether a plain object or an array is to be packed. */
  #write(value: unknown, opens: boolean): void {
    if (typeof value === "number") return this.#writeNumber(value);
    if (opens && Array.isArray(value)) {
      this.#writeHead(ARRAY, value.length);
      for (const item of value) this.#write(item, true);
    } else if (opens && value && Object.getPrototypeOf(value) === Object.prototype) this.#writeObject(value);
    else this.#writeHead(REFERENCE, this.#placeOf(value));
  }

  #writeObject(object: object): void {
    let layout = this.#noKeys;
    for (const key of Object.keys(object)) {
      let longer = layout.next.get(key);
      if (!longer) layout.next.set(key, longer = { keys: [...layout.keys, key], next: new Map() });
      layout = longer;
    }
    this.#writeHead(OBJECT, this.#placeOf(layout.keys));
    for (const key of layout.keys) {
      const value = (object as Record<string, unknown>)[key];
      this.#write(value, typeof value === "object" && PACKED_KEYS.has(key));
    }
  }

  #writeNumber(value: number): void {
    const view = this.#room();
    view.setFloat64(this.#end + 1, value, true);
    const bits = view.getInt32(this.#end + 1, true) ^ view.getInt32(this.#end + 5, true);
    const place = (Math.imul(bits, 0x9e3779b1) >>> 26) % RECENT;
    const isRecent = this.#recent[place] === value && Object.is(this.#recent[place], value);
    this.#recent[place] = value;
    view.setUint8(this.#end, isRecent ? place : NUMBER + place);
    this.#end += isRecent ? 1 : 9;
  }

  /** Writes a first byte, and then a whole number at seven bits to a byte. */
  #writeHead(kind: number, count: number): void {
    const view = this.#room();
    view.setUint8(this.#end++, kind);
    for (; count > 127; count >>>= 7) view.setUint8(this.#end++, count & 127 | 128);
    view.setUint8(this.#end++, count);
  }

  #placeOf(reference: unknown): number {
    let place = this.#places.get(reference);
    if (place === undefined) this.#places.set(reference, place = this.#block.references.push(reference) - 1);
    return place;
  }

  /** The block's bytes, with room for one more number or head. */
  #room(): DataView {
    const view = this.#view;
    if (this.#end + 9 <= view.byteLength) return view;
    const larger = new Uint8Array(2 * view.byteLength);
    larger.set(new Uint8Array(view.buffer));
    return this.#view = new DataView(larger.buffer);
  }
}

const recentlyRead = new Float64Array(RECENT);

/** Makes the objects again that one call of `pack` was given. */
export function unpack(block: Block, start: number, count: number): unknown[] {
  const view = block.read(), { references } = block;
  let at = start;
  const read = (): unknown => {
    const kind = view.getUint8(at++);
    if (kind < NUMBER) return recentlyRead[kind];
    if (kind < OBJECT) return recentlyRead[kind - NUMBER] = view.getFloat64((at += 8) - 8, true);
    let number = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) number |= ((byte = view.getUint8(at++)) & 127) << shift;
    if (kind === REFERENCE) return references[number];
    if (kind === ARRAY) return Array.from({ length: number }, read);
    const object: Record<string, unknown> = {};
    for (const key of references[number] as string[]) object[key] = read();
    return object;
  };
  const items = [];
  for (let i = 0; i < count; i++) items.push(read());
  return items;
}

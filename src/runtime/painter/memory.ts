// What brushes remember between strokes, and how it goes back when a stroke is undone.

/** A memory with more values than this is not copied. It is made afresh after an undo. */
const MAX_VALUES = 100_000;
/** When the copies hold more values than this in all, the oldest are dropped. */
const MAX_KEPT_VALUES = 1_000_000;
/** What a copy costs apart from its values, so that the number of copies has a limit too. */
const VALUES_PER_COPY = 100;

/** What a brush's `memory` made for one pen. */
export class BrushMemory {
  /** Whether it holds something of a stroke that is gone, and so must be made afresh. */
  stale = false;
  /** Once it has been found to hold what cannot be copied, it is not tried again. */
  copyable = true;
  /** The latest change that began on it. */
  latest: MemoryChange | undefined;

  constructor(readonly value: unknown) {}
}

/** The contents of a memory at one moment. */
interface Snapshot {
  /** Each puts the contents of one object back, in place. */
  readonly restorers: (() => void)[];
  readonly size: number;
}

/** What one stroke did to a memory. */
export class MemoryChange {
  /** The memory as it is without the stroke; or, while the stroke is undone, with it. */
  other: Snapshot | undefined;

  constructor(readonly memory: BrushMemory) {
    memory.latest = this;
  }
}

/** Keeps copies of brushes' memories from before the latest strokes. */
export class MemoryHistory {
  /** The changes that have a copy, oldest first. */
  readonly #kept = new Set<MemoryChange>();
  #size = 0;

  /** @param enabled Whether any stroke can be undone. If not, nothing is copied. */
  constructor(readonly enabled: boolean) {}

  /** Call it before a stroke can change a memory. */
  begin(memory: BrushMemory): MemoryChange | undefined {
    if (memory.value === undefined) return undefined;
    const change = new MemoryChange(memory);
    if (this.enabled) this.#keep(change);
    return change;
  }

  /** Takes a memory back to before a change, or forward again to after it. */
  toggle(change: MemoryChange | undefined): void {
    if (!change) return;
    const { other, memory } = change;
    this.#drop(change);
    if (!other) return void (memory.stale = true);
    this.#keep(change);
    for (const restore of other.restorers) restore();
  }

  /** Takes a change away for good. A memory that later strokes have changed too is made afresh. */
  remove(change: MemoryChange | undefined): void {
    if (!change) return;
    if (change.memory.latest && change.memory.latest !== change) change.memory.stale = true;
    else this.toggle(change);
    change.memory.latest = undefined;
    this.#drop(change);
  }

  #keep(change: MemoryChange): void {
    const { memory } = change;
    change.other = memory.copyable ? snapshotOf(memory.value) : undefined;
    if (!change.other) return void (memory.copyable = false);
    this.#kept.add(change);
    this.#size += change.other.size;
    while (this.#size > MAX_KEPT_VALUES) this.#drop(this.#kept.values().next().value!);
  }

  #drop(change: MemoryChange): void {
    if (this.#kept.delete(change)) this.#size -= change.other!.size;
    change.other = undefined;
  }
}

/** Copies data. It returns `undefined` for too much, or for something that can hide state, such as a function. */
function snapshotOf(root: unknown): Snapshot | undefined {
  const restorers = [];
  const objects = new Set<object>();
  const visit = (value: unknown) => void (Object(value) === value && objects.add(value as object));
  let size = VALUES_PER_COPY;
  visit(root);
  for (const object of objects) {
    const copy = copyContents(object);
    if (!copy || (size += 1 + copy.size) > MAX_VALUES) return undefined;
    copy.children.forEach(visit);
    if (!Object.isFrozen(object)) restorers.push(copy.restore);
  }
  return { restorers, size };
}

/**
 * Matches the source of a class whose instances may have hidden state: it has private fields, or passes
 * `this` to a function, as a compiler does when it moves private fields to a `WeakMap`.
 */
const HIDES_STATE = /\.\s*#|\(\s*this\s*[,)]/;
const publicPrototypes = new WeakMap<object, boolean>();

/** Whether the objects that have this prototype keep all their state in ordinary fields. */
function hasOnlyPublicFields(prototype: object | null): boolean {
  if (prototype === Object.prototype || prototype === null) return true;
  let isPublic = publicPrototypes.get(prototype);
  if (isPublic === undefined) {
    const source = Object.hasOwn(prototype, "constructor") ? String(prototype.constructor) : "";
    isPublic = /^class\b/.test(source) && !HIDES_STATE.test(source) &&
      hasOnlyPublicFields(Object.getPrototypeOf(prototype));
    publicPrototypes.set(prototype, isPublic);
  }
  return isPublic;
}

function copyContents(object: object): { size: number; children: unknown[]; restore: () => void } | undefined {
  const prototype = Object.getPrototypeOf(object);
  const copied = (children: unknown[], restore: () => void) => ({ size: children.length, children, restore });
  if (hasOnlyPublicFields(prototype)) {
    const copy = { ...object };
    return copied(Object.values(copy), () => {
      for (const key of Object.keys(object)) if (!(key in copy)) Reflect.deleteProperty(object, key);
      for (const [key, value] of Object.entries(copy)) Reflect.set(object, key, value);
    });
  }
  if (prototype === Array.prototype) {
    const [array, copy] = [object as unknown[], (object as unknown[]).slice()];
    return copied(copy, () => Object.assign(array, { length: 0 }, copy, { length: copy.length }));
  }
  if (prototype === Map.prototype) {
    const [map, copy] = [object as Map<unknown, unknown>, [...object as Map<unknown, unknown>]];
    return copied(copy.flat(), () => (map.clear(), copy.forEach(([key, value]) => map.set(key, value))));
  }
  if (prototype === Set.prototype) {
    const [set, copy] = [object as Set<unknown>, [...object as Set<unknown>]];
    return copied(copy, () => (set.clear(), copy.forEach((value) => set.add(value))));
  }
  if (!ArrayBuffer.isView(object) || object.byteLength / 8 > MAX_VALUES) return undefined;
  const bytes = new Uint8Array(object.buffer, object.byteOffset, object.byteLength);
  const copy = bytes.slice();
  return { size: copy.length / 8, children: [], restore: () => bytes.set(copy) };
}

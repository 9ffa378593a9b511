import { ABS } from "./codes.ts";

/** A finger on the surface, in the device's units. A reading that has not come is NaN. */
export interface EvdevContact {
  /** The tracking id. It is negative for an empty slot, and for a point that has no id. */
  id: number;
  x: number;
  y: number;
  pressure: number;
  palm: boolean;
}

/** This is more than any device has. It limits the work that a damaged recording can cause. */
const MAX_CONTACTS = 256;
const MT_TOOL_PALM = 2;

function blankContact(): EvdevContact {
  return { id: -1, x: NaN, y: NaN, pressure: NaN, palm: false };
}

function update(contact: EvdevContact, code: number, value: number): void {
  if (code === ABS.MT_POSITION_X) contact.x = value;
  else if (code === ABS.MT_POSITION_Y) contact.y = value;
  else if (code === ABS.MT_PRESSURE) contact.pressure = value;
  else if (code === ABS.MT_TRACKING_ID) contact.id = value;
  else if (code === ABS.MT_TOOL_TYPE) contact.palm = value === MT_TOOL_PALM;
}

/** Multi-touch protocol B: events change the current slot, and a slot keeps its values from one finger to the next. */
export class SlotProtocol {
  readonly #slots = new Map<number, EvdevContact>();

  constructor(private current = 0) {}

  apply(code: number, value: number): void {
    if (code === ABS.MT_SLOT) return void (this.current = value);
    if (this.current < 0 || this.current >= MAX_CONTACTS) return;
    let slot = this.#slots.get(this.current);
    if (!slot) this.#slots.set(this.current, slot = blankContact());
    update(slot, code, value);
  }

  /** The fingers that are down. */
  contacts(): EvdevContact[] {
    return [...this.#slots.values()].filter(({ id }) => id >= 0);
  }
}

/**
 * Multi-touch protocol A: each frame lists every point again. A point with no id is matched to the nearest finger of
 * the frame before.
 */
export class AnonymousProtocol {
  #point = blankContact();
  #frame: EvdevContact[] = [];
  #previous: EvdevContact[] = [];
  #nextId = 0;

  apply(code: number, value: number): void {
    update(this.#point, code, value);
  }

  /** Ends a point, at `SYN_MT_REPORT`. */
  endPoint(): void {
    const { x, y } = this.#point;
    if (!Number.isNaN(x + y) && this.#frame.length < MAX_CONTACTS) this.#frame.push(this.#point);
    this.#point = blankContact();
  }

  /** Forgets the points of a frame that will not be completed. */
  discard(): void {
    this.#point = blankContact();
    this.#frame = [];
  }

  /** Ends the frame, and gives the fingers that are down. */
  contacts(): EvdevContact[] {
    const points = this.#frame;
    const unidentified = points.filter(({ id }) => id < 0);
    const free = new Set(this.#previous.filter((old) => !points.some(({ id }) => id === old.id)));
    const pairs = unidentified.flatMap((point) =>
      [...free].map((old) => ({ point, old, distance: Math.hypot(point.x - old.x, point.y - old.y) }))
    );
    for (const { point, old } of pairs.sort((a, b) => a.distance - b.distance)) {
      if (point.id < 0 && free.delete(old)) point.id = old.id;
    }
    for (const point of unidentified) if (point.id < 0) point.id = this.#nextId++;
    this.discard();
    return this.#previous = points;
  }
}

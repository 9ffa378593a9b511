import {
  endsContact,
  type GestureContext,
  type GestureOut,
  type Input,
  isPointer,
  type PointerInput,
  pointerKey,
  type Recognizer,
} from "nibhost/plugin";

/** A finger, a pen or a mouse that is down, or that lifted in this step. */
class GestureContact {
  /** Where it is. */
  x: number;
  y: number;
  /** Where it was a step ago. */
  lastX: number;
  lastY: number;
  /** Where its travel counts from: where it landed, unless the recognizer has called `anchor` since. */
  anchorX: number;
  anchorY: number;
  /** Whether it landed or lifted in this step. */
  landed = false;
  lifted = false;

  /** @param first Its `down`, or its latest input if it was down before the recognizer began. */
  constructor(readonly key: number, readonly first: PointerInput) {
    const { x, y } = first;
    this.x = this.lastX = this.anchorX = x;
    this.y = this.lastY = this.anchorY = y;
  }

  /** Counts its travel from here. */
  anchor(): void {
    this.anchorX = this.x;
    this.anchorY = this.y;
  }

  /** Pixels that it has travelled along a unit vector. */
  travelAlong(x: number, y: number): number {
    return (this.x - this.anchorX) * x + (this.y - this.anchorY) * y;
  }
}

/**
 * The contacts that make one gesture. They are all of the kind that came down first. The group is updated in steps: a
 * step is one frame of fingers, or one report of a pen or a mouse.
 */
export class ContactGroup {
  kind: PointerInput["kind"] = "touch";
  contacts: GestureContact[] = [];
  /** The time of this step. */
  t = 0;
  /** How many contacts are still down. */
  down = 0;
  /** Whether the group was watched from its first landing. It is false if an earlier gesture left contacts down. */
  seenFromStart = false;
  /** Whether the first contact landed in this step. */
  begins = false;
  /** Whether any contact landed or lifted in this step. */
  landed = false;
  lifted = false;
  /** The middle of the contacts. */
  x = 0;
  y = 0;
  /** How far the contacts moved in this step, on average. Landing and lifting add nothing to it. */
  stepX = 0;
  stepY = 0;

  /** Adds a contact that is already down. Returns `undefined` if the group holds another kind of pointer. */
  adopt(input: PointerInput): GestureContact | undefined {
    if (this.contacts.length && input.kind !== this.kind) return;
    const contact = new GestureContact(pointerKey(input), input);
    this.kind = input.kind;
    this.contacts.push(contact);
    this.down++;
    return contact;
  }

  /** Applies an input, and returns whether it belongs to this group. */
  feed(input: PointerInput): boolean {
    const leftButton = input.kind === "mouse" && !input.button;
    if (input.phase === "down" && (input.kind !== "mouse" || leftButton)) return this.#land(input);
    const contact = this.#find(input);
    if (!contact) return false;
    this.t = input.t;
    contact.x = input.x;
    contact.y = input.y;
    if (input.phase !== "move" && (endsContact(input) || (leftButton && input.phase === "up"))) {
      this.lifted = contact.lifted = true;
      this.down--;
    }
    return true;
  }

  /** Works out the middle and the step, once every input of the step is in. */
  measure(): void {
    let x = 0, y = 0, stepX = 0, stepY = 0, staying = 0;
    for (const contact of this.contacts) {
      x += contact.x;
      y += contact.y;
      if (contact.landed) continue;
      stepX += contact.x - contact.lastX;
      stepY += contact.y - contact.lastY;
      staying++;
    }
    this.x = x / this.contacts.length;
    this.y = y / this.contacts.length;
    this.stepX = staying && stepX / staying;
    this.stepY = staying && stepY / staying;
  }

  /** Disregards what the contacts that are still down moved in this step. */
  discardMovement(): void {
    for (const contact of this.contacts) {
      if (!contact.lifted) [contact.x, contact.y] = [contact.lastX, contact.lastY];
    }
    this.measure();
  }

  /** Removes the contacts that lifted, and resets the flags for the next step. */
  endStep(): void {
    if (this.lifted) this.contacts = this.contacts.filter(({ lifted }) => !lifted);
    for (const contact of this.contacts) {
      contact.lastX = contact.x;
      contact.lastY = contact.y;
      contact.landed = false;
    }
    this.begins = this.landed = this.lifted = false;
  }

  #land(input: PointerInput): boolean {
    // If a contact lands while it is still down, its lift was lost.
    const stale = this.#find(input);
    if (stale) {
      this.contacts.splice(this.contacts.indexOf(stale), 1);
      this.down--;
    }
    const contact = this.adopt(input);
    if (!contact) return false;
    if (this.contacts.length === 1) this.seenFromStart = this.begins = true;
    this.landed = contact.landed = true;
    this.t = input.t;
    return true;
  }

  #find(input: PointerInput): GestureContact | undefined {
    const key = pointerKey(input);
    for (const contact of this.contacts) if (contact.key === key && !contact.lifted) return contact;
  }
}

/** Which kinds of pointer count. */
type Sources = Partial<Record<PointerInput["kind"], boolean>>;

/**
 * Makes a recognizer from a function that is called at each step of a {@linkcode ContactGroup}. A canceled finger
 * cancels the gesture.
 */
export function watchContacts<Data>(
  { touch, pen, mouse }: Sources,
  { contacts }: Pick<GestureContext<unknown, Data>, "contacts">,
  step: (group: ContactGroup, out: GestureOut<Data>) => void,
): Recognizer<Data> {
  const group = new ContactGroup();
  const isAccepted = (input: Input): input is PointerInput =>
    isPointer(input) && (input.kind === "touch" ? touch : input.kind === "pen" ? pen : mouse) === true;
  for (const contact of contacts) if (isAccepted(contact)) group.adopt(contact);
  let changed = false;

  function frame(out: GestureOut<Data>): void {
    if (!changed) return;
    changed = false;
    group.measure();
    step(group, out);
    group.endStep();
  }

  return {
    frame,
    feed(input, out) {
      if (!isAccepted(input) || !group.feed(input)) return;
      if (input.phase === "cancel") return out.cancel();
      changed = true;
      if (input.kind !== "touch") frame(out);
    },
  };
}

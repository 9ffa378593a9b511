import { endsContact, isPointer, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";

/** The inputs of a pen, a finger or a mouse from a `down` to its lift. */
export interface Contact {
  readonly inputs: Input[];
  /** Its step in the host's history, once it has painted. */
  step?: number;
  /** Whether it has been undone. */
  hidden?: boolean;
}

/** Without a recording to make, only so many contacts are kept. Older ones can be undone, but not repainted. */
const MOST_KEPT = 64;

/** Knows which inputs made which stroke, so that the last can be painted again and an undone one left out. */
export class Strokes {
  #contacts: Contact[] = [];
  readonly #open = new Map<number, Contact>();
  /** Every input, if a recording is being made. */
  #all: Input[] | undefined;
  #newestStep: number;

  /** @param step The history's latest step, which is nobody's. */
  constructor(step: number, recording: boolean) {
    this.#newestStep = step;
    if (recording) this.#all = [];
  }

  /** Whether anything is down. */
  get touching(): boolean {
    return this.#open.size > 0;
  }

  /** The inputs of the contacts that are still down. */
  get unfinished(): Input[] {
    return [...this.#open.values()].flatMap(({ inputs }) => inputs);
  }

  /** The inputs so far, without those of strokes that have been undone. */
  get recording(): Input[] {
    const hidden = new Set(this.#contacts.flatMap(({ hidden, inputs }) => hidden ? inputs : []));
    return this.#all?.filter((input) => !hidden.has(input)) ?? [];
  }

  add(input: Input): void {
    // What is typed at the window is not a part of the drawing.
    if (input.kind !== "key") this.#all?.push(input);
    if (!isPointer(input)) return;
    const key = pointerKey(input);
    if (input.phase === "down" && (input.kind !== "mouse" || !this.#open.has(key))) {
      this.#contacts.push({ inputs: [] });
      this.#open.set(key, this.#contacts.at(-1)!);
      if (!this.#all && this.#contacts.length > MOST_KEPT) this.#contacts.shift();
    }
    const contact = this.#open.get(key);
    contact?.inputs.push(input);
    if (!endsContact(input)) return;
    if (contact && input.phase === "cancel") contact.hidden = true;
    this.#open.delete(key);
  }

  /** Hears of the history's latest step. A new one belongs to `owner`, or else to the newest contact that has none. */
  noteStep(step: number, owner?: Contact): void {
    if (step <= this.#newestStep) return;
    this.#newestStep = step;
    // A palm that lands in a pen's stroke is the newer of the two, and paints nothing.
    const newest = this.#open.values().find((contact) => !isFinger(contact) && !contact.step) ?? this.#contacts.at(-1);
    if (owner) owner.step = step;
    else if (newest) newest.step ??= step;
  }

  /** Hears that a step was undone or redone. */
  setHidden(step: number, hidden: boolean): void {
    for (const contact of this.#contacts) if (contact.step === step) contact.hidden = hidden;
  }

  /** The last contact that shows, or would if its brush had painted; none if something else has been painted since. */
  last(latestStep: number): Contact | undefined {
    const contact = this.#contacts.findLast((contact) => !contact.hidden && (contact.step || isMeantToPaint(contact)));
    return (contact?.step ?? latestStep) === latestStep ? contact : undefined;
  }

  /** Starts again, with the canvas. */
  clear(): void {
    this.#contacts = [];
    this.#open.clear();
    this.#all &&= [];
  }
}

function isFinger({ inputs: [down] }: Contact): boolean {
  return down.kind === "touch";
}

/** A finger that left no paint was most likely a palm. */
function isMeantToPaint({ inputs: [down] }: Contact): boolean {
  return down.kind === "pen" || (down.kind === "mouse" && !down.button);
}

import { endsContact, isPointer, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";
import type { PaintedStroke } from "../../runtime/mod.ts";

/** What has been added to a drawing's inputs since it was last asked. */
export interface InputChanges {
  readonly inputs: readonly Input[];
  /** Strokes that were undone or redone: the index of the `down` of each, and whether it now shows. */
  readonly shown: readonly (readonly [down: number, shows: boolean])[];
}

/** Numbers a drawing's inputs, and keeps them for `--record` and the journal. A stroke is known by its `down`'s index. */
export class InputLog {
  /** How many inputs the drawing has had. */
  count = 0;
  /** Whether to keep what `takeChanges` gives. */
  keepChanges = false;
  /** Every input by its index, if they are kept. A recovered drawing may lack some. */
  #all: (Input | undefined)[] | undefined;
  #hidden = new Set<number>();
  #changes = { inputs: [] as Input[], shown: [] as [number, boolean][] };
  readonly #indexOfDown = new WeakMap<Input, number>();
  /** A host keeps the inputs of its latest strokes only, while older ones can still be undone. */
  readonly #downsOfStroke = new WeakMap<PaintedStroke, number[]>();

  constructor(keepAll: boolean) {
    if (keepAll) this.#all = [];
  }

  /** How many inputs `takeChanges` would give. */
  get changeCount(): number {
    return this.#changes.inputs.length;
  }

  /** The inputs so far, without those of the strokes that are undone and of the contacts that were canceled. */
  get shown(): Input[] {
    const kept: (Input | undefined)[] = [];
    const contacts = new Map<number, { hidden: boolean; places: number[] }>();
    this.#all?.forEach((input, index) => {
      const place = kept.push(input) - 1;
      if (!input || !isPointer(input)) return;
      const key = pointerKey(input);
      // A second button of the mouse does not begin another contact.
      if (input.phase === "down" && (input.kind !== "mouse" || !contacts.has(key))) {
        contacts.set(key, { hidden: this.#hidden.has(index), places: [] });
      }
      const contact = contacts.get(key);
      contact?.places.push(place);
      if (contact?.hidden) kept[place] = undefined;
      if (input.phase === "cancel") { for (const earlier of contact?.places ?? []) kept[earlier] = undefined; }
      if (endsContact(input)) contacts.delete(key);
    });
    return kept.filter((input) => input !== undefined);
  }

  add(input: Input): void {
    // What is typed in the window is not part of the drawing.
    if (input.kind === "key") return;
    if (input.phase === "down") this.#indexOfDown.set(input, this.count);
    if (this.#all) this.#all[this.count] = input;
    if (this.keepChanges) this.#changes.inputs.push(input);
    this.count++;
  }

  /** The indexes of a stroke's `down` inputs. It has none if a program's own pen drew it. */
  downsOf(stroke: PaintedStroke): number[] {
    const downs = this.#downsOfStroke.get(stroke) ??
      stroke.inputs?.flatMap((input) => this.#indexOfDown.get(input) ?? []) ?? [];
    this.#downsOfStroke.set(stroke, downs);
    return downs;
  }

  /** Notes that the strokes with these `down` inputs were undone or redone. */
  setShown(downs: readonly number[], shows: boolean): void {
    for (const down of downs) {
      if (this.#all) this.#hidden[shows ? "delete" : "add"](down);
      if (this.keepChanges) this.#changes.shown.push([down, shows]);
    }
  }

  takeChanges(): InputChanges {
    const changes = this.#changes;
    this.#changes = { inputs: [], shown: [] };
    return changes;
  }

  /** Takes the inputs of a recovered drawing. */
  restore(inputs: (Input | undefined)[], hidden: Set<number>): void {
    [this.#all, this.#hidden] = [inputs, hidden];
  }

  clear(): void {
    this.count = 0;
    this.#all &&= [];
    this.#hidden.clear();
    this.takeChanges();
  }
}

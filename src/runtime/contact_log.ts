import { endsContact, isPointer, type PointerInput, pointerKey } from "../input/contacts.ts";
import type { Input } from "../input/types.ts";

/** The inputs of one pen, finger or mouse from a `down` to its lift, as they were before the filters. */
export type Contact = PointerInput[];

const CONTACT = Symbol("contact");

type Labelled = Input & { [CONTACT]?: Contact };

/**
 * Remembers which contact each filtered input came from, so that a stroke can keep the inputs that made it.
 *
 * Filters delay, change and copy inputs. So an input carries its contact through them in a property with a symbol for a
 * key, which `{ ...input }` copies. The property is taken off again before any handler sees the input.
 */
export class ContactLog {
  readonly #open = new Map<number, Contact>();
  readonly #ofFiltered = new WeakMap<Input, Contact>();
  #latest: Contact | undefined;

  /** Adds an input to its contact, if it is part of one, and returns the input that the filters should get. */
  beforeFilters(input: Input): Input {
    if (!isPointer(input)) return input;
    const key = pointerKey(input);
    // A second button of the mouse does not begin another contact.
    if (input.phase === "down" && (input.kind !== "mouse" || !this.#open.has(key))) {
      this.#open.set(key, this.#latest = []);
    }
    const contact = this.#open.get(key);
    if (!contact) return input;
    contact.push(input);
    if (endsContact(input)) this.#open.delete(key);
    return { ...input, [CONTACT]: contact } as Labelled;
  }

  /** Takes an input from the last filter, and returns the input that should be dispatched. */
  afterFilters(input: Labelled): Input {
    if (!input[CONTACT]) return input;
    const { [CONTACT]: contact, ...plain } = input;
    this.#ofFiltered.set(plain, contact!);
    return plain;
  }

  /** The contact that a dispatched input came from. */
  contactOf(input: PointerInput): Contact | undefined {
    const known = this.#ofFiltered.get(input);
    if (known || input.phase !== "down") return known;
    // A filter has built this `down` field by field. It counts as part of a contact that was down at its time.
    const latest = this.#latest;
    return this.#open.get(pointerKey(input)) ?? (latest && latest.at(-1)!.t >= input.t ? latest : undefined);
  }

  /** Whether a contact has not ended yet. */
  isOpen(contact: Contact): boolean {
    return this.#open.get(pointerKey(contact[0])) === contact;
  }
}

/** The most layouts and words that are remembered. A real table has only a few of each. */
const MAX_REMEMBERED = 1000;

/**
 * Copies records into objects that take less memory. V8 keeps an object that was given many fields one at a time as a
 * hash table, which is several times the size of the same object from a literal or from JSON.
 */
export class Compactor {
  /** An object from JSON for each list of fields. A copy of it has its layout. */
  readonly #layouts = new Map<string, object>();
  readonly #words = new Map<string, string>();

  /** An equal record, whose texts are shared with the other records that have them. */
  copy(record: Record<string, unknown>): Record<string, unknown> {
    const fields = Object.keys(record);
    const key = fields.join();
    const layout = this.#layouts.get(key) ?? remember(this.#layouts, key, JSON.parse(JSON.stringify(record)));
    const copy: Record<string, unknown> = { ...layout };
    for (const field of fields) {
      const value = record[field];
      copy[field] = typeof value === "string" ? this.#words.get(value) ?? remember(this.#words, value, value) : value;
    }
    return copy;
  }
}

function remember<T>(known: Map<string, T>, key: string, value: T): T {
  if (known.size < MAX_REMEMBERED) known.set(key, value);
  return value;
}

import { endsContact, isPointer, pointerKey } from "../input/contacts.ts";
import type { Input } from "../input/types.ts";
import type { KeyWithParams } from "../plugins/kinds/preset.ts";
import { type ChainOptions, chooseFilter, FilterChain } from "./filter_chain.ts";

/**
 * Runs the filters of the chosen preset, after the host's own. They are a chain of their own, so that choosing a brush
 * never restarts the host's filters. They change only while no pointer is down, so that a stroke keeps its filters.
 */
export class PresetFilters {
  /** Returns the filters that should run. They start afresh whenever it returns another list. */
  wanted: () => readonly KeyWithParams[] | undefined = () => undefined;
  /** Absent while there is nothing to run. */
  chain: FilterChain | undefined;
  #running: readonly KeyWithParams[] | undefined;
  #hostKeys: readonly string[] = [];
  readonly #down = new Set<number>();

  constructor(readonly options: Omit<ChainOptions, "filters">) {}

  /** Tells it the keys of the host's own filters, which it then leaves out. */
  setHostKeys(keys: readonly string[]): void {
    this.#hostKeys = keys;
    this.#running &&= [];
  }

  readonly feed = (input: Input): void => {
    if (this.#down.size === 0 && this.wanted() !== this.#running) this.#restart();
    if (input.phase !== "move" && isPointer(input)) {
      if (input.phase === "down") this.#down.add(pointerKey(input));
      else if (endsContact(input)) this.#down.delete(pointerKey(input));
    }
    if (this.chain) this.chain.feed(input);
    else this.options.sink(input);
  };

  #restart(): void {
    this.chain?.release();
    this.chain = undefined;
    this.#running = this.wanted();
    const filters = this.#running?.filter(([key]) => !this.#hostKeys.includes(key));
    if (!filters?.length) return;
    const { registry, reporter, width, height } = this.options;
    try {
      const chosen = filters.map((filter) => chooseFilter(registry, filter, { width, height }));
      this.chain = new FilterChain(this.options, chosen);
    } catch (thrown) {
      reporter.error({ kind: "filter", name: filters.map(([key]) => key).join(", ") }, thrown);
    }
  }
}

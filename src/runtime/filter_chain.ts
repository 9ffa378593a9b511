import { inputFault } from "../input/check.ts";
import type { Input } from "../input/types.ts";
import type { ParamsFor, PluginRef } from "../plugins/bundled.ts";
import { blaming } from "../plugins/errors.ts";
import type { FilterOut, FilterRun, FilterSubject } from "../plugins/kinds/filter.ts";
import { type Params, resolveParams } from "../plugins/params.ts";
import { createRandom, type Seed } from "../plugins/random.ts";
import type { Answer, Registry } from "../plugins/registry.ts";
import { TimerQueue } from "./timers.ts";
import type { Reporter } from "./reporter.ts";

/** A filter, or a filter and its params. */
export type FilterChoice = PluginRef<"filter"> | readonly [PluginRef<"filter">, ParamsFor<"filter", string>?];

/** How a chain of filters is made. */
export interface ChainOptions extends FilterSubject {
  registry: Registry;
  reporter: Reporter;
  filters: readonly FilterChoice[];
  /** Whether `repair` runs even if it is not listed. */
  repair: boolean;
  seed: Seed | undefined;
  /** Takes what comes out of the last filter. */
  sink(input: Input): void;
  tally: FilterTally;
}

/** Something that a filter counted, such as a repair. */
export interface Finding {
  /** What it was. */
  name: string;
  /** When. */
  t: number;
}

/** A filter that has been looked up, with its params checked. */
export interface ChosenFilter {
  answer: Answer<"filter">;
  params: Params;
}

type WithParams = Extract<FilterChoice, readonly unknown[]>;

const MAX_FINDINGS = 10_000;

/** What filters have counted. It outlives a chain, so that the counts go on when the filters are replaced. */
export class FilterTally {
  /** How often each thing was counted. */
  readonly counts: Record<string, number> = {};
  /** The first ten thousand of them. */
  readonly findings: Finding[] = [];

  readonly count = (name: string, t: number): void => {
    this.counts[name] = (Object.hasOwn(this.counts, name) ? this.counts[name] : 0) + 1;
    if (this.findings.length < MAX_FINDINGS) this.findings.push({ name, t });
  };
}

/** Looks up a filter that is loaded, and checks its params. */
export function chooseFilter(registry: Registry, [ref, given]: WithParams, subject?: FilterSubject): ChosenFilter {
  const answer = registry.resolve("filter", ref, subject);
  return { answer, params: resolveParams(answer.product.params, given, ["filter", answer.culprit.name]) };
}

/** The filters between a source and dispatch: faults first, then `repair`, then the rest in the order given. */
export class FilterChain {
  readonly #runners: FilterRunner[] = [];
  readonly #first: (input: Input) => void;

  constructor(options: Omit<ChainOptions, "filters">, readonly chosen: readonly ChosenFilter[]) {
    let next = options.sink;
    for (const { answer, params } of chosen.toReversed()) {
      const runner = new FilterRunner(answer, params, options, next);
      this.#runners.unshift(runner);
      next = (input) => runner.feed(input);
    }
    this.#first = next;
  }

  static async create(options: ChainOptions): Promise<FilterChain> {
    const { registry, width, height } = options;
    const choices = options.filters.map((choice) => (Array.isArray(choice) ? choice : [choice]) as WithParams);
    const keyOf = ([ref]: WithParams) => typeof ref === "string" ? ref : ref?.name ?? "";
    if (options.repair && !choices.some((choice) => keyOf(choice) === "repair")) choices.push(["repair"]);
    const rank = (key: string) => key.startsWith("fault/") ? 0 : key === "repair" ? 1 : 2;

    const chosen = [];
    for (const [ref, given] of choices.sort((a, b) => rank(keyOf(a)) - rank(keyOf(b)))) {
      if (ref) await registry.load("filter", ref, { width, height });
      chosen.push(chooseFilter(registry, [ref, given], { width, height }));
    }
    return new FilterChain(options, chosen);
  }

  /** When a filter's next timer is due, or Infinity. */
  get nextDue(): number {
    let due = Infinity;
    for (const { timers } of this.#runners) due = Math.min(due, timers.nextDue);
    return due;
  }

  feed(input: Input): void {
    this.#first(input);
  }

  /** Runs the filters' timers that are due by `t`. */
  advanceTo(t: number): void {
    for (let i = 0; i < this.#runners.length; i++) this.#runners[i].timers.advanceTo(t);
  }

  /** Releases whatever the filters hold. */
  release(): void {
    for (const runner of this.#runners) runner.end();
  }
}

/** Runs one filter of a chain, and recovers if it throws. */
class FilterRunner {
  readonly timers = new TimerQueue();
  readonly #begin: () => FilterRun;
  readonly #fail: (thrown: unknown) => void;
  readonly #out: FilterOut;
  #run: FilterRun | undefined;
  #fed: Input | undefined;

  constructor(
    { product, culprit }: Answer<"filter">,
    params: Params,
    { width, height, seed, reporter, tally: { count } }: Omit<ChainOptions, "filters">,
    readonly next: (input: Input) => void,
  ) {
    this.#out = {
      emit: (input) => {
        const fault = input === this.#fed ? undefined : inputFault(input);
        if (fault) throw new TypeError(`it emitted a bad input: ${fault}`);
        if (input === this.#fed) this.#fed = undefined;
        next(input);
      },
    };
    this.#fail = (thrown) => {
      reporter.error(culprit, thrown);
      this.#run = undefined;
      this.timers.clear();
    };
    const random = createRandom(seed ?? 0, "filter", culprit.name);
    const after = (ms: number, callback: (out: FilterOut) => void) =>
      this.timers.after(ms, () => this.#guard(() => callback(this.#out)));
    this.#begin = () => product.begin({ params, width, height, random, after, count, notice: reporter.notice });
    // A filter that fails to begin would fail on every input, so that error is thrown to the caller.
    this.#run = blaming(culprit, this.#begin);
  }

  /** If the filter throws, the input is passed on unchanged, and the filter begins again with the next input. */
  feed(input: Input): void {
    this.timers.advanceTo(input.t);
    this.#fed = input;
    try {
      (this.#run ??= this.#begin()).feed(input, this.#out);
    } catch (thrown) {
      this.#fail(thrown);
      if (this.#fed) this.next(input);
    }
  }

  end(): void {
    this.#guard(() => this.#run?.end?.(this.#out));
  }

  #guard(action: () => void): void {
    try {
      action();
    } catch (thrown) {
      this.#fail(thrown);
    }
  }
}

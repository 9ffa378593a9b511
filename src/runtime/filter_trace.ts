import { checkInput } from "../input/check.ts";
import type { Input, Trace } from "../input/types.ts";
import type { Registry } from "../plugins/registry.ts";
import { FilterChain, FilterTally, type Finding } from "./filter_chain.ts";
import type { HostOptions } from "./host_options.ts";
import { Reporter } from "./reporter.ts";

/** Which filters a recording goes through. */
export type FilterTraceOptions = Pick<HostOptions, "filters" | "seed" | "plugins" | "discover">;

/** A recording after its filters. */
export interface FilteredTrace {
  /** The recording, with new inputs. */
  trace: Trace;
  /** How often each fault was repaired, and whatever else the filters counted. */
  repairs: Record<string, number>;
  /** Each of those with its time, up to ten thousand. */
  findings: Finding[];
}

/** Puts a recording through filters. It rejects if one throws. */
export async function runFilters(
  registry: Registry,
  trace: Trace,
  { filters = [], seed }: FilterTraceOptions,
): Promise<FilteredTrace> {
  trace.inputs.forEach(checkInput);
  const { width, height } = trace;
  const inputs: Input[] = [];
  const reporter = new Reporter(() => {});
  const sink = (input: Input) => void inputs.push(input);
  const tally = new FilterTally();
  const options = { registry, reporter, filters, repair: false, seed, width, height, sink, tally };
  const chain = await FilterChain.create(options);
  for (const input of trace.inputs) {
    chain.advanceTo(input.t);
    chain.feed(input);
  }
  chain.release();
  if (reporter.errors.length) throw reporter.errors[0];
  return { trace: { ...trace, inputs }, repairs: tally.counts, findings: tally.findings };
}

import type { Input } from "../../input/types.ts";
import type { Params, ParamSpecs } from "../params.ts";
import type { Random } from "../random.ts";

/** Where a filter sends its inputs. */
export interface FilterOut {
  /** Passes an input on. Inputs are shared: emit a changed copy, and leave the one that was fed as it is. */
  emit(input: Input): void;
}

/** What a filter will serve: the area that positions lie in. */
export interface FilterSubject {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
}

/** What a filter is given when it starts. */
export interface FilterContext<P> extends FilterSubject {
  /** The params' values. */
  readonly params: P;
  /** Seeded by the host's seed and the filter's key. */
  readonly random: Random;
  /** Runs `callback` once, `ms` later on the inputs' clock. Returns a function that calls it off. */
  after(ms: number, callback: (out: FilterOut) => void): () => void;
  /** Adds one to a named tally that the host and `inspect` report, with the time that it concerns. */
  count(name: string, t: number): void;
  /** Tells the user something, as one of the host's notices. The same text is shown only once. */
  notice(text: string): void;
}

/** A filter at work. */
export interface FilterRun {
  /** Takes one input, and emits any number. */
  feed(input: Input, out: FilterOut): void;
  /** Emits whatever is held back. Every flush calls it, so more inputs may follow, even of the same stroke. */
  end?(out: FilterOut): void;
}

/** Changes the stream of inputs before it is dispatched. */
export interface Filter<S extends ParamSpecs = ParamSpecs> {
  /** The settings that users can change. */
  params?: S;
  /** Starts on a stream. */
  begin(context: FilterContext<Params<S>>): FilterRun;
}

import type { Params, ParamSpecs } from "../params.ts";
import type { Random } from "../random.ts";
import type { Reading } from "./brush.ts";

/** Returns 0 to 1 (more or less is clamped), or `undefined` to leave the channel at its default. */
export type MapFunction = (sample: Reading) => number | undefined;

/** What a mapping is given for a stroke. */
export interface MappingContext<P> {
  /** The params' values. */
  readonly params: P;
  /** Seeded by the host's seed, the stroke and the channel. */
  readonly random: Random;
}

/** Turns a reading into a number for a channel. It has `map`, or `begin` if it remembers things during a stroke. */
export interface Mapping<S extends ParamSpecs = ParamSpecs> {
  /** The settings that users can change. */
  params?: S;
  /** Maps one reading. */
  map?(sample: Reading, context: MappingContext<Params<S>>): number | undefined;
  /** Starts a stroke, and returns the function that maps its readings. */
  begin?(context: MappingContext<Params<S>>): MapFunction;
}

/** What a mapping will serve. */
export interface MappingSubject {
  /** `width`, `alpha`, `hue`, `saturation`, `value`, or the name of a brush's param. */
  channel: string;
}

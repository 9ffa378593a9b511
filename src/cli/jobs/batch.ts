// Which seeds a run has, and which of its files are this machine's.
import { InputError, show } from "../../input/errors.ts";

const MAX_SEEDS = 100_000;

/** One of several machines that share a job. `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Reads `A..B` as every whole number from A to B. */
export function parseSeeds(text: string): number[] {
  const [first, last] = /^(\d{1,15})\.\.(\d{1,15})$/.exec(text)?.slice(1).map(Number) ?? [NaN, NaN];
  if (!(first <= last)) {
    throw new InputError(`--seeds takes A..B, whole numbers with A up to B, such as 1..24; not ${show(text)}`);
  }
  if (last - first >= MAX_SEEDS) throw new InputError(`--seeds ${text} is past the limit of 100,000 seeds; split it`);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** Reads `I/N`. */
export function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [NaN, NaN];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard takes I/N, with I from 1 to N, such as 2/4; not ${show(text)}`);
}

/** Whether the item at an index belongs to a shard. Shards take items in turn, so they share any slow part. */
export function isDealtTo({ index, count }: Shard, place: number): boolean {
  return place % count === index - 1;
}

// Which pictures a run has, by its seeds and sweeps, and which of them are this machine's.
import { InputError, show } from "../../input/errors.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Call } from "../command.ts";

const MAX_PICTURES = 100_000;
/** The most characters of a value that go into a file's name. */
const MAX_NAME_LENGTH = 40;
const NUMBER = String.raw`-?\d{1,15}(?:\.\d{1,15})?`;
const RANGE = new RegExp(String.raw`^(${NUMBER})\.\.(${NUMBER})(?::(${NUMBER}))?$`);

/** One of several machines that share a job. `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** One picture of a batch, or one film. */
export interface Variant {
  /** Absent if all have the same seed. */
  readonly seed?: Seed;
  /** The swept params, as `NAME=VALUE`. */
  readonly params: readonly string[];
  /** What is added to OUT's name, such as `-0007-gap-2`. */
  readonly suffix: string;
  /** A line for its seed, and one for each swept param. */
  readonly labels: readonly string[];
}

/** What `--seeds` and `--sweep` ask for. */
export interface Batch {
  /** Every combination. The last sweep changes fastest. */
  readonly variants: readonly Variant[];
  /** The number of values that the last sweep has, if the variants make a grid. */
  readonly columns?: number;
}

/** The batch of a command line, if it has one. */
export function batchOf(call: Call): Batch | undefined {
  const sweeps = call.pairs("sweep");
  sweeps.forEach(([name], i) => {
    if (sweeps.findIndex(([other]) => other === name) < i) throw call.wrong(`--sweep names ${name} twice`);
  });
  const axes = sweeps.map(([name, text]) => sweepVariants(name, parseSweep(name, text)));
  if (call.has("seeds")) axes.unshift(parseSeeds(call.required("seeds")).map(seedVariant));
  if (!axes.length) return undefined;
  if (axes.reduce((count, { length }) => count * length, 1) > MAX_PICTURES) throw tooMany("The batch");

  const variants = axes.reduce((all, axis) =>
    all.flatMap((first) =>
      axis.map(({ params, suffix, labels }) => ({
        seed: first.seed,
        params: [...first.params, ...params],
        suffix: first.suffix + suffix,
        labels: [...first.labels, ...labels],
      }))
    )
  );
  const varying = axes.filter(({ length }) => length > 1);
  return { variants, columns: varying.length > 1 ? varying.at(-1)!.length : undefined };
}

/** Reads a list of seeds, each a whole number, a range `A..B` or a word. One that is repeated counts once. */
export function parseSeeds(text: string): Seed[] {
  const seeds = new Set<Seed>();
  for (const item of text.split(",").map((item) => item.trim())) {
    const [, first, last = first] = /^(\d{1,15})(?:\.\.(\d{1,15}))?$/.exec(item) ?? [];
    // The contact sheet has the name that a seed called "sheet" would have.
    if (/^(?!sheet$)\p{L}[\p{L}\d_]{0,39}$/iu.test(item)) seeds.add(item);
    else if (Number(first) <= Number(last)) {
      for (const seed of stepsOf(Number(first), Number(last), 1, `--seeds ${text}`)) seeds.add(seed);
    } else {
      throw new InputError(
        `--seeds takes a list such as 3,7,19, or A..B, whole numbers with A up to B, such as 1..24; not ${show(text)}`,
      );
    }
    if (seeds.size > MAX_PICTURES) throw tooMany(`--seeds ${text}`);
  }
  return [...seeds];
}

/** Reads a list of values and of ranges `A..B` or `A..B:STEP`. A comma inside brackets, as in a colour, is kept. */
export function parseSweep(name: string, text: string): string[] {
  const flag = `--sweep ${name}=${text}`;
  const values = new Set<string>();
  for (const item of text.split(/,(?![^()]*\))/).map((item) => item.trim())) {
    const range = RANGE.exec(item);
    const [first, last, step] = [range?.[1], range?.[2], range?.[3] ?? 1].map(Number);
    const lacksStep = range && !range[3] && !Number.isInteger(Number((last - first).toFixed(9)));
    if (!item || lacksStep || (range ? !(first <= last && step > 0) : /^[-\d.:]*\d[-\d:]*\.\.|^\.\.\d/.test(item))) {
      throw new InputError(
        `Cannot read ${flag}: give a list such as 2,4,6, a rising range such as 1..8, or one with a step, as in 0..1:0.25`,
      );
    }
    for (const value of range ? stepsOf(first, last, step, flag) : [item]) values.add(String(value));
    if (values.size > MAX_PICTURES) throw tooMany(flag);
  }
  return [...values];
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

/** The numbers of a range, without the errors of binary fractions: 0.3 and not 0.30000000000000004. */
function stepsOf(first: number, last: number, step: number, flag: string): number[] {
  const length = Math.floor((last - first) / step + 1e-9) + 1;
  if (length > MAX_PICTURES) throw tooMany(flag);
  return Array.from({ length }, (_, i) => Number((first + i * step).toFixed(12)));
}

function tooMany(what: string): InputError {
  return new InputError(`${what} is past the limit of 100,000 pictures; split it`);
}

function seedVariant(seed: Seed): Variant {
  const suffix = `-${typeof seed === "number" ? String(seed).padStart(4, "0") : seed}`;
  return { seed, params: [], suffix, labels: [`seed ${seed}`] };
}

function sweepVariants(name: string, values: readonly string[]): Variant[] {
  const counts = new Map<string, number>();
  return values.map((value) => {
    // A file is known by its own name, without its folders.
    const short = /[\\/]([^\\/]+\.[a-z]\w*)$/i.exec(value)?.[1] ?? value;
    const word = safeInFileName(short);
    // Some disks do not tell capitals from small letters.
    const count = (counts.get(word.toLowerCase()) ?? 0) + 1;
    counts.set(word.toLowerCase(), count);
    const suffix = `-${safeInFileName(name)}-${word}${count > 1 ? `~${count}` : ""}`;
    return { params: [`${name}=${value}`], suffix, labels: [`${name} = ${short}`] };
  });
}

function safeInFileName(text: string): string {
  return [...text.replace(/[<>:"/\\|?*~\p{Cc}]/gu, "_")].slice(0, MAX_NAME_LENGTH).join("");
}

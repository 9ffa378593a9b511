// Seeded random numbers and noise for scripts.
import { createNoise3D } from "simplex-noise";
import { InputError } from "../input/errors.ts";
import { createRandom, type Seed } from "../plugins/random.ts";

/** Seeded random numbers. Called as a function, it returns one from 0 up to, but not including, 1. */
export interface Dice {
  /** A number from 0 up to, but not including, 1. */
  (): number;
  /** A number from `min` up to, but not including, `max`. */
  range(min: number, max: number): number;
  /** A whole number from `min` to `max`, both included. */
  int(min: number, max: number): number;
  /** True with a probability; 0.5 by default. */
  chance(probability?: number): boolean;
  /** A number from the normal distribution; by default of mean 0 and deviation 1. */
  gaussian(mean?: number, deviation?: number): number;
  /** One of the items. With `weights`, each is as likely as its weight. */
  pick<Item>(items: readonly Item[], weights?: readonly number[]): Item;
  /** A copy of the items in a random order. */
  shuffle<Item>(items: Iterable<Item>): Item[];
  /** Dice of their own for one part of a picture, which stays the same however many numbers the rest takes. */
  fork(name: Seed): Dice;
}

/** Seeded simplex noise. Called as a function, it returns -1 to 1, and rises or falls once in about one unit. */
export interface Noise {
  /** A number from -1 to 1 that changes smoothly with the position. */
  (x: number, y?: number, z?: number): number;
  /** Noise with finer noise on top, 4 `octaves` by default, as in clouds and hills. It returns -1 to 1. */
  fractal(x: number, y?: number, z?: number, octaves?: number): number;
}

/**
 * Makes dice. The same seeds give the same numbers on every machine.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(createDice(7).int(1, 6), createDice(7).int(1, 6));
 * ```
 */
export function createDice(seed: Seed = 0, ...more: Seed[]): Dice {
  const next = createRandom(seed, "dice", ...more);
  const int = (min: number, max: number) =>
    Math.ceil(min) + Math.floor(next() * (Math.floor(max) - Math.ceil(min) + 1));
  // `map` and `Array.from` pass arguments too, but never just one or two numbers.
  const roll = (first?: unknown, _second?: unknown, list?: unknown) => {
    if (typeof first !== "number" || list) return next();
    throw new InputError("random() takes no bounds; write random.range(min, max) or random.int(min, max)");
  };
  return Object.assign(roll, {
    int,
    range: (min: number, max: number) => min + (max - min) * next(),
    chance: (probability = 0.5) => next() < probability,
    gaussian: (mean = 0, deviation = 1) =>
      mean + deviation * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
    pick<Item>(items: readonly Item[], weights?: readonly number[]): Item {
      if (!items.length) throw new InputError("Cannot pick from an empty list; give it one item or more");
      if (!weights) return items[int(0, items.length - 1)];
      const total = weights.reduce((sum, weight) => sum + weight, 0);
      if (weights.length !== items.length || !(total > 0) || weights.some((weight) => weight < 0)) {
        throw new InputError(`Cannot pick by those weights: give ${items.length} of 0 or more, one of them above 0`);
      }
      let left = next() * total;
      return items.find((_, i) => (left -= weights[i]) < 0) ?? items[items.length - 1];
    },
    shuffle<Item>(items: Iterable<Item>): Item[] {
      const deck = [...items];
      for (let i = deck.length - 1; i > 0; i--) {
        const other = int(0, i);
        [deck[i], deck[other]] = [deck[other], deck[i]];
      }
      return deck;
    },
    fork: (name: Seed) => createDice(seed, ...more, name),
  });
}

/** How many answers a noise remembers; a power of two. */
const RECENT_ANSWERS = 256;

/** Makes noise. The same seeds give the same noise on every machine. */
export function createNoise(seed: Seed = 0, ...more: Seed[]): Noise {
  const random = createRandom(seed, "noise", ...more);
  const simplex = createNoise3D(random);
  // Simplex noise is 0 at each point of its lattice, whatever the seed, so the lattice is moved off whole numbers.
  const [dx, dy, dz] = [random(), random(), random()];
  // A field often asks about the same few places at every step, such as the centres of the things that it flows round.
  // So recent answers are kept, each as x, y, z and the value.
  const recent = new Float64Array(4 * RECENT_ANSWERS).fill(NaN);
  const noise = (x: number, y = 0, z = 0) => {
    const u = x + dx, v = y + dy, w = z + dz;
    const at = 4 * (u * 7919 + v * 6271 + w * 3571 & RECENT_ANSWERS - 1);
    if (recent[at] !== u || recent[at + 1] !== v || recent[at + 2] !== w) {
      recent[at] = u;
      recent[at + 1] = v;
      recent[at + 2] = w;
      recent[at + 3] = simplex(u, v, w);
    }
    return recent[at + 3];
  };
  return Object.assign(noise, {
    fractal(x: number, y = 0, z = 0, octaves = 4): number {
      let [sum, most] = [0, 0];
      for (let octave = 0, fineness = 1; octave < Math.max(octaves, 1); octave++, fineness *= 2) {
        sum += noise(x * fineness + 17 * octave, y * fineness, z * fineness) / fineness;
        most += 1 / fineness;
      }
      return sum / most;
    },
  });
}

/** Any seed below a million. It does not come from `Math.random`, which the command has seeded. */
export function pickSeed(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0] % 1e6;
}

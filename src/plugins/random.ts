/** A seeded source of numbers from 0 up to, but not including, 1. */
export type Random = () => number;

/** What a sequence of random numbers is made from. */
export type Seed = number | string;

const FIRST_STATE = Int32Array.of(0x9e3779b9, 0x243f6a88, 0x7f4a7c15, 1);

/**
 * Makes a generator (sfc32). The same seeds give the same numbers on every machine; further seeds give a separate
 * stream, so that one user of randomness never shifts another's numbers.
 *
 * @example
 * ```ts
 * import { assertEquals, assertNotEquals } from "@std/assert";
 * assertEquals(createRandom(7)(), createRandom(7)());
 * assertNotEquals(createRandom(7, "spray")(), createRandom(7)());
 * ```
 */
export function createRandom(...seeds: Seed[]): Random {
  const text = seeds.join("\0");
  // A typed array keeps the state unboxed.
  const state = new Int32Array(FIRST_STATE);
  const next = (): number => {
    const b = state[1];
    const c = state[2];
    const sum = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < text.length; i++) {
    state[i % 3] ^= Math.imul(text.charCodeAt(i) + 1, 0x85ebca6b);
    next();
  }
  for (let i = 0; i < 12; i++) next();
  return next;
}

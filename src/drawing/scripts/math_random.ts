import type { Random } from "../../plugins/random.ts";

/** Runs an action with `Math.random` drawing from a seeded generator, and puts the old one back after. */
export async function withMathRandom<T>(random: Random, action: () => T): Promise<Awaited<T>> {
  const previous = Math.random;
  Math.random = random;
  try {
    return await action();
  } finally {
    Math.random = previous;
  }
}

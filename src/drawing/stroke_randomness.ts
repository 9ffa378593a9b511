import { InputError, show } from "../input/errors.ts";
import { createRandom, type Seed } from "../plugins/random.ts";
import type { Host } from "../runtime/mod.ts";
import { createDice, createNoise, type Dice, type Noise } from "./random.ts";

/** The random numbers of a series of strokes: those of their patterns, their wobble and, if pinned, their brush. */
export class StrokeRandomness {
  readonly random: Dice;
  readonly tremor: Noise;
  #strokes = 0;

  /** @param isPinned Whether the brush's numbers come from `seed` too, and not from the count of the host's strokes. */
  constructor(readonly seed: Seed, readonly isPinned = false) {
    if (typeof seed !== "string" && !Number.isFinite(seed)) {
      throw new InputError(`"seed" takes a number or text, not ${show(seed)}`);
    }
    const stream = isPinned ? "style" : "drawing";
    this.random = createDice(seed, stream);
    this.tremor = createNoise(seed, stream);
  }

  /** Chooses the part of the noise that the next stroke wobbles by. */
  nextNoiseRow(): number {
    return 256 * this.random();
  }

  /** Runs code that paints one stroke on a host. */
  paint(host: Host, stroke: () => void): void {
    if (!this.isPinned) return stroke();
    const [seedBefore, randomBefore] = [host.strokeSeed, Math.random];
    host.strokeSeed = `${this.seed}/${this.#strokes++}`;
    Math.random = createRandom(host.strokeSeed, "Math.random");
    try {
      stroke();
    } finally {
      // This also paints what the filters hold back of the stroke.
      host.strokeSeed = seedBefore;
      Math.random = randomBefore;
    }
  }
}

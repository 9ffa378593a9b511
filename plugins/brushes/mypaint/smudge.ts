import { clamp, type Color, type Dab, type Marks, mixPigments } from "nibhost/plugin";
import { exp, log } from "./fast_math.ts";
import type { Paint } from "./recolor.ts";
import { SETTING } from "./settings.ts";
import type { BrushState } from "./state.ts";
import { type BrushConfig, clampRadius } from "./config.ts";

const BUCKETS = 256;
/** A bucket holds the carried colour and its opacity, the last sample and its opacity, and how fresh that is. */
const [CARRIED, SAMPLE, FRESHNESS, BUCKET] = [0, 4, 8, 9];
/** The colour that libmypaint samples from a transparent canvas. */
const CLEAR_CANVAS: Color = { r: 0, g: 1, b: 0, a: 0 };
const { smudge, smudge_length, smudge_length_log, smudge_radius_log, smudge_bucket, smudge_transparency } = SETTING;
const { paint_mode } = SETTING;

/** Stores the paint that a brush has picked up, and mixes it into later dabs. */
export class SmudgeBuckets {
  readonly #memory = new Float32Array(BUCKETS * BUCKET);
  #lowest = Infinity;
  #highest = -Infinity;

  /**
   * Clears only the part of the buckets that libmypaint clears. The range looks wrong, but some brushes depend on what
   * it leaves.
   */
  reset(): void {
    if (this.#lowest <= this.#highest) {
      this.#memory.fill(0, this.#lowest, this.#lowest + BUCKET * (this.#highest - this.#lowest));
    }
    this.#lowest = Infinity;
    this.#highest = -Infinity;
  }

  /**
   * Picks up the paint under a dab, and mixes the carried paint into the dab's colour. Returns false if the dab must be
   * skipped.
   */
  apply(config: BrushConfig, state: BrushState, dab: Dab, paint: Paint, out: Marks): boolean {
    const { values } = state;
    const index = clamp(Math.round(values[smudge_bucket]) || 0, 0, BUCKETS - 1);
    this.#lowest = Math.min(this.#lowest, index);
    this.#highest = Math.max(this.#highest, index);
    const isLegacyMix = values[paint_mode] <= 0 && !config.paintModeHasCurve;
    if (values[smudge_length] < 1 && !this.#pickUp(index * BUCKET, isLegacyMix, state, dab, out)) return false;
    if (values[smudge] > 0) this.#deposit(index * BUCKET, isLegacyMix, values, paint);
    return true;
  }

  #pickUp(bucket: number, isLegacyMix: boolean, state: BrushState, dab: Dab, out: Marks): boolean {
    const { values } = state;
    const memory = this.#memory;
    let kept = Math.max(0.01, values[smudge_length]);
    memory[bucket + FRESHNESS] *= kept;
    const stale = values[smudge_length_log] === 0
      ? 1
      : Math.min(1, exp(log(kept / 2) * values[smudge_length_log]) + 1e-16);
    if (memory[bucket + FRESHNESS] < stale) {
      if (memory[bucket + FRESHNESS] === 0) kept = 0;
      memory[bucket + FRESHNESS] = 1;
      const radius = clampRadius(dab.radius * state.power(smudge_radius_log));
      const taken = sample(out, Math.trunc(dab.x + 0.5), Math.trunc(dab.y + 0.5), radius, clamp(values[paint_mode]));
      const limit = values[smudge_transparency];
      if ((limit > 0 && taken.a < limit) || (limit < 0 && taken.a > -limit)) return false;
      this.#store(bucket + SAMPLE, taken, taken.a);
    }

    const alpha = memory[bucket + SAMPLE + 3];
    const carriedAlpha = memory[bucket + CARRIED + 3];
    const blended = clamp(kept * carriedAlpha + (1 - kept) * alpha);
    if (isLegacyMix) {
      // Here the carried colour is premultiplied.
      for (let i = 0; i < 3; i++) {
        memory[bucket + CARRIED + i] = kept * memory[bucket + CARRIED + i] +
          (1 - kept) * alpha * memory[bucket + SAMPLE + i];
      }
      memory[bucket + CARRIED + 3] = blended;
    } else if (alpha > 0.01) {
      const mixed = mix(this.#load(bucket + CARRIED), this.#load(bucket + SAMPLE), kept, values[paint_mode]);
      this.#store(bucket + CARRIED, mixed, blended);
    } else {
      memory[bucket + CARRIED + 3] = (carriedAlpha + alpha) / 2;
    }
    return true;
  }

  #deposit(bucket: number, isLegacyMix: boolean, values: Float32Array, paint: Paint): void {
    const carried = this.#load(bucket + CARRIED);
    const share = Math.min(1, values[smudge]);
    const alpha = clamp(1 - share + share * carried.a);
    if (alpha === 0) {
      paint.r = 1;
      paint.g = paint.b = 0;
    } else if (isLegacyMix) {
      paint.r = (share * carried.r + (1 - share) * paint.r) / alpha;
      paint.g = (share * carried.g + (1 - share) * paint.g) / alpha;
      paint.b = (share * carried.b + (1 - share) * paint.b) / alpha;
    } else {
      ({ r: paint.r, g: paint.g, b: paint.b } = mix(carried, paint, share, values[paint_mode]));
    }
    paint.r = clamp(paint.r);
    paint.g = clamp(paint.g);
    paint.b = clamp(paint.b);
    paint.a = alpha;
  }

  #load(at: number): Color {
    const memory = this.#memory;
    return { r: memory[at], g: memory[at + 1], b: memory[at + 2], a: memory[at + 3] };
  }

  #store(at: number, { r, g, b }: Color, a: number): void {
    const memory = this.#memory;
    memory[at] = r;
    memory[at + 1] = g;
    memory[at + 2] = b;
    memory[at + 3] = a;
  }
}

function sample(out: Marks, x: number, y: number, radius: number, pigment: number): Color {
  const taken = out.pick(x, y, radius, pigment > 0 ? "pigment" : "normal");
  if (taken.a === 0) return CLEAR_CANVAS;
  return pigment > 0 && pigment < 1 ? between(taken, out.pick(x, y, radius), pigment) : taken;
}

/** `share` of the carried colour and the rest of another, mixed as pigments as far as `pigment` says. */
function mix(carried: Color, other: Color, share: number, pigment: number): Color {
  if (pigment <= 0) return between(carried, other, share);
  const weight = carried.a === 0 ? 0 : share * carried.a / (carried.a + (1 - share) * other.a);
  const mixed = mixPigments(opaque(other), opaque(carried), weight);
  return pigment < 1 ? between(mixed, between(carried, other, share), pigment) : mixed;
}

function opaque({ r, g, b }: Color): Color {
  return { r, g, b, a: 1 };
}

function between(first: Color, second: Color, share: number): Color {
  const rest = 1 - share;
  return {
    r: first.r * share + second.r * rest,
    g: first.g * share + second.g * rest,
    b: first.b * share + second.b * rest,
    a: first.a,
  };
}

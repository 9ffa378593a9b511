// Stores the paint that a brush has picked up, and mixes it into later dabs.
import { USES_PAINT_MODE_CURVE } from "../layout";
import { power } from "./advance";
import { flush } from "./batch";
import { pick } from "./host";
import { Setting } from "./generated";
import { atLeast, atMost, clamp, clampRadius, exp, log } from "./math";
import { BUCKET, BUCKETS, SMUDGE, state, uses, value } from "./memory";
import { hostColor, Paint, paint } from "./paint";
import { mixPigments } from "./pigment";

/** A colour in a bucket. */
@unmanaged class Stored {
  r: f32;
  g: f32;
  b: f32;
  a: f32;

  @inline set(r: f64, g: f64, b: f64, a: f64): void {
    this.r = f32(r);
    this.g = f32(g);
    this.b = f32(b);
    this.a = f32(a);
  }
}

// A bucket holds the carried colour, the last sample, and how fresh that is.
@inline function carriedIn(bucket: usize): Stored { return changetype<Stored>(bucket); }
@inline function sampleIn(bucket: usize): Stored { return changetype<Stored>(bucket + 16); }
const FRESHNESS: usize = 32;

/**
 * Clears only the part of the buckets that libmypaint clears. The range looks wrong, but some brushes depend on what it
 * leaves.
 */
export function resetSmudge(): void {
  const s = state();
  if (s.lowestBucket < s.highestBucket) {
    memory.fill(SMUDGE + s.lowestBucket * 4, 0, BUCKET * (s.highestBucket - s.lowestBucket) * 4);
  }
  s.lowestBucket = BUCKETS;
  s.highestBucket = -1;
}

/** Picks up the paint under a dab, and mixes the carried paint into its colour. Returns false if it must be skipped. */
export function smudge(x: f64, y: f64, radius: f64): bool {
  const s = state();
  const index = min(max(i32(floor(value(Setting.smudge_bucket) + 0.5)), 0), BUCKETS - 1);
  s.lowestBucket = min(s.lowestBucket, index);
  s.highestBucket = max(s.highestBucket, index);
  const bucket = SMUDGE + usize(index) * BUCKET * 4;
  const isLegacyMix = value(Setting.paint_mode) <= 0 && !uses(USES_PAINT_MODE_CURVE);
  if (value(Setting.smudge_length) < 1 && !pickUp(bucket, isLegacyMix, x, y, radius)) return false;
  if (value(Setting.smudge) > 0) deposit(carriedIn(bucket), isLegacyMix);
  return true;
}

@inline function pickUp(bucket: usize, isLegacyMix: bool, x: f64, y: f64, radius: f64): bool {
  const carried = carriedIn(bucket), sampled = sampleIn(bucket);
  let kept = atLeast(value(Setting.smudge_length), 0.01);
  const freshness = f32(load<f32>(bucket + FRESHNESS) * kept);
  store<f32>(bucket + FRESHNESS, freshness);
  const seldom = value(Setting.smudge_length_log);
  if (freshness < (seldom == 0 ? 1 : atMost(exp(log(kept / 2) * seldom) + 1e-16, 1))) {
    if (freshness == 0) kept = 0;
    store<f32>(bucket + FRESHNESS, 1);
    const reach = clampRadius(radius * power(Setting.smudge_radius_log));
    const taken = sample(trunc(x + 0.5), trunc(y + 0.5), reach, clamp(value(Setting.paint_mode)));
    const limit = value(Setting.smudge_transparency);
    if ((limit > 0 && taken.a < limit) || (limit < 0 && taken.a > -limit)) return false;
    sampled.set(taken.r, taken.g, taken.b, taken.a);
  }

  const alpha: f64 = sampled.a, blended = clamp(kept * carried.a + (1 - kept) * alpha);
  if (isLegacyMix) {
    // Here the carried colour is premultiplied.
    const share = (1 - kept) * alpha;
    carried.set(
      kept * carried.r + share * sampled.r, kept * carried.g + share * sampled.g, kept * carried.b + share * sampled.b,
      blended,
    );
  } else if (alpha > 0.01) {
    const mixed = mix(carried, sampled.r, sampled.g, sampled.b, alpha, kept);
    carried.set(mixed.r, mixed.g, mixed.b, blended);
  } else {
    carried.a = f32((carried.a + alpha) / 2);
  }
  return true;
}

@inline function deposit(carried: Stored, isLegacyMix: bool): void {
  const own = paint();
  const share = atMost(value(Setting.smudge), 1), rest = 1 - share, alpha = clamp(rest + share * carried.a);
  if (alpha == 0) return own.set(1, 0, 0, 0);
  if (isLegacyMix) {
    const r = share * carried.r + rest * own.r, g = share * carried.g + rest * own.g, b = share * carried.b + rest * own.b;
    return own.set(clamp(r / alpha), clamp(g / alpha), clamp(b / alpha), alpha);
  }
  const mixed = mix(carried, own.r, own.g, own.b, own.a, share);
  own.set(clamp(mixed.r), clamp(mixed.g), clamp(mixed.b), alpha);
}

/** The paint in a circle. The result is valid until the host is next called. */
@inline function sample(x: f64, y: f64, radius: f64, pigment: f64): Paint {
  const taken = hostColor();
  flush();
  pick(x, y, radius, pigment > 0);
  // This is what libmypaint samples from a transparent canvas.
  if (taken.a == 0) taken.set(0, 1, 0, 0);
  if (taken.a == 0 || !(pigment > 0 && pigment < 1)) return taken;
  const r = taken.r, g = taken.g, b = taken.b, a = taken.a, rest = 1 - pigment;
  pick(x, y, radius, false);
  taken.set(r * pigment + taken.r * rest, g * pigment + taken.g * rest, b * pigment + taken.b * rest, a);
  return taken;
}

/** `share` of the carried colour and the rest of another, mixed as pigments as far as `paint_mode` says. */
function mix(carried: Stored, r: f64, g: f64, b: f64, a: f64, share: f64): Paint {
  const mixed = hostColor(), pigment = clamp(value(Setting.paint_mode)), rest = 1 - share;
  mixed.set(r, g, b, 1);
  if (pigment > 0) {
    mixPigments(mixed, carried.r, carried.g, carried.b, carried.a == 0 ? 0 : share * carried.a / (carried.a + rest * a));
  }
  mixed.r = mixed.r * pigment + (carried.r * share + r * rest) * (1 - pigment);
  mixed.g = mixed.g * pigment + (carried.g * share + g * rest) * (1 - pigment);
  mixed.b = mixed.b * pigment + (carried.b * share + b * rest) * (1 - pigment);
  return mixed;
}

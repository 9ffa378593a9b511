// Smooth noise along a stroke.
import type { Random } from "nibhost/plugin";

/** Goes from 0 to 1 as `t` does, and is level at both ends. */
export function ease(t: number): number {
  return t * t * (3 - 2 * t);
}

/** Rises smoothly from 0 to 1 as a value goes from `from` to `to`, which may be the lesser. */
export function smoothstep(from: number, to: number, value: number): number {
  return ease(Math.min(Math.max((value - from) / (to - from), 0), 1));
}

/** Makes one-dimensional noise from -1 to 1, which changes direction about once in each unit. */
export function smoothNoise(random: Random): (at: number) => number {
  const seed = random() * 2 ** 32 | 0, phase = random();
  return (at) => {
    const index = Math.floor(at + phase);
    const from = hash(seed ^ index) / 2 ** 31;
    return from + (hash(seed ^ index + 1) / 2 ** 31 - from) * ease(at + phase - index);
  };
}

function hash(key: number): number {
  const mixed = Math.imul(key, 0x9e3779b1);
  const remixed = Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b);
  return Math.imul(remixed ^ remixed >>> 13, 0xc2b2ae35);
}

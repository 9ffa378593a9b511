import type { Color } from "nibhost/plugin";

/**
 * Adjusts a colour to one that a real pigment or dye could have, and multiplies its opacity by `share`. Every real blue
 * reflects some green. A screen's blue has none, so mixed with yellow it would make grey.
 */
export function asPigment({ r, g, b, a }: Color, share = 1): Color {
  return { r, g: Math.max(g, 0.4 * (b - r)), b, a: Math.min(a * share, 1) };
}

import type { Color } from "nibhost/plugin";

/**
 * A colour as a pigment or a dye could have it, at a share of its opacity. Every real blue reflects some green; that of
 * a screen reflects none, and would make grey with yellow.
 */
export function pigment({ r, g, b, a }: Color, share = 1): Color {
  return { r, g: Math.max(g, 0.4 * (b - r)), b, a: Math.min(a * share, 1) };
}

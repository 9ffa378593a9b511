// How wet paint is stored. All of it is in the layer's planes, so undo restores it, and all are zero on dry paper.
//
// Pigment is measured as optical density: a density d lets e^-d of a channel's light through. Densities add where
// pigments mix or lie over each other. The layer's pixels always show all pigment, whether it is still afloat or has
// settled, so only what is afloat needs planes.
import { clamp, type PixelBlock } from "nibhost/plugin";
import * as numbers from "./numbers.ts";

const { atMost } = numbers;

/** Depths are kept up to this many canvas pixels, which is the width of a dried edge. */
export const MAX_DEPTH = 6;

/** The longest drying time, in seconds. */
export const MAX_DRYING = 90;

/** The planes of a block. */
export interface WetPlanes {
  /** How far inside the wet area the pixel is, in canvas pixels. It is 0 where the paper is dry. */
  depth: Float32Array;
  /** How much water stands on the paper. A full brush leaves about 1. */
  water: Float32Array;
  /** The density of the floating pigment, for red light. */
  red: Float32Array;
  green: Float32Array;
  blue: Float32Array;
  /** How the paint will dry, from {@linkcode packTraits}. */
  traits: Float32Array;
}

/** Opens the planes of a block. */
export function wetPlanes(block: PixelBlock): WetPlanes {
  return {
    depth: block.plane("wet-depth"),
    water: block.plane("wet-water"),
    red: block.plane("wet-red"),
    green: block.plane("wet-green"),
    blue: block.plane("wet-blue"),
    traits: block.plane("wet-traits"),
  };
}

/** Packs three params into a byte each of one number, which a plane holds exactly. */
export function packTraits({ drying, edge, granulation }: Record<"drying" | "edge" | "granulation", number>): number {
  const byte = (share: number) => Math.round(255 * clamp(share));
  return byte(Math.sqrt(drying / MAX_DRYING)) << 16 | byte(edge) << 8 | byte(granulation);
}

/** The `drying` param of packed traits. */
export const dryingOf = (traits: number): number => MAX_DRYING * (traits >> 16) * (traits >> 16) / (255 * 255);
/** The `edge` param of packed traits. */
export const edgeOf = (traits: number): number => (traits >> 8 & 255) / 255;
/** The `granulation` param of packed traits. */
export const granulationOf = (traits: number): number => (traits & 255) / 255;

/** Mixes packed traits, with a `share` of the second. */
export function mixTraits(from: number, to: number, share: number): number {
  let mixed = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const start = from >> shift & 255;
    mixed |= (start + ((to >> shift & 255) - start) * share + 0.5 | 0) << shift;
  }
  return mixed;
}

/** The share of an output pixel that is wet, from its depth. */
export function coverageOf(depth: number, scale: number): number {
  return atMost(depth * scale, 1);
}

/**
 * Adds densities, three for each pixel, to a run of pixels; negative ones remove pigment. Over white paper this
 * multiplies the light, as a glaze does, and each pixel stays as transparent as its colour allows.
 */
export function glaze(data: Float32Array, first: number, count: number, densities: Float32Array): void {
  for (let from = 0, at = 4 * first; from < 3 * count; from += 3, at += 4) {
    const red = densities[from], green = densities[from + 1], blue = densities[from + 2];
    if (red === 0 && green === 0 && blue === 0) continue;
    const clear = 1 - data[at + 3];
    const r0 = data[at] + clear, g0 = data[at + 1] + clear, b0 = data[at + 2] + clear;
    const r = atMost(r0 * transmittance(red), 1);
    const g = atMost(g0 * transmittance(green), 1);
    const b = atMost(b0 * transmittance(blue), 1);
    const stillClear = clear * atMost(atMost(r, g), b) / (atMost(atMost(r0, g0), b0) + 1e-9);
    data[at] = r - stillClear;
    data[at + 1] = g - stillClear;
    data[at + 2] = b - stillClear;
    data[at + 3] = 1 - stillClear;
  }
}

/** About e to the power of minus a density. It is the same in every engine, and a density's negative undoes it. */
function transmittance(density: number): number {
  const x = atMost(density, 7), even = 48 + x * x, odd = 12 * x;
  const root = (even - odd) / (even + odd);
  return root * root;
}

// Grain, and tips from createTexture, are drawn in flat tones. This finds their average effect.
import { clamp } from "../../render/color.ts";
import type { Dab, Grain, MarkStyle } from "../../render/marks.ts";
import type { Texture } from "../../render/texture.ts";
import { fadeOf } from "./mark_paint.ts";
import type { Fade } from "./scene.ts";

/** A flat ellipse with the same amount and spread of paint as a dab. */
export interface Footprint {
  /** Its half-axes, as shares of the dab's. */
  readonly along: number;
  readonly across: number;
  readonly opacity: number;
}

const SAMPLES = 16;
const FLAT: Footprint = { along: 1, across: 1, opacity: 1 };
const heights = new WeakMap<Texture, number[]>();
const footprints = new WeakMap<Texture | Fade, Footprint>();

/** The share of paint that the paper takes at each of several heights, which are equally common. */
export function grainSharesOf({ grain }: MarkStyle): number[] {
  if (!grain) return [1];
  const { texture = grain as Texture, level = 0.5, contrast = 1 } = grain as Grain;
  if (!heights.has(texture)) {
    const sorted = texture.data.toSorted();
    heights.set(
      texture,
      Array.from({ length: SAMPLES }, (_, i) => sorted[(i + 0.5) / SAMPLES * sorted.length | 0] / 255),
    );
  }
  return heights.get(texture)!.map((height) => clamp(0.5 + (height - level) * contrast));
}

/** The mean of some numbers. */
export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The footprint of a dab's tip, or of its fade. */
export function footprintOf(dab: Dab): Footprint {
  const source = dab.tip ?? fadeOf(dab);
  if (!source) return FLAT;
  if (!footprints.has(source)) footprints.set(source, measure(source));
  return footprints.get(source)!;
}

/** A flat ellipse's half-axis is twice the standard deviation of its paint along it. */
function measure(source: Texture | Fade): Footprint {
  const side = 48;
  let [mass, spreadU, spreadV] = [0, 0, 0];
  for (let at = 0; at < side * side; at++) {
    const [u, v] = [at % side, at / side | 0].map((cell) => (cell + 0.5) / side * 2 - 1);
    const paint = opacityAt(source, u, v) * 4 / side ** 2;
    mass += paint;
    spreadU += paint * u * u;
    spreadV += paint * v * v;
  }
  if (!mass) return { ...FLAT, opacity: 0 };
  const [along, across] = [spreadU, spreadV].map((spread) => 2 * Math.sqrt(spread / mass));
  return { along, across, opacity: Math.min(mass / (Math.PI * along * across), 1) };
}

function opacityAt(source: Texture | Fade, u: number, v: number): number {
  if ("data" in source) {
    return source.data[((v + 1) / 2 * source.height | 0) * source.width + ((u + 1) / 2 * source.width | 0)] / 255;
  }
  return fadeAt(source, Math.hypot(u, v));
}

/** A fade's opacity at some share of the way from the centre to the rim. */
export function fadeAt(fade: Fade, offset: number): number {
  const outer = fade.findIndex(([stop]) => stop > offset);
  if (outer < 0) return 0;
  const [[from, high], [to, low]] = fade.slice(outer - 1);
  return high + (low - high) * (offset - from) / (to - from);
}

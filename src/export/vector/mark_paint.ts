import { clamp, type Color, toColor } from "../../render/color.ts";
import type { Dab, Mark } from "../../render/marks.ts";
import type { Fade, Oval } from "./scene.ts";

/** A mark with its colour and strength, worked out as the raster does. */
export interface MarkPaint<M extends Mark = Mark> {
  readonly mark: M;
  /** Opaque. */
  readonly color: Color;
  /** How far one mark moves the opacity toward the ceiling, 0 to 1. */
  readonly flow: number;
  /** The opacity that marks like it build up to: 1, except in a wash. */
  readonly ceiling: number;
  readonly washes: boolean;
}

/** A dab with its colour and strength. */
export type DabPaint = MarkPaint<Extract<Mark, { shape: "dab" }>>;

const BLACK: Color = { r: 0, g: 0, b: 0, a: 1 };
const CONE: Fade = [[0, 1], [1, 0]];
const CRISP = 0.97;
const fades = new Map<number, Fade>();

/** Whether a mark takes the place of the paint below it, as a smudge's does. */
export function smudges({ mode }: Mark): boolean {
  return mode === "replace" || mode === "pigment-replace";
}

/** Works out a mark's colour and strength, in a stroke with a brush's `wash`. */
export function paintOf(mark: Mark, wash: boolean | number): MarkPaint {
  const { a: opacity, ...rgb } = toColor(mark.color ?? BLACK);
  const color = mark.mode === "erase" ? BLACK : { ...rgb, a: 1 };
  const alpha = clamp(mark.alpha ?? 1);
  if (smudges(mark)) return { mark, color, flow: alpha, ceiling: opacity, washes: true };
  if (wash === false) return { mark, color, flow: alpha * opacity, ceiling: 1, washes: false };
  return wash === true
    ? { mark, color, flow: 1, ceiling: alpha * opacity, washes: true }
    : { mark, color, flow: alpha, ceiling: wash * opacity, washes: true };
}

/** The largest difference in red, green or blue. */
export function colorGap(a: Color, b: Color): number {
  return Math.max(Math.abs(a.r - b.r), Math.abs(a.g - b.g), Math.abs(a.b - b.b));
}

/** A dab's ellipse. */
export function ovalOf({ x, y, radius, aspect = 1, angle = 0 }: Dab): Oval {
  return { x, y, rx: radius, ry: radius / aspect, angle: aspect === 1 ? 0 : angle };
}

/** How a dab fades toward its rim; `undefined` for one with a crisp edge. */
export function fadeOf({ hardness = 1, falloff }: Dab): Fade | undefined {
  if (falloff === "cone") return CONE;
  if (hardness >= CRISP) return undefined;
  const h = Math.max(Math.round(hardness * 40) / 40, 0.05);
  if (!fades.has(h)) {
    // Opacity is two straight lines against the square of the offset, and they meet at the hardness.
    const knee = Math.sqrt(h);
    const offsets = [
      ...[0, 0.25, 0.5, 0.75, 1].map((t) => t * knee),
      ...[1, 2, 3, 4].map((i) => knee + (1 - knee) * i / 4),
    ];
    const opacity = (q: number) => clamp(q <= h ? 1 - q * (1 - h) / h : (1 - q) * h / (1 - h));
    fades.set(h, offsets.map((offset) => [offset, opacity(offset * offset)]));
  }
  return fades.get(h);
}

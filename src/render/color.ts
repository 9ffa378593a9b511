import { rgb as toRgb } from "culori/css";
import { RenderError } from "./errors.ts";

/** An sRGB colour, not premultiplied. Each part is 0 to 1. */
export interface Color {
  /** Red. */
  readonly r: number;
  /** Green. */
  readonly g: number;
  /** Blue. */
  readonly b: number;
  /** Opacity. */
  readonly a: number;
}

/** Any CSS colour, or the parts of one. Without `a` it is opaque. */
export type ColorLike = string | (Omit<Color, "a"> & { readonly a?: number });

/** Hue in degrees; saturation and value from 0 to 1. */
export interface Hsv {
  /** Hue. */
  h: number;
  /** Saturation. */
  s: number;
  /** Value. */
  v: number;
}

const parsed = new Map<string, Color>();
const MAX_PARSED = 4096;

/** Holds a number between two others; by default 0 and 1. */
export function clamp(value: number, min = 0, max = 1): number {
  return value < min ? min : value > max ? max : value;
}

/**
 * Reads any CSS colour, or checks one given in parts. What lies outside sRGB is clipped.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(toColor("rgb(255 0 0 / 50%)"), { r: 1, g: 0, b: 0, a: 0.5 });
 * ```
 */
export function toColor(color: ColorLike): Color {
  if (typeof color === "string") return parsed.get(color) ?? parseCss(color);
  const { r, g, b, a = 1 } = color ?? {} as Color;
  if (!(Number.isFinite(r) && Number.isFinite(g) && Number.isFinite(b) && Number.isFinite(a))) {
    const got = `{ r: ${r}, g: ${g}, b: ${b}, a: ${a} }`;
    throw new RenderError(`A colour must be CSS text or { r, g, b, a } with parts from 0 to 1, not ${got}`);
  }
  return { r: clamp(r), g: clamp(g), b: clamp(b), a: clamp(a) };
}

function parseCss(text: string): Color {
  let rgb;
  try {
    rgb = toRgb(text.trim().toLowerCase());
  } catch {
    // The parser throws on some malformed text, and gives undefined for the rest.
  }
  if (!rgb) {
    throw new RenderError(`"${text}" is not a colour: use a CSS one, such as teal, "#ff8800" or "hsl(200 80% 40%)"`);
  }
  const color = Object.freeze(toColor({ r: rgb.r ?? 0, g: rgb.g ?? 0, b: rgb.b ?? 0, a: rgb.alpha }));
  if (parsed.size >= MAX_PARSED) parsed.clear();
  parsed.set(text, color);
  return color;
}

/** A colour as CSS text: `#rrggbb`, or `#rrggbbaa` if it is not opaque. */
export function toCss(color: ColorLike): string {
  const { r, g, b, a } = toColor(color);
  const parts = a < 1 ? [r, g, b, a] : [r, g, b];
  return `#${parts.map((part) => Math.round(part * 255).toString(16).padStart(2, "0")).join("")}`;
}

/** A colour's hue, saturation and value. A grey has hue 0. */
export function toHsv({ r, g, b }: Color): Hsv {
  const v = Math.max(r, g, b);
  const range = v - Math.min(r, g, b);
  if (range === 0) return { h: 0, s: 0, v };
  const sector = v === r ? (g - b) / range : v === g ? 2 + (b - r) / range : 4 + (r - g) / range;
  return { h: (sector < 0 ? sector + 6 : sector) * 60, s: range / v, v };
}

/** The colour with a hue (in degrees, any number of turns), saturation, value and opacity. */
export function fromHsv({ h, s, v }: Hsv, a = 1): Color {
  const sector = (h / 360 - Math.floor(h / 360)) * 6;
  const part = (offset: number): number => {
    const k = (offset + sector) % 6;
    return clamp(v) * (1 - clamp(s) * clamp(Math.min(k, 4 - k)));
  };
  return { r: part(5), g: part(3), b: part(1), a };
}

/** The colour a `share` of the way from one to another. A clear colour lends no hue. */
export function mixColors(from: ColorLike, to: ColorLike, share: number): Color {
  const p = toColor(from);
  const q = toColor(to);
  const a = p.a + (q.a - p.a) * share;
  const weight = a > 0 ? q.a * share / a : share;
  return { r: p.r + (q.r - p.r) * weight, g: p.g + (q.g - p.g) * weight, b: p.b + (q.b - p.b) * weight, a };
}

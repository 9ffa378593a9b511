// Reads a fill or a stroke as one colour.
import { clamp, type Color, toColor, toCss } from "../../render/color.ts";
import type { ReadContext } from "./context.ts";
import type { SvgElement } from "./document.ts";
import type { Style, StyleSheets } from "./styles.ts";
import { isLength, lengthOf } from "./units.ts";

const BLACK: Color = { r: 0, g: 0, b: 0, a: 1 };
const CLEAR: Color = { ...BLACK, a: 0 };
/** A gradient may take its stops from another, through this many others. */
const MAX_GRADIENT_LINKS = 16;

/** An opacity from 0 to 1, or `undefined` if the text is not one. */
export function opacityOf(text: string | undefined): number | undefined {
  const value = lengthOf(text, 1);
  return value === undefined ? undefined : clamp(value);
}

/** The paints of one file. */
export class Paints {
  readonly #gradients = new Map<SvgElement, Color>();

  constructor(readonly sheets: StyleSheets, readonly context: ReadContext) {}

  /** A shape's fill or stroke as CSS text, or `undefined` if it would not show. */
  colorOf(property: "fill" | "stroke", style: Style, opacity: number): string | undefined {
    const paint = style.inherited(property, isPaint) ?? (property === "fill" ? "black" : "none");
    const color = this.#paintOf(paint, style) ?? CLEAR;
    const a = color.a * opacity * (opacityOf(style.inherited(`${property}-opacity`, isLength)) ?? 1);
    return a > 0 ? toCss({ ...color, a }) : undefined;
  }

  #paintOf(text: string, style: Style): Color | undefined {
    if (!text.startsWith("url(")) return plainColor(text, style);
    const server = this.context.find(text);
    if (server?.name.endsWith("Gradient")) {
      if (!this.#gradients.has(server)) this.#gradients.set(server, this.#meanOf(server));
      return this.#gradients.get(server);
    }
    this.context.leaveOut(server ? "pattern fills" : "paints that are not in the file", server);
    return plainColor(text.slice(text.indexOf(")") + 1).trim(), style) ?? CLEAR;
  }

  /** The mean colour along a gradient. */
  #meanOf(gradient: SvgElement): Color {
    let stops: SvgElement[] = [];
    for (
      let links = 0, at: SvgElement | undefined = gradient;
      at && !stops.length && links < MAX_GRADIENT_LINKS;
      links++
    ) {
      this.context.spend("visits", at.children.length);
      stops = at.children.filter(({ name }) => name === "stop");
      at = this.context.find(at.attributes.href);
    }
    let furthest = 0;
    const offsets = stops.map(({ attributes }) => furthest = Math.max(furthest, opacityOf(attributes.offset) ?? 0));
    const sum = { r: 0, g: 0, b: 0, a: 0 };
    const colors = stops.map((stop, i) => {
      const style = this.sheets.styleInPlace(stop);
      const color = plainColor(style.own("stop-color") ?? "", style) ?? BLACK;
      // A stop's colour reaches halfway to each neighbour, and to the end where it has none.
      const [from, to] = [
        i ? (offsets[i - 1] + offsets[i]) / 2 : 0,
        (offsets[i] + (offsets[i + 1] ?? 2 - offsets[i])) / 2,
      ];
      const weight = (to - from) * color.a * (opacityOf(style.own("stop-opacity")) ?? 1);
      for (const part of ["r", "g", "b"] as const) sum[part] += weight * color[part];
      sum.a += weight;
      return `${toCss(color)} ${style.own("stop-opacity") ?? 1}`;
    });
    if (new Set(colors).size > 1) this.context.leaveOut("gradients, which each become one colour", gradient);
    // Rounding must not make an opaque gradient count as transparent.
    return sum.a > 0 ? { r: sum.r / sum.a, g: sum.g / sum.a, b: sum.b / sum.a, a: Number(sum.a.toFixed(6)) } : CLEAR;
  }
}

function isPaint(text: string): boolean {
  return text.startsWith("url(") || /^(none|currentcolor)$/i.test(text) || isColor(text);
}

function isColor(text: string): boolean {
  return cssColor(text) !== undefined;
}

function plainColor(text: string, style: Style): Color | undefined {
  if (text.toLowerCase() === "none") return CLEAR;
  return cssColor(text.toLowerCase() === "currentcolor" ? style.inherited("color", isColor) ?? "black" : text);
}

function cssColor(text: string): Color | undefined {
  try {
    // Inkscape may follow a colour with its value in an ICC profile.
    return text ? toColor(text.split("icc-color")[0]) : undefined;
  } catch {
    return undefined;
  }
}

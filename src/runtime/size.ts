import { InputError, show } from "../input/errors.ts";

/** Upright, in millimetres. */
const PAPERS: Record<string, [number, number]> = {
  a0: [841, 1189],
  a1: [594, 841],
  a2: [420, 594],
  a3: [297, 420],
  a4: [210, 297],
  a5: [148, 210],
  a6: [105, 148],
  letter: [215.9, 279.4],
  legal: [215.9, 355.6],
  tabloid: [279.4, 431.8],
};
const PIXELS: Record<string, number> = { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72 };

/**
 * Reads a size as canvas pixels: `800x600`, `20x30cm` (also `mm`, `in`, `pt`), or a paper such as `A4`,
 * `A3-landscape` or `letter`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(parseSize("2x1in"), [192, 96]);
 * ```
 */
export function parseSize(text: string): [width: number, height: number] {
  const lower = text.trim().toLowerCase();
  const [, name, turn] = /^(\w+?)(?:[- ](landscape|portrait))?$/.exec(lower) ?? [];
  if (Object.hasOwn(PAPERS, name)) {
    const [short, long] = PAPERS[name].map((side) => side * PIXELS.mm);
    return turn === "landscape" ? [long, short] : [short, long];
  }
  const [, width, height, unit = "px"] = /^(\d+(?:\.\d+)?) *[x×] *(\d+(?:\.\d+)?) *(px|in|cm|mm|pt)?$/.exec(lower) ??
    [];
  if (Number(width) > 0 && Number(height) > 0) return [Number(width) * PIXELS[unit], Number(height) * PIXELS[unit]];
  throw new InputError(
    `${show(text)} is not a size: use WIDTHxHEIGHT above 0, such as 800x600 or 20x30cm, or a paper such as A4`,
  );
}

/** Reads a bleed as canvas pixels: a number of them, or text such as `3mm` or `0.125in`. */
export function parseBleed(bleed: number | string): number {
  const [, amount, unit = "px"] = /^(\d+\.?\d*|\.\d+) *(px|in|cm|mm|pt)?$/.exec(String(bleed).trim().toLowerCase()) ??
    [];
  const pixels = typeof bleed === "number" ? bleed : Number(amount) * PIXELS[unit];
  if (pixels >= 0 && pixels < Infinity) return pixels;
  throw new InputError(`The bleed must be a length of 0 or more, such as 3mm or 0.125in, not ${show(bleed)}`);
}

// Sets text in a single-line font, as paths.
import { checkPositive, InputError, show } from "../../input/errors.ts";
import { checkCount, toPairs, type XY } from "../geometry.ts";
import { bundledFont, type Font, type Glyph } from "./font.ts";
import { EMPTY_BOX, standInsFor } from "./stand_ins.ts";

/** How text is set. */
export interface TextOptions {
  /** The font's size in pixels, as in CSS; 24 by default. A capital is about two thirds as tall. */
  size?: number;
  /** From `readFont`; by default the bundled one. */
  font?: Font;
  /** Which part of each line is at `x`; `left` by default. */
  align?: "left" | "center" | "right";
  /** The distance between baselines, as a share of the size; 1.3 by default. */
  lineHeight?: number;
  /** Extra space between letters, as a share of the size; 0 by default. */
  letterSpacing?: number;
}

const ALIGNMENTS = new Map([["left", 0], ["center", 0.5], ["right", 1]]);
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
/** Control characters, joiners and variation selectors, which have no shape. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Variation_Selector}]/gu;
/** A character with its accents. Any past the fourth make a cluster of their own. */
const CLUSTER = /.\p{M}{0,4}/gsu;
const MAX_LIGATURE = 3;

/**
 * The pen's paths for some text, from the start of its first baseline. A line break starts a new line. A character that
 * the font lacks is built from its letter and accents, or else is an empty box.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(text("- -", 10, 50, { size: 40 }).length, 2);
 * ```
 */
export function text(words: string, x: number, y: number, options: TextOptions = {}): XY[][] {
  return layOut(words, x, y, options).paths;
}

/** The same paths, and a notice for the user if some characters could not be written. */
export function layOut(words: string, x: number, y: number, options: TextOptions): { paths: XY[][]; notice?: string } {
  const { size, font, align, lineHeight, letterSpacing } = checkOptions(options);
  if (typeof words !== "string" && typeof words !== "number") {
    throw new InputError(`The text comes first, as in text("Title", x, y), and is a string, not ${show(words)}`);
  }
  toPairs([[x, y]]);
  const missing = new Set<string>();
  const lines = String(words).split(LINE_BREAK).map((line) => setLine(line, font, letterSpacing, missing));
  let points = 0;
  for (const { placed } of lines) for (const { glyph } of placed) for (const path of glyph.paths) points += path.length;
  checkCount(points, "write less text at a time");

  const paths = lines.flatMap(({ placed, width }, row) => {
    const [left, baseline] = [x - ALIGNMENTS.get(align)! * width * size, y + row * lineHeight * size];
    return placed.flatMap(({ glyph, at }) =>
      glyph.paths.map((path) => path.map(([across, down]): XY => [left + (at + across) * size, baseline + down * size]))
    );
  });
  if (missing.size === 0) return { paths };
  const lacks = `The font ${show(font.name)} lacks ${show([...missing].join(" "))}`;
  return { paths, notice: `${lacks}, so each is written as a box; readFont loads another font` };
}

/** Where each glyph of a line starts, in shares of the size. */
function setLine(line: string, font: Font, letterSpacing: number, missing: Set<string>) {
  const clusters = line.replaceAll("\t", "    ").replace(INVISIBLE, "").normalize("NFC").match(CLUSTER) ?? [];
  const placed: { glyph: Glyph; at: number }[] = [];
  let [at, previous] = [0, ""];
  for (let index = 0, count; index < clusters.length; index += count) {
    const keyOf = (count: number) => clusters.slice(index, index + count).join("");
    count = Math.min(MAX_LIGATURE, clusters.length - index);
    while (count > 1 && !font.glyphs.has(keyOf(count))) count--;
    const key = keyOf(count);
    const glyphs = font.glyphs.has(key) ? [font.glyphs.get(key)!] : standInsFor(key, font);
    if (!glyphs) missing.add(key);
    if (previous) at -= font.kerning?.(previous, key) ?? 0;
    for (const glyph of glyphs ?? [EMPTY_BOX]) {
      placed.push({ glyph, at });
      at += glyph.advance + letterSpacing;
    }
    previous = key;
  }
  return { placed, width: at - letterSpacing };
}

function checkOptions(options: TextOptions): Required<TextOptions> {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`Text takes its options as an object such as { size: 40 }, not ${show(options)}`);
  }
  const { size = 24, font = bundledFont(), align = "left", lineHeight = 1.3, letterSpacing = 0 } = options;
  if (typeof font?.glyphs?.get !== "function") {
    throw new InputError(`"font" must be what "await readFont(path)" gives, not ${show(font)}`);
  }
  if (!ALIGNMENTS.has(align)) throw new InputError(`"align" must be "left", "center" or "right", not ${show(align)}`);
  if (!Number.isFinite(letterSpacing)) {
    throw new InputError(`"letterSpacing" must be a share of the size, such as 0.1, not ${show(letterSpacing)}`);
  }
  return {
    size: checkPositive("size", size),
    font,
    align,
    lineHeight: checkPositive("lineHeight", lineHeight),
    letterSpacing,
  };
}

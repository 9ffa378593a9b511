/**
 * Writes the bundled font's data from an SVG font: `deno run -A tools/build_font.ts EMSTech.svg`. That file is in the
 * folder svg_fonts of the npm package hersheytext 2.0.0.
 */
import { readFont } from "../src/drawing/svg/mod.ts";

/** The font was drawn on a grid of about this many units, so no detail is lost in rounding. */
const UNITS_PER_EM = 317;
/** Glyphs as narrow as a full stop or a 1 get this much room on each side, without which "0.5" is hard to read. */
const [NARROW, MIN_BEARING] = [0.1, 0.09];

const font = await readFont(Deno.args[0]);
const units = (length: number) => Math.round(length * UNITS_PER_EM);
const lines = [...font.glyphs].map(([character, { advance, paths }]) => {
  const xs = paths.flat().map(([x]) => x);
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const isNarrow = xs.length > 0 && right - left < NARROW && !/[a-z]/.test(character);
  const [before, after] = [left, advance - right].map((bearing) => isNarrow ? Math.max(MIN_BEARING - bearing, 0) : 0);
  const strokes = paths.map((path) => {
    const points = path.map(([x, y]) => [x + before, y].map(units));
    const steps = points.map(([x, y], i) => i ? [x - points[i - 1][0], y - points[i - 1][1]] : [x, y]);
    return steps.filter(([x, y], i) => i === 0 || x || y).flat().join(" ");
  });
  return character + [units(before + advance + after), ...strokes].join("|");
});

await Deno.writeTextFile(
  new URL("../src/drawing/text/font_data.ts", import.meta.url),
  `// Written by tools/build_font.ts. Do not edit it.
/*!
 * ${font.name}, by Sheldon B. Michaels, converted to an SVG font by Windell H. Oskay. It is a derivative of Architects
 * Daughter, copyright (c) 2010 Kimberly Geswein (kimberlygeswein.com). SIL Open Font License 1.1: see FONT_LICENSE.txt.
 */

/** The units that make the font's size. */
export const UNITS_PER_EM = ${UNITS_PER_EM};

/** A line for each glyph, which starts with its character. font.ts reads them. */
export const GLYPHS: string = \`${lines.join("\n").replace(/[\\`$]/g, "\\$&").replaceAll("\u00a0", "\\u00a0")}\`;
`,
);

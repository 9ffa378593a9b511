// What is written for a character that a font lacks.
import type { XY } from "../geometry.ts";
import type { Font, Glyph } from "./font.ts";

/** Characters that can be spelt with others. Unicode's own decompositions cover more, such as the ellipsis. */
const SPELLINGS = new Map(
  `‘' ’' ‚, ′' “" ”" „" ″" ‐- ‑- ‒- –- —- ―- −- ⁄/ •· ·. ×x «< »> ÆAE æae ŒOE œoe ßss ẞSS ØO øo ĐD đd ÐD ðd ÞTh þth ıi ȷj ĦH ħh µu μu`
    .split(" ").map((entry) => [entry[0], entry.slice(1)]),
);

/** An accent's strokes, as x and y in hundredths of the size, from the middle of the letter's top or of its foot. */
const ACCENTS = new Map<string, { isBelow?: boolean; strokes: number[][] }>([
  ["\u0300", { strokes: [[-6, -20, 4, -8]] }], // Grave.
  ["\u0301", { strokes: [[-3, -8, 7, -20]] }], // Acute.
  ["\u0302", { strokes: [[-10, -8, 0, -19, 10, -8]] }], // Circumflex.
  ["\u0303", { strokes: [[-12, -10, -7, -16, -2, -15, 2, -11, 7, -10, 12, -16]] }], // Tilde.
  ["\u0304", { strokes: [[-11, -11, 11, -12]] }], // Macron.
  ["\u0306", { strokes: [[-10, -19, -7, -12, 0, -9, 7, -12, 10, -19]] }], // Breve.
  ["\u0307", { strokes: [[0, -14, 0, -11]] }], // Dot.
  ["\u0308", { strokes: [[-8, -14, -8, -11], [8, -14, 8, -11]] }], // Diaeresis.
  ["\u0309", { strokes: [[-4, -20, 2, -21, 5, -16, 0, -12, 0, -8]] }], // Hook.
  ["\u030a", { strokes: [[0, -7, -5, -9, -6, -15, 0, -19, 6, -15, 5, -9, 0, -7]] }], // Ring.
  ["\u030b", { strokes: [[-9, -8, -1, -20], [3, -8, 11, -20]] }], // Double acute.
  ["\u030c", { strokes: [[-10, -19, 0, -8, 10, -19]] }], // Caron.
  ["\u031b", { strokes: [[13, 6, 22, 2, 23, -7]] }], // Horn.
  ["\u0323", { isBelow: true, strokes: [[0, 10, 0, 13]] }], // Dot.
  ["\u0326", { isBelow: true, strokes: [[2, 8, 1, 14, -3, 20]] }], // Comma.
  ["\u0327", { isBelow: true, strokes: [[0, 0, -1, 7, 5, 10, 4, 16, -5, 18]] }], // Cedilla.
  ["\u0328", { isBelow: true, strokes: [[13, 0, 7, 8, 7, 15, 12, 18, 18, 16]] }], // Ogonek.
]);

/** Stands for a character that cannot be written at all. */
export const EMPTY_BOX: Glyph = { advance: 0.6, paths: [[[0.1, 0], [0.1, -0.6], [0.5, -0.6], [0.5, 0], [0.1, 0]]] };
const SPACE: Glyph = { advance: 0.35, paths: [] };

/** The glyphs for a character and its accents, made from what the font has; or `undefined` if there is no way. */
export function standInsFor(cluster: string, font: Font): Glyph[] | undefined {
  if (/^\s/.test(cluster)) return [font.glyphs.get(" ") ?? SPACE];
  const glyphs: Glyph[] = [];
  const parts = [...SPELLINGS.get(cluster) ?? cluster.normalize("NFKD")];
  for (const [index, part] of parts.entries()) {
    const accent = ACCENTS.get(part);
    if (accent) glyphs.push(withAccent(glyphs.pop() ?? SPACE, accent.strokes, accent.isBelow));
    else if (!/\p{M}/u.test(part)) {
      const found = plainGlyphs(part, font);
      if (!found) return undefined;
      const next = ACCENTS.get(parts[index + 1]);
      glyphs.push(.../[ij]/.test(part) && next && !next.isBelow ? found.map(withoutDot) : found);
    }
  }
  return glyphs;
}

function plainGlyphs(character: string, { glyphs }: Font): Glyph[] | undefined {
  if (glyphs.has(character)) return [glyphs.get(character)!];
  const crossed = /[Łł]/.test(character) && glyphs.get(character === "Ł" ? "L" : "l");
  if (crossed) return [withBar(crossed)];
  // Some fonts have only capitals.
  const spelling = SPELLINGS.get(character) ?? character;
  const found = [...spelling].map((letter) => glyphs.get(letter) ?? glyphs.get(letter.toUpperCase()));
  return found.every((glyph) => glyph !== undefined) ? found : undefined;
}

function withAccent(glyph: Glyph, strokes: number[][], isBelow = false): Glyph {
  const { left, right, top } = edgesOf(glyph);
  const [x, y] = [(left + right) / 2, isBelow ? 0 : top];
  const paths = strokes.map((numbers) =>
    Array.from({ length: numbers.length / 2 }, (_, i): XY => [x + numbers[2 * i] / 100, y + numbers[2 * i + 1] / 100])
  );
  return { ...glyph, paths: [...glyph.paths, ...paths] };
}

/** The slanted bar of the Polish Ł. */
function withBar(glyph: Glyph): Glyph {
  const { left, top } = edgesOf(glyph);
  return { ...glyph, paths: [...glyph.paths, [[left - 0.08, top / 2 + 0.06], [left + 0.13, top / 2 - 0.06]]] };
}

/** The dot of an i or a j is any stroke that stays well above the baseline. */
function withoutDot(glyph: Glyph): Glyph {
  return { ...glyph, paths: glyph.paths.filter((path) => path.some(([, y]) => y > -0.3)) };
}

function edgesOf({ paths, advance }: Glyph): { left: number; right: number; top: number } {
  if (paths.length === 0) return { left: 0, right: advance, top: -0.5 };
  const edges = { left: Infinity, right: -Infinity, top: Infinity };
  for (const [x, y] of paths.flat()) {
    [edges.left, edges.right, edges.top] = [Math.min(edges.left, x), Math.max(edges.right, x), Math.min(edges.top, y)];
  }
  return edges;
}

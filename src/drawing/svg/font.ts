// Reads an SVG font, the format in which single-line fonts are shared.
import type { FileSource } from "../../environment/sources.ts";
import { show } from "../../input/errors.ts";
import type { XY } from "../geometry.ts";
import type { Font, Glyph } from "../text/font.ts";
import { ReadContext } from "./context.ts";
import { openDocument, type SvgElement } from "./document.ts";
import { commandsOf, flatten } from "./outlines.ts";

/** Curves are kept to within this share of the text's size. */
const TOLERANCE = 1 / 4000;
/** No glyph may advance by more than this many times the size. */
const MAX_ADVANCE = 1000;

/** @param caller The path of the user's file that asked for it. */
export async function readSvgFont(source: FileSource, caller: string | undefined): Promise<Font> {
  const document = await openDocument(source, caller, "font");
  const context = new ReadContext(document);
  const font = document.elements.find(({ name }) => name === "font") ??
    document.fail("it has no <font> element, so it is not an SVG font; for a picture, use readSvg");
  const childrenNamed = (wanted: string) => font.children.filter(({ name }) => name === wanted);
  const [face = font] = childrenNamed("font-face");

  function numberIn(element: SvgElement, name: string, isAllowed: (value: number) => boolean): number | undefined {
    const text = element.attributes[name];
    if (text === undefined) return undefined;
    if (text.trim() && isAllowed(Number(text))) return Number(text);
    return document.fail(`its "${name}" is ${show(text)}, which is not a number in range; correct it`, element);
  }
  const em = numberIn(face, "units-per-em", (value) => value >= 1e-3 && value <= 1e9) ?? 1000;
  const lengthIn = (element: SvgElement, name: string) =>
    numberIn(element, name, (value) => Math.abs(value) <= MAX_ADVANCE * em);

  const glyphs = new Map<string, Glyph>();
  const keysByName = new Map<string, string>();
  for (const element of childrenNamed("glyph")) {
    const { unicode = "", d = "", "glyph-name": name } = element.attributes;
    const key = unicode.normalize("NFC");
    if (!key || glyphs.has(key)) continue;
    const { commands, isWhole } = commandsOf(d, element, context);
    if (!isWhole) document.fail(`the path data of its glyph ${show(key)} has a mistake; correct it`, element);
    // In a font, y goes up.
    const lines = flatten(commands, [1 / em, 0, 0, -1 / em, 0, 0], TOLERANCE, element, context);
    const advance = (lengthIn(element, "horiz-adv-x") ?? lengthIn(font, "horiz-adv-x") ?? em / 2) / em;
    glyphs.set(key, { advance, paths: lines.map((line) => line.map(({ x, y }): XY => [x, y])) });
    if (name) keysByName.set(name, key);
  }
  if (![...glyphs.values()].some(({ paths }) => paths.length)) document.fail("its font has no glyph with a path", font);

  const pairs = childrenNamed("hkern").map((element) => {
    const side = (characters = "", names = "") =>
      new Set([
        ...characters === "," ? [","] : characters.split(","),
        ...names.split(",").map((name) => keysByName.get(name.trim())),
      ]);
    const { u1, g1, u2, g2 } = element.attributes;
    return { left: side(u1, g1), right: side(u2, g2), amount: (lengthIn(element, "k") ?? 0) / em };
  });
  const known = new Map<string, number>();
  function kerning(left: string, right: string): number {
    const key = `${left}\0${right}`;
    if (!known.has(key)) {
      known.set(
        key,
        pairs.find((pair) => pair.left.has(left) && pair.right.has(right))?.amount ?? 0,
      );
    }
    return known.get(key)!;
  }
  return { name: face.attributes["font-family"] ?? font.attributes.id ?? document.name, glyphs, kerning };
}

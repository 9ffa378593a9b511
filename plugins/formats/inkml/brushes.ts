import { clamp, MAX_NESTING, type PenInput, type RecordedStyle, TOOLS } from "nibhost/plugin";
import { LENGTHS } from "../_lengths.ts";
import type { XmlElement } from "../_xml.ts";

/** A highlighter that states no transparency lets half of what is under it show. */
const HIGHLIGHTER_TRANSPARENCY = 128;
/** In Office and OneNote a brush's width is that of an average touch, and the lightest touch still leaves a line. */
const THINNING = 0.5;

/** What an InkML brush says about the strokes that it draws. */
export interface InkmlBrush {
  /** The tool and its end, from the properties that nibhost writes. */
  pen: Pick<PenInput, "tool" | "end">;
  style?: RecordedStyle;
  /** Whether the style's width is in pixels. If not, it is in the unit of the positions. */
  hasWidthUnit: boolean;
}

/**
 * Reads a brush's properties, and those that it inherits.
 *
 * @param parentOf Returns the brush that another refers to.
 * @param hasPressure Whether the stroke reports pressure.
 */
export function readBrush(
  element: XmlElement | undefined,
  parentOf: (brush: XmlElement) => XmlElement | undefined,
  hasPressure: boolean,
): InkmlBrush {
  const properties = new Map<string | undefined, XmlElement["attributes"]>();
  for (let depth = 0; element && depth < MAX_NESTING; depth++, element = parentOf(element)) {
    for (const { name, attributes, text } of element.children) {
      // Drafts of the standard, and some programs, write <color>#FF0000</color>.
      const [key, property] = name === "brushProperty"
        ? [attributes.name, attributes]
        : [name, { value: text, ...attributes }];
      if (!properties.has(key)) properties.set(key, property);
    }
  }
  const value = (name: string) => properties.get(name)?.value?.trim();
  const tool = TOOLS.find((tool) => tool === value("tool"));
  const end = (["tip", "eraser", "cursor"] as const).find((end) => end === value("end"));
  const isOwn = tool !== undefined && end !== undefined;

  const sides = ["width", "height"].filter((name) => Number(value(name)) > 0 && Number(value(name)) < Infinity);
  const unitOf = (side: string) => LENGTHS.get(properties.get(side)!.units);
  const width = Math.max(...sides.map((side) => Number(value(side)) * (unitOf(side) ?? 1)));
  const transparency = Number(value("transparency")) ||
    (value("rasterOp") === "maskPen" ? HIGHLIGHTER_TRANSPARENCY : 0);
  // The standard's default colour is black.
  const color = colorOf(value("color") ?? (!isOwn && (sides.length || transparency) ? "#000000" : ""), transparency);
  const ignoresPressure = /^(1|true)$/i.test(value("ignorePressure") ?? "");
  const ownThinning = Number(value("thinning") ?? NaN);
  const thinning = ownThinning >= 0 ? clamp(ownThinning) : ignoresPressure ? 0 : isOwn ? 1 : THINNING;

  const style: RecordedStyle = {
    ...color && { color },
    ...sides.length && { width },
    ...sides.length && hasPressure && thinning !== 1 && { thinning },
  };
  return {
    pen: { ...tool && { tool }, ...end && { end } },
    style: Object.keys(style).length ? style : undefined,
    hasWidthUnit: sides.some(unitOf),
  };
}

/** A CSS colour, from InkML's colour and its transparency from 0 to 255. */
function colorOf(text: string, transparency: number): string | undefined {
  const [, digits, ownAlpha = ""] = /^#?([\da-f]{6})([\da-f]{2})?$/i.exec(text) ?? [];
  if (!digits) return /^(#[\da-f]{3}|[a-z]+)$/i.test(text) ? text.toLowerCase() : undefined;
  const alpha = transparency > 0
    ? Math.round(255 - clamp(transparency, 0, 255)).toString(16).padStart(2, "0")
    : ownAlpha;
  return `#${digits}${alpha}`.toLowerCase();
}

import { defineFormat, type FileContent, type RecordedStyle } from "nibhost/plugin";
import { expected, type Reporter } from "./_lines.ts";
import { parseDecimal } from "./_numbers.ts";
import { StrokePlayer, type StrokePoint } from "./_strokes.ts";
import { gunzipText, isGzip, isZip, unzipText } from "./_unpack.ts";
import { descendants, parseXml, rootName, type XmlElement } from "./_xml.ts";

const PIXELS_PER_POINT = 96 / 72;
/** The most pixels that a picture can have on a side. */
const MAX_PICTURE_SIDE = 32768;
const CONTENT = "content.xml";

/** The colours that Xournal writes by name. Several differ from CSS's colours of the same name. */
const NAMED_COLORS = new Map(Object.entries({
  black: "#000000",
  blue: "#3333cc",
  red: "#ff0000",
  green: "#008000",
  gray: "#808080",
  lightblue: "#00c0ff",
  lightgreen: "#00ff00",
  magenta: "#ff00ff",
  orange: "#ff8000",
  yellow: "#ffff00",
  white: "#ffffff",
}));
/** The opacity of a highlighter whose colour has none, in hexadecimal. */
const HIGHLIGHTER_ALPHA = "7f";

/** The strokes of a Xournal++ or Xournal notebook, gzipped, zipped or plain. Pages stack downward. */
export default defineFormat({
  name: "xopp",
  help: "The strokes of a Xournal++ notebook",
  extensions: [".xopp", ".xoj"],
  params: { pages: { default: "all", help: "The pages to read, from 1: one, such as 3, or a range, such as 3-7" } },
  sniff: ({ bytes, text }) => isGzip(bytes) || (isZip(bytes) ? text.includes(CONTENT) : rootName(text) === "xournal"),

  async read(file, context) {
    const xml = await unpacked(file, context);
    if (rootName(xml) !== "xournal") {
      context.fail("it holds no <xournal> document; if it is another recording, unpack it");
    }
    const player = new StrokePlayer();
    let width = 0, top = 0;
    const root = await parseXml(xml, context);
    const pages = choosePages([...descendants(root, "page")], context.params.pages, context);
    for (const page of pages) {
      for (const stroke of descendants(page, "stroke")) player.play(pointsOf(stroke, top, context));
      width = Math.max(width, sideOf(page, "width", context));
      top += sideOf(page, "height", context);
    }
    warnOfUndrawn({ ...root, children: pages }, context);
    if (top > MAX_PICTURE_SIDE) {
      context.warn(
        `its ${pages.length} pages are too long for one picture; choose some, as with --set xopp.pages=1-10`,
      );
    }
    return { width: Math.ceil(width), height: Math.ceil(top), inputs: player.inputs };
  },
});

function unpacked(file: FileContent, report: Reporter): string | Promise<string> {
  if (isGzip(file.bytes)) return gunzipText(file.bytes, report);
  return isZip(file.bytes) ? unzipText(file.bytes, CONTENT, report) : file.text;
}

function choosePages(pages: XmlElement[], range: string, report: Reporter): XmlElement[] {
  if (!pages.length) report.fail("it has no pages");
  if (range === "all") return pages;
  const [, first = 0, last = first] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
  const chosen = +first > 0 ? pages.slice(+first - 1, +last) : [];
  if (!chosen.length) report.fail(expected(`a page or a range of pages within 1-${pages.length}`, range));
  return chosen;
}

function sideOf({ attributes, line }: XmlElement, side: string, report: Reporter): number {
  const points = parseDecimal(attributes[side] ?? "");
  if (!(points > 0)) report.fail(expected(`the page's ${side} in points`, attributes[side]), line);
  return points * PIXELS_PER_POINT;
}

function pointsOf({ text, attributes, line }: XmlElement, top: number, report: Reporter): StrokePoint[] {
  const numbers = words(text).map((word) => {
    const value = parseDecimal(word);
    return Number.isNaN(value) ? report.fail(expected("a coordinate", word), line) : value * PIXELS_PER_POINT;
  });
  if (numbers.length % 2) report.fail("a stroke has an x with no y", line);
  const { full, pressures } = widthsOf(words(attributes.width).map(parseDecimal));
  const color = colorOf(attributes);
  const style: RecordedStyle = { ...color && { color }, ...full && { width: full * PIXELS_PER_POINT } };
  return Array.from({ length: numbers.length / 2 }, (_, index) => {
    const point: StrokePoint = { x: numbers[2 * index], y: numbers[2 * index + 1] + top };
    if (pressures.length) point.pressure = pressures[index] ?? pressures.at(-1);
    if (attributes.tool === "eraser") point.end = "eraser";
    if (color || full) point.style = style;
    return point;
  });
}

/**
 * Converts a stroke's widths to its greatest width and a pressure for each segment. The first width is the pen's nominal
 * one, and one for each segment may follow. Old versions of Xournal wrote some that are negative or `nan`.
 */
function widthsOf([nominal, ...widths]: number[]): { full: number; pressures: number[] } {
  const full = widths.reduce((full, width) => width > full ? width : full, nominal > 0 ? nominal : 0);
  let last = widths.find((width) => !Number.isNaN(width)) ?? 0;
  const pressures = widths.map((width) => Math.max(last = Number.isNaN(width) ? last : width, 0) / (full || 1));
  return { full, pressures };
}

function colorOf({ color = "", tool }: XmlElement["attributes"]): string | undefined {
  const [, opaque, alpha = "ff"] =
    /^(#[\da-f]{6})([\da-f]{2})?$/.exec(NAMED_COLORS.get(color) ?? color.toLowerCase()) ?? [];
  if (!opaque) return undefined;
  return opaque + (alpha !== "ff" ? alpha : tool === "highlighter" ? HIGHLIGHTER_ALPHA : "");
}

/** Names the parts of a notebook that a pen's inputs cannot hold. */
function warnOfUndrawn(root: XmlElement, report: Reporter): void {
  const has = (name: string, test = (_: XmlElement["attributes"]): unknown => true) =>
    [...descendants(root, name)].some(({ attributes }) => test(attributes));
  const undrawn = Object.entries({
    "typed text": has("text"),
    "images": has("image") || has("teximage"),
    "PDF and picture backgrounds": has("background", ({ type }) => type === "pdf" || type === "pixmap"),
    "the fills of shapes": has("stroke", ({ fill }) => Number(fill) > 0),
    "the gaps of dashed lines": has("stroke", ({ style = "plain" }) => style !== "plain"),
  }).filter(([, found]) => found);
  if (undrawn.length) {
    report.warn(`only strokes are read, so these are left out: ${undrawn.map(([name]) => name).join(", ")}`);
  }
}

function words(text = ""): string[] {
  return text.split(/\s+/).filter(Boolean);
}

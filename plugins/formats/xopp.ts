import { defineFormat, type FileContent } from "nibhost/plugin";
import { expected, type Reporter } from "./_lines.ts";
import { parseDecimal } from "./_numbers.ts";
import { StrokePlayer, type StrokePoint } from "./_strokes.ts";
import { gunzipText, isGzip, isZip, unzipText } from "./_unpack.ts";
import { descendants, parseXml, rootName, type XmlElement } from "./_xml.ts";

const PIXELS_PER_POINT = 96 / 72;
const CONTENT = "content.xml";

/** The strokes of a Xournal++ or Xournal notebook, gzipped, zipped or plain. Pages stack downward. */
export default defineFormat({
  name: "xopp",
  help: "The strokes of a Xournal++ notebook",
  extensions: [".xopp", ".xoj"],
  sniff: ({ bytes, text }) => isGzip(bytes) || (isZip(bytes) ? text.includes(CONTENT) : rootName(text) === "xournal"),

  async read(file, context) {
    const xml = await unpacked(file, context);
    if (rootName(xml) !== "xournal") {
      context.fail("it holds no <xournal> document; if it is another recording, unpack it");
    }
    const player = new StrokePlayer();
    let width = 0, top = 0;
    for (const page of descendants(await parseXml(xml, context), "page")) {
      for (const stroke of descendants(page, "stroke")) player.play(pointsOf(stroke, top, context));
      width = Math.max(width, sideOf(page, "width", context));
      top += sideOf(page, "height", context);
    }
    if (!top) context.fail("it has no pages");
    return { width: Math.ceil(width), height: Math.ceil(top), inputs: player.inputs };
  },
});

function unpacked(file: FileContent, report: Reporter): string | Promise<string> {
  if (isGzip(file.bytes)) return gunzipText(file.bytes, report);
  return isZip(file.bytes) ? unzipText(file.bytes, CONTENT, report) : file.text;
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
  const pressures = pressuresOf(words(attributes.width).map(parseDecimal));
  return Array.from({ length: numbers.length / 2 }, (_, index) => {
    const point: StrokePoint = { x: numbers[2 * index], y: numbers[2 * index + 1] + top };
    if (pressures.length) point.pressure = pressures[index] ?? pressures.at(-1);
    if (attributes.tool === "eraser") point.end = "eraser";
    return point;
  });
}

/**
 * Converts a stroke's widths to pressures. The first width is the pen's nominal one, and one for each segment follows.
 * Old versions of Xournal wrote some that are negative or `nan`.
 */
function pressuresOf([nominal, ...widths]: number[]): number[] {
  const full = widths.reduce((full, width) => width > full ? width : full, nominal > 0 ? nominal : Number.MIN_VALUE);
  let last = widths.find((width) => !Number.isNaN(width)) ?? 0;
  return widths.map((width) => Math.max(last = Number.isNaN(width) ? last : width, 0) / full);
}

function words(text = ""): string[] {
  return text.split(/\s+/).filter(Boolean);
}

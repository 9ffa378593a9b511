import { defineFormat } from "nibhost/plugin";
import { expected, type Reporter } from "./_lines.ts";
import { parseDecimal } from "./_numbers.ts";
import { StrokePlayer, type StrokePoint } from "./_strokes.ts";
import { parseXml, rootName, type XmlElement } from "./_xml.ts";

/** The gesture logs of the $-family of recognizers. $1's has `Point` elements, and $N's and $P's put them in `Stroke`s. */
export default defineFormat({
  name: "unistroke-xml",
  help: "A gesture from the logs of the $1, $N and $P recognizers",
  extensions: [],
  sniff: ({ text }) => rootName(text)?.toLowerCase() === "gesture",

  async read({ text }, context) {
    const root = await parseXml(text, context);
    const strokes = [root, ...childrenNamed(root, "stroke")]
      .map((parent) => childrenNamed(parent, "point").map((point) => pointOf(point, context)));
    const points = strokes.flat();
    if (!points.length) context.fail(`it has no points, such as <Point X="50" Y="242" T="1200" />`);

    // A device that does not measure pressure logs the same value for every point.
    if (points.every(({ pressure }) => pressure === points[0].pressure)) {
      for (const point of points) delete point.pressure;
    }
    const hasTimes = points.some(({ t }) => t !== points[0].t);
    const player = new StrokePlayer();
    for (const stroke of strokes) player.play(hasTimes ? stroke : stroke.map((point) => ({ ...point, t: undefined })));
    return context.toTrace(player.inputs, hasTimes ? {} : { fixed: { time: "ms" } });
  },
});

function childrenNamed(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name.toLowerCase() === name);
}

function pointOf({ attributes, line }: XmlElement, report: Reporter): StrokePoint {
  const [x, y, t, pressure] = ["X", "Y", "T", "Pressure"].map((name) => {
    const text = attributes[name] ?? attributes[name.toLowerCase()];
    const value = text === undefined ? undefined : parseDecimal(text.trim());
    return Number.isNaN(value) ? report.fail(expected(`a number for ${name}`, text), line) : value;
  });
  if (x === undefined || y === undefined) return report.fail("expected a Point to have X and Y", line);
  return { x, y, t, ...pressure !== undefined && { pressure } };
}

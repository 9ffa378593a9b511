import { type Area, defineFormat, type PenInput, streamingWriter, TOOLS, type Trace } from "nibhost/plugin";
import { areaAroundInk, inkBounds } from "./_area.ts";
import { startAtZero } from "./_clock.ts";
import { LENGTHS } from "./_inkml_channels.ts";
import { ContextResolver, type InkmlContext } from "./_inkml_contexts.ts";
import { decodeValues } from "./_inkml_values.ts";
import { writeInkml } from "./_inkml_writer.ts";
import type { Reporter } from "./_lines.ts";
import { round } from "./_numbers.ts";
import { normalizePressure } from "./_pressure.ts";
import { StrokePlayer } from "./_strokes.ts";
import { childOf, descendants, parseXml, rootName, type XmlElement } from "./_xml.ts";

/**
 * Positions with no unit are read as pixels. If they reach past this, they must be a tablet's own units, and are scaled
 * down.
 */
const MAX_PIXELS = 8192;
const LONG_SIDE = 1600;
const MAX_CHANNELS = 64;

/** The W3C's Ink Markup Language, which Office, OneNote and handwriting data sets use. */
export default defineFormat({
  name: "inkml",
  help: "W3C Ink Markup Language",
  extensions: [".inkml", ".xml"],
  sniff: ({ text }) => rootName(text) === "ink",

  async read({ text }, context) {
    const root = await parseXml(text, context);
    if (root.name !== "ink") context.fail(`expected an <ink> document, not <${root.name}>`, root.line);
    const contexts = new ContextResolver(root, context);
    const player = new StrokePlayer();
    let hasLengthUnit = false;
    for (const [trace, traceContext] of tracesOf(root, contexts, contexts.initial)) {
      playTrace(trace, traceContext, player, context);
      hasLengthUnit ||= traceContext.channels.hasLengthUnit;
    }

    const { inputs } = player;
    startAtZero(inputs);
    normalizePressure(inputs, context.warn);
    if (!hasLengthUnit) scaleDeviceUnits(inputs, context.warn);
    const [source] = descendants(root, "inkSource");
    const trace: Trace = { ...activeArea(source, inputs) ?? areaAroundInk(inputs, context.warn), inputs };
    const device = [source?.attributes.manufacturer, source?.attributes.model].filter(Boolean).join(" ");
    return device ? { ...trace, device } : trace;
  },

  write: streamingWriter((trace, { warn }) => writeInkml(trace, warn)),
});

function* tracesOf(
  parent: XmlElement,
  contexts: ContextResolver,
  current: InkmlContext,
): Generator<[XmlElement, InkmlContext]> {
  for (const child of parent.children) {
    if (child.name === "trace") yield [child, contexts.of(child, current)];
    else if (["traceGroup", "definitions"].includes(child.name)) {
      yield* tracesOf(child, contexts, contexts.of(child, current));
    } else if (["context", "traceFormat", "inkSource"].includes(child.name) && parent.name !== "definitions") {
      current = contexts.after(child, current);
    }
  }
}

function playTrace(trace: XmlElement, { channels, brush }: InkmlContext, player: StrokePlayer, report: Reporter): void {
  const fail = (cause: string) => report.fail(cause, trace.line);
  if (channels.count > MAX_CHANNELS) fail(`a trace has more than ${MAX_CHANNELS} channels`);
  const shared = { ...toolOf(brush), ...trace.attributes.type === "penUp" ? { hover: true } : {} };
  const points = decodeValues(trace.text, channels.count, fail).map((row) =>
    Object.assign(channels.point(row) ?? fail("a point has no X and Y; check the trace's traceFormat"), shared)
  );
  const offset = channels.hasAbsoluteTimes ? NaN : Number(trace.attributes.timeOffset);
  player.play(points, Number.isFinite(offset) ? offset + (points[0]?.t ?? 0) : undefined);
}

/** The tool and its end, from the brush properties that nibhost writes. */
function toolOf(brush: XmlElement | undefined): Pick<PenInput, "tool" | "end"> {
  const property = (name: string) =>
    brush?.children.find(({ attributes }) => attributes.name === name)?.attributes.value;
  const tool = TOOLS.find((tool) => tool === property("tool"));
  const end = (["tip", "eraser", "cursor"] as const).find((end) => end === property("end"));
  return { ...tool && { tool }, ...end && { end } };
}

/** The device's own area, if it has one that holds the ink. */
function activeArea(source: XmlElement | undefined, inputs: readonly PenInput[]): Area | undefined {
  const { attributes = {} } = childOf(source, "activeArea") ?? {};
  const scale = LENGTHS.get(attributes.units) ?? NaN;
  const [width, height] = [attributes.width, attributes.height].map((side) => round(Number(side) * scale, 3));
  const { left, top, right, bottom } = inkBounds(inputs);
  const containsInk = width > 0 && height > 0 && left >= 0 && top >= 0 && right <= width && bottom <= height;
  return containsInk ? { width, height } : undefined;
}

function scaleDeviceUnits(inputs: readonly PenInput[], warn: (text: string) => void): void {
  const { left, top, right, bottom } = inkBounds(inputs);
  const reach = Math.max(right - Math.min(left, 0), bottom - Math.min(top, 0));
  if (reach <= MAX_PIXELS) return;
  warn(`positions have no unit and reach ${Math.round(reach)}, so they are scaled to ${LONG_SIDE} pixels`);
  for (const input of inputs) Object.assign(input, { x: input.x * LONG_SIDE / reach, y: input.y * LONG_SIDE / reach });
}

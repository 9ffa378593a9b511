import {
  type Area,
  inkBounds,
  type PenInput,
  type ReadContext,
  type Trace,
  type Units,
  wrapDegrees,
} from "nibhost/plugin";
import { type InkmlBrush, readBrush } from "./brushes.ts";
import { ContextResolver, type InkmlContext } from "./contexts.ts";
import { TraceDecoder } from "./values.ts";
import { LENGTHS } from "../_lengths.ts";
import type { Reporter } from "../_lines.ts";
import { round } from "../_numbers.ts";
import { StrokePlayer, type StrokePoint } from "../_strokes.ts";
import { childOf, descendants, type XmlElement } from "../_xml.ts";

const MAX_CHANNELS = 64;

/** A trace, together with the traces that continue it. */
interface InkmlStroke {
  points: StrokePoint[];
  /** When it starts, if its `timeOffset` says. */
  start: number | undefined;
  context: InkmlContext;
  /** A continuation's differences count from the last point before it, so it uses the same decoder. */
  decoder: TraceDecoder;
}

/** Reads the strokes of an `ink` element. */
export function readInk(root: XmlElement, context: ReadContext<unknown>): Trace {
  const contexts = new ContextResolver(root, context, context.units);
  const strokes = strokesOf(tracesOf(root, contexts, contexts.initial), context);
  const used = [...new Set(strokes.map((stroke) => stroke.context))];
  const states = (kind: keyof Units) =>
    used.some(({ channels, canvas }) => (kind === "scale" ? canvas : channels).states(kind));
  const hasTimes = used.some(({ channels }) => channels.names.includes("T"));
  const stated: Units = {
    scale: states("scale") ? 1 : undefined,
    time: states("time") ? "ms" : undefined,
    angle: states("angle") ? "deg" : undefined,
  };

  const player = new StrokePlayer();
  const styled: [index: number, brush: InkmlBrush][] = [];
  for (const { points, start, context: { brush: element, canvas } } of strokes) {
    const brush = readBrush(element, contexts.brushOf, points.some((point) => "pressure" in point));
    const { style } = brush;
    if (style?.width && !brush.hasWidthUnit && !context.units.scale) style.width *= canvas.lengthUnit ?? 1;
    const first = player.inputs.length;
    player.play(points.map((point) => Object.assign(point, brush.pen, style && { style })), start);
    for (let index = first; index < player.inputs.length; index++) {
      if (player.inputs[index].style && brush.hasWidthUnit) styled.push([index, brush]);
    }
  }

  const [source] = descendants(root, "inkSource");
  const written = inkBounds(player.inputs);
  const trace = context.toTrace(player.inputs, { stated, fixed: hasTimes ? {} : { time: "ms" } });
  const inputs = trace.inputs as PenInput[];
  // A width with a unit of its own does not follow the scale of the positions.
  for (const [index, { style }] of styled) inputs[index].style = style;
  for (const input of inputs) if (input.rotation !== undefined) input.rotation = wrapDegrees(0 - input.rotation);
  const area = written.left < 0 || written.top < 0 ? undefined : activeArea(source, inputs);
  const device = [source?.attributes.manufacturer, source?.attributes.model].filter(Boolean).join(" ");
  return { ...trace, ...area, ...device && { device } };
}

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

/** Decodes traces, and joins each continuation to the trace before it. */
function strokesOf(traces: Iterable<[XmlElement, InkmlContext]>, report: Reporter): InkmlStroke[] {
  const strokes: InkmlStroke[] = [];
  const byId = new Map<string | undefined, InkmlStroke>();
  let unfinished: InkmlStroke | undefined;
  for (const [{ attributes, text, line }, context] of traces) {
    const fail = (cause: string) => report.fail(cause, line);
    const { channels, transform, canvas } = context;
    if (channels.names.length > MAX_CHANNELS) fail(`a trace has more than ${MAX_CHANNELS} channels`);
    const { id, continuation, priorRef, type, timeOffset } = attributes;
    const continues = continuation === "middle" || continuation === "end";
    const prior = !continues ? undefined : priorRef ? byId.get(priorRef.replace(/^#/, "")) : unfinished;
    if (continues && !prior) {
      report.warn(`the trace on line ${line} continues one that is not there, so it starts a stroke`);
    }

    const sameChannels = prior?.context.channels.names.join() === channels.names.join();
    const decoder = prior && sameChannels ? prior.decoder : new TraceDecoder(channels.names.length);
    const points = decoder.decode(text, fail).map((row) =>
      channels.point(row, transform, canvas) ?? fail("a point has no X and Y; check the trace's traceFormat")
    );
    if (type === "penUp") { for (const point of points) point.hover = true; }
    const offset = channels.hasAbsoluteTimes ? NaN : Number(timeOffset);
    const start = Number.isFinite(offset) ? offset + (points[0]?.t ?? 0) : undefined;
    const stroke = prior ?? { points, start, context, decoder };
    if (prior) append(prior, points, start);
    else strokes.push(stroke);
    if (id) byId.set(id, stroke);
    if (continuation) unfinished = continuation === "end" ? undefined : stroke;
  }
  return strokes;
}

/** Adds a continuation's points to a stroke. Times that count from the continuation's own start are moved after it. */
function append(stroke: InkmlStroke, points: readonly StrokePoint[], start: number | undefined): void {
  const [first, last, next] = [stroke.points[0]?.t ?? 0, stroke.points.at(-1)?.t ?? 0, points[0]?.t ?? 0];
  const stated = start !== undefined && stroke.start !== undefined ? first + start - stroke.start : next;
  const shift = Math.max(stated, last) - next;
  for (const point of points) {
    if (point.t !== undefined) point.t += shift;
    stroke.points.push(point);
  }
}

/** The device's own area, if it has one that holds the ink. */
function activeArea(source: XmlElement | undefined, inputs: readonly PenInput[]): Area | undefined {
  const { attributes = {} } = childOf(source, "activeArea") ?? {};
  const scale = LENGTHS.get(attributes.units) ?? NaN;
  const [width, height] = [attributes.width, attributes.height].map((side) => round(Number(side) * scale, 3));
  const { right, bottom } = inkBounds(inputs);
  return width > 0 && height > 0 && right <= width && bottom <= height ? { width, height } : undefined;
}

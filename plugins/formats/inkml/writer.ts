import { type Input, PEN_AXES, type PenAxes, type PenInput, type Trace, wrapDegrees } from "nibhost/plugin";
import { colorOf } from "../_color.ts";
import { warnOfLosses } from "../_losses.ts";
import { numberText, round } from "../_numbers.ts";
import { asOnePen } from "../_one_pen.ts";
import { escapeXml } from "../_xml.ts";

type Axis = keyof PenAxes;

const CHANNELS: Record<Axis, string> = {
  pressure: `name="F" min="0" max="1"`,
  tiltX: `name="OTx" units="deg"`,
  tiltY: `name="OTy" units="deg"`,
  tangential: `name="tangential" min="-1" max="1"`,
  rotation: `name="OR" units="deg"`,
  z: `name="Z" min="0" max="1"`,
};

const CM_PER_PIXEL = 2.54 / 96;

/** Writes each stroke as a `trace`. Each set of axes gets a context, and each tool and style a brush. */
export function* writeInkml(trace: Trace, warn: (text: string) => void): Generator<string> {
  const pen = asOnePen(trace, warn);
  warnOfLosses(pen, { kinds: ["pen"], features: [...PEN_AXES, "tool", "end", "style"] }, warn);

  // The definitions come first in the file, so the points are gone through twice.
  const definitions = new Definitions(trace);
  const layouts = Array.from(surveyStrokes(pen.inputs), ({ down, firstValues }) => {
    const axes = PEN_AXES.filter((axis) => axis in firstValues);
    return { references: definitions.referencesFor(down, axes), firstValues };
  });
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<ink xmlns="http://www.w3.org/2003/InkML">\n  <definitions>\n`;
  for (const line of definitions.lines()) yield `    ${line}\n`;
  yield `  </definitions>\n`;

  let strokes = 0;
  let latest: PenAxes = {};
  for (const point of pointsOf(pen.inputs)) {
    if (point.phase === "down") {
      const { references, firstValues } = layouts[strokes];
      yield `${strokes++ ? "</trace>\n" : ""}  <trace ${references}>`;
      latest = { ...firstValues };
    } else yield ", ";
    yield pointText(point, latest);
  }
  yield `${strokes ? "</trace>\n" : ""}</ink>\n`;
}

/** The contexts and brushes that strokes refer to, each defined once. */
class Definitions {
  readonly #linesById = new Map<string, () => string[]>();
  /** A number for each distinct style, to make an id of. */
  readonly #styleNumbers = new Map<string, number>();
  readonly #references = new Map<string, string>();

  constructor(private readonly trace: Trace) {}

  /** The attributes with which a stroke refers to its context and its brush. */
  referencesFor(down: PenInput, axes: readonly Axis[]): string {
    const context = ["xyt", ...axes].join("-");
    if (!this.#linesById.has(context)) this.#linesById.set(context, () => contextLines(context, axes, this.trace));

    let brush = `${down.tool ?? "stylus"}-${down.end ?? "tip"}`;
    const style = styleProperties(down).join();
    if (style && !this.#styleNumbers.has(style)) this.#styleNumbers.set(style, this.#styleNumbers.size + 1);
    if (style) brush += `-${this.#styleNumbers.get(style)}`;
    if (!this.#linesById.has(brush)) this.#linesById.set(brush, () => brushLines(brush, down));
    // Strokes share one string for the same references, since a file may have very many of them.
    const references = `contextRef="#${context}" brushRef="#${brush}"`;
    if (!this.#references.has(references)) this.#references.set(references, references);
    return this.#references.get(references)!;
  }

  *lines(): Generator<string> {
    yield `<timestamp xml:id="start" time="0"/>`;
    // With no stroke, a context still holds the area and the device's name.
    if (!this.#linesById.size) yield* contextLines("xyt", [], this.trace);
    for (const lines of this.#linesById.values()) yield* lines();
  }
}

/** The points of every stroke. An `up` counts as a point only if the pen has moved since the point before. */
function* pointsOf(inputs: Iterable<Input>): Generator<PenInput> {
  let last: PenInput | undefined;
  for (const input of inputs) {
    if (input.kind !== "pen" || (!last && input.phase !== "down")) continue;
    if (input.phase === "down" || input.phase === "move" || input.x !== last!.x || input.y !== last!.y) {
      yield last = input;
    }
    if (input.phase === "up") last = undefined;
  }
}

/** Each stroke's `down`, and the first value of each axis that the stroke has anywhere. */
function* surveyStrokes(inputs: Iterable<Input>): Generator<{ down: PenInput; firstValues: PenAxes }> {
  let stroke: { down: PenInput; firstValues: PenAxes } | undefined;
  for (const point of pointsOf(inputs)) {
    if (stroke && point.phase === "down") yield stroke;
    if (!stroke || point.phase === "down") stroke = { down: point, firstValues: {} };
    for (const axis of PEN_AXES) if (point[axis] !== undefined) stroke.firstValues[axis] ??= point[axis];
  }
  if (stroke) yield stroke;
}

/**
 * The text of a point. InkML needs every channel at every point, so one that lacks an axis of its stroke takes the value
 * in `latest`, which this keeps up to date.
 */
function pointText(point: PenInput, latest: PenAxes): string {
  const values = [point.x, point.y, point.t];
  for (const axis of PEN_AXES) {
    if (latest[axis] === undefined) continue;
    const value = latest[axis] = point[axis] ?? latest[axis];
    values.push(axis === "rotation" ? wrapDegrees(-value) : value);
  }
  return values.map((value) => numberText(round(value, 6))).join(" ");
}

function brushLines(id: string, down: PenInput): string[] {
  const { tool = "stylus", end = "tip" } = down;
  const properties = [`name="tool" value="${tool}"`, `name="end" value="${end}"`, ...styleProperties(down)];
  return [`<brush xml:id="${id}">`, ...properties.map((text) => `  <brushProperty ${text}/>`), `</brush>`];
}

/** The attributes of each brush property that a stroke's style gives. */
function styleProperties({ style }: PenInput): string[] {
  const properties = [];
  if (typeof style?.width === "number" && style.width > 0) {
    const size = `value="${round(style.width * CM_PER_PIXEL, 7)}" units="cm"`;
    properties.push(`name="width" ${size}`, `name="height" ${size}`);
  }
  if (Number.isFinite(style?.thinning)) properties.push(`name="thinning" value="${style!.thinning}"`);
  const color = colorOf(style?.color);
  if (color) {
    const hex = [color.r, color.g, color.b].map((part) => round(255 * part).toString(16).padStart(2, "0")).join("");
    properties.push(`name="color" value="#${hex.toUpperCase()}"`);
    if (color.a < 1) properties.push(`name="transparency" value="${round(255 * (1 - color.a))}"`);
  }
  return properties;
}

function contextLines(id: string, axes: readonly Axis[], { width, height, device }: Trace): string[] {
  const channels = [`name="X" units="in"`, `name="Y" units="in"`, `name="T" units="ms" respectTo="#start"`];
  return [
    `<context xml:id="${id}">`,
    `  <inkSource xml:id="${id}-source"${device ? ` model="${escapeXml(device)}"` : ""}>`,
    `    <traceFormat>`,
    ...[...channels, ...axes.map((axis) => CHANNELS[axis])].map((text) => `      <channel ${text} type="decimal"/>`),
    `    </traceFormat>`,
    `    <activeArea width="${width * 0.75}" height="${height * 0.75}" units="pt"/>`,
    `    <channelProperties>`,
    ...["X", "Y"].map((name) => `      <channelProperty channel="${name}" name="resolution" value="96" units="1/in"/>`),
    `    </channelProperties>`,
    `  </inkSource>`,
    `</context>`,
  ];
}

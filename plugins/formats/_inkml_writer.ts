import { type Input, PEN_AXES, type PenAxes, type PenInput, type Trace, wrapDegrees } from "nibhost/plugin";
import { colorOf } from "./_color.ts";
import { warnOfLosses } from "./_losses.ts";
import { numberText, round } from "./_numbers.ts";
import { asOnePen } from "./_one_pen.ts";
import { escapeXml } from "./_xml.ts";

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

  // The definitions come first in the file, so the strokes are gone through twice.
  const definitions = new Definitions(trace);
  for (const stroke of strokesOf(pen.inputs)) definitions.referencesFor(stroke[0], axesOf(stroke));
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<ink xmlns="http://www.w3.org/2003/InkML">\n  <definitions>\n`;
  for (const line of definitions.lines()) yield `    ${line}\n`;
  yield `  </definitions>\n`;
  for (const stroke of strokesOf(pen.inputs)) {
    const axes = axesOf(stroke);
    yield `  <trace ${definitions.referencesFor(stroke[0], axes)}>`;
    yield* pointsText(stroke, axes);
    yield `</trace>\n`;
  }
  yield `</ink>\n`;
}

/** The contexts and brushes that strokes refer to, each defined once. */
class Definitions {
  readonly #linesById = new Map<string, () => string[]>();
  /** A number for each distinct style, to make an id of. */
  readonly #styleNumbers = new Map<string, number>();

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
    return `contextRef="#${context}" brushRef="#${brush}"`;
  }

  *lines(): Generator<string> {
    yield `<timestamp xml:id="start" time="0"/>`;
    // With no stroke, a context still holds the area and the device's name.
    if (!this.#linesById.size) yield* contextLines("xyt", [], this.trace);
    for (const lines of this.#linesById.values()) yield* lines();
  }
}

/** The points of each stroke. An `up` counts as a point only if the pen has moved since the point before. */
function* strokesOf(inputs: Iterable<Input>): Generator<PenInput[]> {
  let open: PenInput[] | undefined;
  for (const input of inputs) {
    if (input.kind !== "pen") continue;
    if (input.phase === "down") open = [];
    if (!open) continue;
    const last = open.at(-1);
    if (input.phase === "move" || input.x !== last?.x || input.y !== last.y) open.push(input);
    if (input.phase !== "up") continue;
    yield open;
    open = undefined;
  }
  if (open) yield open;
}

function axesOf(stroke: readonly PenInput[]): Axis[] {
  return PEN_AXES.filter((axis) => stroke.some((input) => input[axis] !== undefined));
}

/**
 * The text of a trace. InkML needs every channel at every point, so a point that lacks an axis copies its neighbour's
 * value.
 */
function* pointsText(stroke: readonly PenInput[], axes: readonly Axis[]): Generator<string> {
  const latest = axes.map((axis) => stroke.find((input) => input[axis] !== undefined)![axis]!);
  let separator = "";
  for (const input of stroke) {
    axes.forEach((axis, index) => latest[index] = input[axis] ?? latest[index]);
    const readings = latest.map((value, index) => axes[index] === "rotation" ? wrapDegrees(-value) : value);
    yield separator + [input.x, input.y, input.t, ...readings].map((value) => numberText(round(value, 6))).join(" ");
    separator = ", ";
  }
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

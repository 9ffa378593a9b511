import { PEN_AXES, type PenAxes, type PenInput, type Trace, wrapDegrees } from "nibhost/plugin";
import { warnOfLosses } from "./_losses.ts";
import { round } from "./_numbers.ts";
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

/** Writes each stroke as a `trace`. Each set of axes gets a context, and each tool a brush. */
export function writeInkml(trace: Trace, warn: (text: string) => void): string {
  const pen = asOnePen(trace, warn);
  warnOfLosses(pen, { kinds: ["pen"], features: [...PEN_AXES, "tool", "end"] }, warn);

  const definitions = new Map<string, string[]>();
  const define = (id: string, lines: (id: string) => string[]) => {
    if (!definitions.has(id)) definitions.set(id, lines(id));
    return `#${id}`;
  };
  const strokes = strokesOf(pen);
  if (!strokes.length) define("xyt", (id) => contextLines(id, [], trace));
  const traces = strokes.map((stroke) => {
    const axes = PEN_AXES.filter((axis) => stroke.some((input) => input[axis] !== undefined));
    const { tool = "stylus", end = "tip" } = stroke[0];
    const context = define(["xyt", ...axes].join("-"), (id) => contextLines(id, axes, trace));
    const brush = define(`${tool}-${end}`, (id) => [
      `<brush xml:id="${id}">`,
      `  <brushProperty name="tool" value="${tool}"/>`,
      `  <brushProperty name="end" value="${end}"/>`,
      `</brush>`,
    ]);
    return `  <trace contextRef="${context}" brushRef="${brush}">${pointsText(stroke, axes)}</trace>`;
  });
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<ink xmlns="http://www.w3.org/2003/InkML">`,
    `  <definitions>`,
    `    <timestamp xml:id="start" time="0"/>`,
    ...[...definitions.values()].flat().map((line) => `    ${line}`),
    `  </definitions>`,
    ...traces,
    `</ink>\n`,
  ].join("\n");
}

/** The points of each stroke. An `up` counts as a point only if the pen has moved since the point before. */
function strokesOf({ inputs }: Trace): PenInput[][] {
  const strokes: PenInput[][] = [];
  let open: PenInput[] | undefined;
  for (const input of inputs) {
    if (input.kind !== "pen") continue;
    if (input.phase === "down") strokes.push(open = []);
    const last = open?.at(-1);
    if (input.phase === "down" || input.phase === "move" || input.x !== last?.x || input.y !== last.y) {
      open?.push(input);
    }
    if (input.phase === "up") open = undefined;
  }
  return strokes;
}

/**
 * The text of a trace. InkML needs every channel at every point, so a point that lacks an axis copies its neighbour's
 * value.
 */
function pointsText(stroke: readonly PenInput[], axes: readonly Axis[]): string {
  const latest = axes.map((axis) => stroke.find((input) => input[axis] !== undefined)![axis]!);
  return stroke.map((input) => {
    axes.forEach((axis, index) => latest[index] = input[axis] ?? latest[index]);
    const readings = latest.map((value, index) => axes[index] === "rotation" ? wrapDegrees(-value) : value);
    return [input.x, input.y, input.t, ...readings].map((value) => round(value, 6)).join(" ");
  }).join(", ");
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

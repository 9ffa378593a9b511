import { clamp, defineFormat, type RecordedStyle, toCss } from "nibhost/plugin";
import { colorOf, warnOfUnknownColors } from "./_color.ts";
import { JsonFields } from "./_dom.ts";
import { isRecord, parseJson } from "./_json.ts";
import { expected } from "./_lines.ts";
import { round } from "./_numbers.ts";
import { StrokePlayer, type StrokePoint } from "./_strokes.ts";

/**
 * How many times its `strokeWidth` Excalidraw draws a free stroke: at full pressure, at none, and at a usual speed where
 * it makes the pressure up.
 */
const WIDTHS = { full: 8.08, none: 2.63, simulated: 4.25 };

const THINNING = round(1 - WIDTHS.none / WIDTHS.full, 2);

/** The canvas has no edges. Ink that starts farther from the origin than this is moved to `MARGIN` from it. */
const MAX_OFFSET = 2000;
const MARGIN = 20;

/** The free strokes of an Excalidraw scene, from a saved file or from the text that copying puts on the clipboard. */
export default defineFormat({
  name: "excalidraw",
  help: "The free strokes of an Excalidraw file, or of what it copies",
  extensions: [".excalidraw"],
  sniff: ({ text }) =>
    !/"nibhost"\s*:\s*"trace"/.test(text) && /^\s*[[{]/.test(text) &&
    /"type"\s*:\s*"(excalidraw((-api)?\\?\/clipboard)?|freedraw)"/.test(text) && !/"excalidrawlib"/.test(text),

  read({ text }, context) {
    const root = parseJson(text, context);
    const elements = isRecord(root) ? root.elements : root;
    if (!Array.isArray(elements)) return context.fail(`expected a list of "elements"`);
    const player = new StrokePlayer();
    const others = new Map<string, number>();
    for (const [index, element] of elements.entries()) {
      const fail = (cause: string) => context.fail(`element ${index + 1}: ${cause}`);
      if (!isRecord(element) || typeof element.type !== "string") {
        return fail(expected(`an object with a "type"`, element));
      }
      if (element.isDeleted) continue;
      // Free strokes were "draw" elements until 2021.
      if (element.type === "freedraw" || element.type === "draw") player.play(strokeOf(new JsonFields(element, fail)));
      else others.set(element.type, (others.get(element.type) ?? 0) + 1);
    }
    const { inputs } = player;
    const list = [...others].slice(0, 12).map(([type, count]) => `${count} ${type.replace(/\W/g, "").slice(0, 20)}`)
      .join(", ");
    if (!inputs.length) context.fail(`it has no free strokes${list && ` (only ${list})`}; draw with the pencil tool`);
    if (list) context.warn(`left out the elements that are not free strokes: ${list}`);
    warnOfUnknownColors(elements.map(({ strokeColor }) => strokeColor), context.warn);

    const [dx, dy] = (["x", "y"] as const).map((axis) => {
      const edge = inputs.reduce((least, input) => Math.min(least, input[axis]), Infinity);
      return edge > MAX_OFFSET ? MARGIN - Math.floor(edge) : 0;
    });
    if (dx || dy) context.warn(`the ink lies far from the origin, so all of it is moved by (${dx}, ${dy}) pixels`);
    for (const input of inputs) [input.x, input.y] = [input.x + dx, input.y + dy];
    return context.toTrace(inputs, { fixed: { time: "ms" }, stated: { scale: 1, pressure: 1 } });
  },
});

function strokeOf(element: JsonFields): StrokePoint[] {
  const { points, pressures, simulatePressure, type } = element.values;
  const isPoint = (point: unknown) => Array.isArray(point) && Number.isFinite(point[0]) && Number.isFinite(point[1]);
  if (!Array.isArray(points) || !points.every(isPoint)) {
    return element.fail(expected(`"points" such as [[0, 0], [4, 2]]`, points));
  }
  const stroke: StrokePoint[] = placed(points, element);

  const readings = !simulatePressure && Array.isArray(pressures) ? pressures : [];
  if (!readings.every(Number.isFinite)) element.fail(expected(`numbers for "pressures"`, pressures));
  const hasPressure = readings.some((pressure) => pressure > 0);
  if (hasPressure) stroke.forEach((point, index) => point.pressure = readings[Math.min(index, readings.length - 1)]);
  // The lift is stored as a last point with no pressure. Here it is the stroke's `up`.
  const [before, last] = stroke.slice(-2);
  if (last?.pressure === 0 && Math.hypot(last.x - before.x, last.y - before.y) < 0.01) stroke.pop();

  const factor = type === "draw" ? 1 : WIDTHS[hasPressure ? "full" : readings.length ? "none" : "simulated"];
  if (stroke.length) stroke[0].style = { ...styleOf(element, factor), ...hasPressure && { thinning: THINNING } };
  return stroke;
}

/** An element's points on the canvas. They count from its `x` and `y`, and turn about the middle of their bounds. */
function placed(points: readonly number[][], element: JsonFields): { x: number; y: number }[] {
  const [left = 0, top = 0, angle = 0] = ["x", "y", "angle"].map((name) => element.number(name));
  if (!angle) return points.map(([x, y]) => ({ x: left + x, y: top + y }));
  const [middleX, middleY] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return (values.reduce((a, b) => Math.min(a, b), Infinity) + values.reduce((a, b) => Math.max(a, b), -Infinity)) / 2;
  });
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(([x, y]) => ({
    x: left + middleX + (x - middleX) * cos - (y - middleY) * sin,
    y: top + middleY + (x - middleX) * sin + (y - middleY) * cos,
  }));
}

function styleOf(element: JsonFields, widthFactor: number): RecordedStyle {
  const style: RecordedStyle = {};
  const { strokeColor } = element.values;
  const color = colorOf(strokeColor);
  const opacity = clamp((element.number("opacity") ?? 100) / 100);
  if (color) style.color = opacity < 1 ? toCss({ ...color, a: color.a * opacity }) : strokeColor as string;
  const width = widthFactor * (element.number("strokeWidth") ?? 1);
  if (width > 0 && width < Infinity) style.width = width;
  return style;
}

import { defineFormat, type RecordedStyle } from "nibhost/plugin";
import { colorOf, warnOfUnknownColors } from "./_color.ts";
import { JsonFields } from "./_dom.ts";
import { isRecord, parseJson } from "./_json.ts";
import { expected } from "./_lines.ts";
import { StrokePlayer, type StrokePoint } from "./_strokes.ts";

/** The library's defaults. Before version 4, its data does not hold these options. */
const DEFAULTS = { minWidth: 0.5, maxWidth: 2.5, velocityFilterWeight: 0.7 };

/**
 * What `toData()` of the signature_pad library gives, as JSON: a list of strokes. In version 2 a stroke is a list of
 * points that each have a `color`. From version 3 it is an object with `points`, and from version 4 with the pen's options.
 */
export default defineFormat({
  name: "signature-pad",
  help: "What toData() of the signature_pad library gives",
  extensions: [],
  sniff: ({ text }) =>
    /^\s*\[\s*(\[\s*\{|\{[^[]*"points"\s*:\s*\[)/.test(text) &&
    ["x", "y", "time"].every((name) => new RegExp(`"${name}"\\s*:`).test(text)) &&
    !/"type"\s*:\s*"pointer/.test(text),

  read({ text }, context) {
    const groups = parseJson(text, context);
    if (!Array.isArray(groups)) return context.fail("expected the list of strokes that toData() gives");
    const player = new StrokePlayer();
    for (const [index, group] of groups.entries()) {
      const fail = (cause: string) => context.fail(`stroke ${index + 1}: ${cause}`);
      const list: unknown = Array.isArray(group) ? group : group?.points;
      if (!Array.isArray(list)) return fail(expected(`a list of "points"`, group));
      const points = list.map((point) => pointOf(point, fail));
      if (!points.length) continue;

      // A mouse or a finger leaves the pressure at 0, which does not mean a light touch.
      const hasPressure = points.some(({ pressure }) => pressure);
      const options = new JsonFields(Array.isArray(group) ? list[0] : group, fail);
      const end = options.values.compositeOperation === "destination-out" ? { end: "eraser" } as const : {};
      const style = styleOf(options, points);
      player.play(
        points.map(({ pressure = 0, ...point }) => ({ ...point, ...hasPressure && { pressure }, ...end, style })),
      );
    }
    if (!player.inputs.length) context.fail("it has no strokes; the pad was empty when it was saved");
    warnOfUnknownColors(groups.map((group) => group.penColor ?? (group[0] ?? group).color), context.warn);
    return context.toTrace(player.inputs, { stated: { time: "ms", scale: 1, pressure: 1 } });
  },
});

function pointOf(point: unknown, fail: (cause: string) => never): StrokePoint {
  const fields = new JsonFields(isRecord(point) ? point : {}, fail);
  const [x, y, t, pressure] = ["x", "y", "time", "pressure"].map((name) => fields.number(name));
  return x === undefined || y === undefined ? fail(expected(`a point with "x" and "y"`, point)) : { x, y, t, pressure };
}

/** The library's line follows the pen's speed and not its pressure, so the style is an even line of its mean width. */
function styleOf(options: JsonFields, points: readonly StrokePoint[]): RecordedStyle {
  const width = 2 * meanRadius(options, points);
  const color = options.values.penColor ?? options.values.color ?? "black";
  return {
    ...colorOf(color) && { color: color as string },
    ...width > 0 && width < Infinity && { width, thinning: 0 },
  };
}

/** Half the width that the library draws a stroke with, on average along its length. Its "widths" are radii. */
function meanRadius(options: JsonFields, points: readonly StrokePoint[]): number {
  const [min, max, weight] = Object.entries(DEFAULTS).map(([name, usual]) => options.number(name) ?? usual);
  let speed = 0, length = 0, sum = 0;
  for (let index = 1; index < points.length; index++) {
    const [from, to] = [points[index - 1], points[index]];
    const step = Math.hypot(to.x - from.x, to.y - from.y);
    speed = weight * (to.t! > from.t! ? step / (to.t! - from.t!) : 0) + (1 - weight) * speed;
    length += step;
    sum += step * Math.max(max / (speed + 1), min);
  }
  return points.length > 2 && length ? sum / length : options.number("dotSize") || (min + max) / 2;
}

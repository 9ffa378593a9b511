// Writes a plot as G-code, in absolute millimetres.
import type { Position } from "../../geometry/position.ts";
import type { Metadata } from "../metadata.ts";
import { round } from "../vector/paths.ts";
import type { MachineAxes } from "./machine.ts";
import type { PlotOptions } from "./options.ts";
import { DEFAULT_FEED, type Plot, vertices } from "./plan.ts";

/** Text is wrapped after this many characters, since LinuxCNC refuses a line of over 255. */
const MAX_COMMENT_LENGTH = 200;

/** The lines of a G-code file. */
export function* gcodeLines(
  plot: Plot,
  axes: MachineAxes,
  options: PlotOptions,
  metadata: Metadata,
): Generator<string> {
  const { penUp = "G0 Z5", penDown = "G0 Z0", penChange = "M0", feed = DEFAULT_FEED } = options;
  const write = (point: Position) => {
    const { x, y } = axes.place(point);
    return `X${round(x, 3)} Y${round(y, 3)}`;
  };
  const [up, down] = [penUp, penDown].map(commandLines);
  for (const [name, value] of Object.entries(metadata)) yield* comment(`${name}: ${value}`);
  yield* comment(`Time: about ${plot.duration}`);
  yield* ["G21", "G90", ...up];
  for (const { number, color, lines } of plot.pens) {
    yield* comment(`Pen ${number}: ${color}`);
    yield* commandLines(penChange.replaceAll("{pen}", String(number)));
    for (const line of lines) {
      const [start, ...rest] = vertices(line, write);
      yield* [`G0 ${start}`, ...down];
      // The feed is set for each line, because a pen's command may have set another.
      for (const [i, vertex] of rest.entries()) yield i ? `G1 ${vertex}` : `G1 ${vertex} F${round(feed)}`;
      yield* up;
    }
    yield "G0 X0 Y0";
  }
  yield "M2";
}

function commandLines(command: string): string[] {
  return command.split(/[\r\n]+/).filter((line) => line.trim());
}

/**
 * Text as comment lines. A line break would start a command, and GRBL acts on `!`, `?`, `~` and every byte outside ASCII
 * at once, even in a comment. So those are written as escapes, as in JSON.
 */
function* comment(text: string): Generator<string> {
  const escape = (char: string) =>
    char === "\n" ? "\\n" : char === "\\" ? "\\\\" : `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const escaped = text.replace(/[^ -}]|[!?\\]/g, escape);
  for (let at = 0; at < escaped.length; at += MAX_COMMENT_LENGTH) {
    yield `; ${escaped.slice(at, at + MAX_COMMENT_LENGTH)}`;
  }
}

// Works out a plot: which pen draws which lines, and in what order.
import { lengthOf, type Polyline } from "../../geometry/polyline.ts";
import type { Position } from "../../geometry/position.ts";
import type { Artwork, Notice } from "../artwork.ts";
import { MILLIMETRES } from "../svg_document.ts";
import { describeDuration, estimateSeconds } from "./duration.ts";
import { linesByColor } from "./lines.ts";
import { penColor, type PlotOptions } from "./options.ts";
import { Pacer } from "./pacer.ts";
import { route, travel } from "./route.ts";

/** One pen's share of a plot. */
export interface Pen {
  /** From 1. */
  readonly number: number;
  /** A hex code. */
  readonly color: string;
  /** In canvas pixels, in the order of drawing. */
  readonly lines: readonly Polyline[];
}

/** A plot, ready to be written in any format. */
export interface Plot {
  /** The pens that have something to draw, by rising number. */
  readonly pens: readonly Pen[];
  /** About how long it takes, in words. */
  readonly duration: string;
}

/** Millimetres a minute. */
export const DEFAULT_FEED = 3000;
const MAX_NAMED_COLORS = 8;

/**
 * Plans a plot, and gives notice of its length and time.
 *
 * @param home Where each pen starts, in canvas pixels.
 */
export async function planPlot(artwork: Artwork, options: PlotOptions, home: Position, notice: Notice): Promise<Plot> {
  const pacer = new Pacer();
  const drawn = await linesByColor(artwork, notice, pacer);
  const listed = options.pens?.map(penColor) ?? [];
  const others = [...drawn.keys()].filter((color) => !listed.includes(color));
  if (listed.length && others.length) notice(describeUnlisted(others, listed.length + 1));

  const pens: Pen[] = [];
  let [length, before, after, seconds] = [0, 0, 0, 0];
  for (const [index, color] of [...listed, ...others].entries()) {
    const given = drawn.get(color);
    if (!given) continue;
    const lines = await route(given, home, pacer);
    pens.push({ number: index + 1, color, lines });
    length += lines.reduce((sum, line) => sum + lengthOf(line), 0);
    before += travel(given, home);
    after += travel(lines, home);
    seconds += estimateSeconds(lines, home, options.feed ?? DEFAULT_FEED);
  }
  const metres = (pixels: number) => `${(pixels * MILLIMETRES / 1000).toFixed(2)} m`;
  const duration = describeDuration(seconds);
  notice(
    `the plot takes ${pens.length} ${pens.length === 1 ? "pen" : "pens"}, and ${metres(after)} of travel between ` +
      `lines (${metres(before)} in the order drawn); it draws ${metres(length)} in about ${duration}`,
  );
  return { pens, duration };
}

/** A line's points as a file holds them. One that would repeat the point before it is left out, so a dot has just one. */
export function vertices(line: Polyline, write: (point: Position) => string): string[] {
  return line.map(write).filter((vertex, i, all) => i === 0 || vertex !== all[i - 1]);
}

function describeUnlisted(colors: readonly string[], firstNumber: number): string {
  const named = colors.slice(0, MAX_NAMED_COLORS).map((color, i) => `${color} is pen ${firstNumber + i}`);
  const rest = colors.length > named.length ? `, and there are ${colors.length - named.length} more` : "";
  return `some colours are not among the pens that were given, so ${named.join(", ")}${rest}`;
}

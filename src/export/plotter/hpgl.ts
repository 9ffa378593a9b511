// Writes a plot as HPGL. The language has no comments, and a plotter would run the letters of a title as commands, so
// the file holds no text.
import type { Position } from "../../geometry/position.ts";
import { round } from "../vector/paths.ts";
import type { MachineAxes } from "./machine.ts";
import type { PlotOptions } from "./options.ts";
import { type Plot, vertices } from "./plan.ts";

const UNITS_PER_MILLIMETRE = 40;
/** A long line is written as several commands, to fit the small buffers of old plotters. */
const MAX_VERTICES_PER_COMMAND = 16;

/** The lines of an HPGL file. */
export function* hpglLines({ pens }: Plot, axes: MachineAxes, { feed }: PlotOptions): Generator<string> {
  const write = (point: Position) => {
    const { x, y } = axes.place(point);
    return `${round(x * UNITS_PER_MILLIMETRE, 0)},${round(y * UNITS_PER_MILLIMETRE, 0)}`;
  };
  yield "IN;PA;";
  // HPGL's speed is in centimetres a second.
  if (feed !== undefined) yield `VS${round(feed / 600, 3)};`;
  for (const { number, lines } of pens) {
    yield `SP${number};`;
    for (const line of lines) {
      const [start, ...rest] = vertices(line, write);
      yield `PU${start};`;
      if (!rest.length) yield "PD;";
      for (let at = 0; at < rest.length; at += MAX_VERTICES_PER_COMMAND) {
        yield `PD${rest.slice(at, at + MAX_VERTICES_PER_COMMAND).join(",")};`;
      }
    }
    yield "PU;";
  }
  yield "SP0;";
}

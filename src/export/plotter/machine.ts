// Converts canvas pixels to a machine's own coordinates.
import type { Position } from "../../geometry/position.ts";
import { MILLIMETRES } from "../svg_document.ts";
import { ORIGINS, type PlotOptions } from "./options.ts";

/** Where a page lies on a machine. */
export class MachineAxes {
  /** The machine's 0,0, in canvas pixels. */
  readonly home: Position;
  /** The machine's Y, in millimetres, for each canvas pixel down the page. */
  readonly #yScale: number;

  constructor({ width, height }: { width: number; height: number }, { origin = "lower-left", flipY }: PlotOptions) {
    this.#yScale = flipY ? MILLIMETRES : -MILLIMETRES;
    this.home = typeof origin === "string"
      ? { x: ORIGINS[origin][0] * width, y: ORIGINS[origin][1] * height }
      : { x: -origin[0] / MILLIMETRES, y: height - origin[1] / this.#yScale };
  }

  /** A position on the canvas, in the machine's millimetres. */
  place({ x, y }: Position): Position {
    return { x: (x - this.home.x) * MILLIMETRES, y: (y - this.home.y) * this.#yScale };
  }
}

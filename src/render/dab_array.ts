// The layout of the numbers that `out.dabs` takes.
import { toColor } from "./color.ts";
import { RenderError } from "./errors.ts";
import { checkNumbers, MAX_COORDINATE } from "./mark_checks.ts";
import type { Dab, DabsStyle } from "./marks.ts";

/** The numbers that `out.dabs` takes for each dab, in their order. `r`, `g`, `b` and `a` are its colour, from 0 to 1. */
export const DAB_FIELDS = ["x", "y", "radius", "hardness", "alpha", "r", "g", "b", "a", "aspect", "angle"] as const;

/** How many numbers `out.dabs` takes for each dab. */
export const DAB_STRIDE = 11;

/** Checks all of an array of dabs, and then visits each. Every visit is given the same object, with new values. */
export function forEachDab(data: Float32Array, style: DabsStyle, visit: (dab: Dab) => void): void {
  checkDabs(data);
  const { alpha = 1, mode, levels, grain, falloff, tip, mask } = style;
  checkNumbers("style of dabs", { alpha });
  const own = { r: 0.5, g: 0.5, b: 0.5, a: 0.5 };
  const color = style.color === undefined ? own : toColor(style.color);
  const dab: Dab = { x: 0.5, y: 0.5, radius: 0.5, hardness: 0.5, alpha: 0.5, aspect: 0.5, angle: 0.5, color };
  for (const [name, value] of Object.entries({ mode, levels, grain, falloff, tip, mask })) {
    if (value !== undefined) Object.assign(dab, { [name]: value });
  }
  for (let at = 0; at < data.length; at += DAB_STRIDE) {
    dab.x = data[at];
    dab.y = data[at + 1];
    dab.radius = data[at + 2];
    dab.hardness = data[at + 3];
    dab.alpha = data[at + 4] * alpha;
    own.r = data[at + 5];
    own.g = data[at + 6];
    own.b = data[at + 7];
    own.a = data[at + 8];
    dab.aspect = data[at + 9];
    dab.angle = data[at + 10];
    visit(dab);
  }
}

function checkDabs(data: Float32Array): void {
  // The tag also recognizes an array from another realm, such as a test runner's.
  if (data?.[Symbol.toStringTag] !== "Float32Array") {
    throw new RenderError("dabs takes a Float32Array; make one with Float32Array.from(numbers)");
  }
  if (data.length % DAB_STRIDE !== 0) {
    throw new RenderError(
      `dabs was given ${data.length} numbers; it takes ${DAB_STRIDE} for each dab: ${DAB_FIELDS.join(", ")}`,
    );
  }
  for (let at = 0; at < data.length; at++) {
    if (Math.abs(data[at]) <= MAX_COORDINATE) continue;
    checkNumbers(`dab (index ${Math.floor(at / DAB_STRIDE)} of the array)`, {
      [DAB_FIELDS[at % DAB_STRIDE]]: data[at],
    });
  }
}

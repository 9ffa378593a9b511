// Works out the numbers that the back ends paint tips, segments and quads from; layout.ts lists them. Sizes are output pixels.
import type { Position } from "../geometry/position.ts";
import { QuickAngle } from "./quick_math.ts";
import type { Level } from "./tiles/textures.ts";

/** A shape's bounding box, as the last of these functions left it. One array serves all, which saves an allocation. */
export const box: Float64Array = new Float64Array(4);

/** Sets `box`. */
export function setBox(left: number, top: number, right: number, bottom: number): void {
  box[0] = left;
  box[1] = top;
  box[2] = right;
  box[3] = bottom;
}

/** The dab that is being stamped. Its numbers are fields, since V8 allocates for each that is passed to a function. */
export class Ellipse extends QuickAngle {
  x = NaN;
  y = NaN;
  /** Its half-axes. */
  long = NaN;
  short = NaN;
}

/** Writes a textured dab, all but the texture's address. */
export function writeTip(out: Float32Array, at: number, ellipse: Ellipse, tip: Level): void {
  const { x, y, long, short, cos, sin } = ellipse.turn();
  const u = tip.width / (2 * long);
  const v = tip.height / (2 * short);
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = cos * u;
  out[at + 3] = sin * u;
  out[at + 4] = -sin * v;
  out[at + 5] = cos * v;
  // Sampling blurs the edge outward.
  const along = long + tip.fadeX / u;
  const across = short + tip.fadeY / v;
  const dx = Math.abs(cos) * along + Math.abs(sin) * across;
  const dy = Math.abs(sin) * along + Math.abs(cos) * across;
  setBox(x - dx, y - dy, x + dx, y + dy);
}

/** One end of a segment. */
export class Circle {
  x = NaN;
  y = NaN;
  r = NaN;
}

/** Writes the hull of two circles. */
export function writeSegment(out: Float32Array, at: number, from: Circle, to: Circle): void {
  const dx = to.x - from.x, dy = to.y - from.y;
  let length = Math.sqrt(dx * dx + dy * dy);
  if (Math.abs(from.r - to.r) >= length * 0.9999) {
    // One circle holds the other.
    from = to = from.r > to.r ? from : to;
    length = 0;
  }
  const taper = length && (from.r - to.r) / length;
  out[at] = from.x;
  out[at + 1] = from.y;
  out[at + 2] = length ? dx / length : 1;
  out[at + 3] = length ? dy / length : 0;
  out[at + 4] = length;
  out[at + 5] = from.r;
  out[at + 6] = taper;
  out[at + 7] = taper / Math.sqrt(1 - taper * taper);
  box[0] = Math.min(from.x - from.r, to.x - to.r);
  box[1] = Math.min(from.y - from.r, to.y - to.r);
  box[2] = Math.max(from.x + from.r, to.x + to.r);
  box[3] = Math.max(from.y + from.r, to.y + to.r);
}

/** Cuts off what lies far outside the picture, where the back ends' 32-bit numbers would blur the rest. */
export function trimSegment(from: Circle, to: Circle, width: number, height: number): void {
  const margin = Math.max(from.r, to.r) * 2 + 4096;
  for (const [end, other] of [[from, to], [to, from]]) {
    for (const [axis, size] of [["x", width], ["y", height]] as const) {
      const edge = Math.min(Math.max(end[axis], -margin), size + margin);
      const share = (edge - end[axis]) / (other[axis] - end[axis]);
      if (!(share > 0 && share <= 1)) continue;
      end.x += (other.x - end.x) * share;
      end.y += (other.y - end.y) * share;
      end.r += (other.r - end.r) * share;
    }
  }
}

/** Writes four corners, which are in canvas pixels. */
export function writeQuad(out: Float32Array, at: number, corners: readonly Position[], scale: number): void {
  box[0] = box[1] = Infinity;
  box[2] = box[3] = -Infinity;
  for (let i = 0; i < 4; i++) {
    const x = corners[i].x * scale, y = corners[i].y * scale;
    out[at + 2 * i] = x;
    out[at + 2 * i + 1] = y;
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
}

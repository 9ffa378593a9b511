// Works out the numbers that the back ends paint each shape from; layout.ts lists them. Sizes are output pixels.
import { SHAPE_CONE, SHAPE_CRISP_ELLIPSE, SHAPE_DAB, SHAPE_TINY } from "./layout.ts";
import { QuickAngle } from "./quick_math.ts";
import type { Level } from "./tiles/textures.ts";

/** MyPaint antialiases only the dabs whose radius is under this. */
const TINY = 3;
/** Steep enough to look like a hard edge, and still safe for the kernel to turn into whole numbers. */
const STEEPEST_RIM = 4000;
/** Below this the falloff's formula paints next to nothing, which is never what a hardness of 0 is meant to say. */
const MIN_HARDNESS = 0.05;

/** A shape's bounding box, as the last of these functions left it. One array serves all, which saves an allocation. */
export const box: Float64Array = new Float64Array(4);

/** Sets `box`. */
export function setBox(left: number, top: number, right: number, bottom: number): void {
  box[0] = left;
  box[1] = top;
  box[2] = right;
  box[3] = bottom;
}

/** The dab that is being packed. Its numbers are fields, since V8 allocates for each number that is passed to a function it has not inlined. */
export class Ellipse extends QuickAngle {
  x = NaN;
  y = NaN;
  /** Its half-axes. */
  long = NaN;
  short = NaN;
  hardness = NaN;
  /** The q past which nothing is covered. */
  reach = NaN;
}

/** The q at which a rim of this slope falls to nothing: past 1 if it was flattened. */
function reachOf(hardness: number, slope: number): number {
  return (1 + hardness + hardness / slope) / 2;
}

/** Writes an ellipse with half-axes of a pixel or more, and gives its kind of shape. */
export function writeEllipse(out: Float32Array, at: number, ellipse: Ellipse, cone: boolean): number {
  const { long, short } = ellipse;
  const h = Math.max(ellipse.hardness, MIN_HARDNESS);
  let shape = cone ? SHAPE_CONE : SHAPE_DAB;
  let slope = h < 0.99999 ? h / (1 - h) : 1e5;
  ellipse.reach = 1;
  // The rim must take a pixel to fall. Flattening it about its middle keeps the dab's area.
  const steepest = Math.max(short / 2, 1.5 - h);
  if (!cone && slope > steepest) {
    if (long === short) slope = steepest;
    else shape = SHAPE_CRISP_ELLIPSE;
    ellipse.reach = long === short ? reachOf(h, slope) : (1 + 1 / short) ** 2;
  }
  out[at + 5] = (1 - h) / h;
  out[at + 6] = (h + (1 + h) * slope) / 2;
  out[at + 7] = slope;
  writeOutline(out, at, ellipse);
  return shape;
}

/** Writes an ellipse of any size as libmypaint paints it, and gives its kind of shape. */
export function writeMyPaintEllipse(out: Float32Array, at: number, ellipse: Ellipse): number {
  const { x, y, long, short } = ellipse;
  const h = Math.max(ellipse.hardness, 1e-3);
  const slope = Math.min(h / (1 - h), STEEPEST_RIM);
  out[at + 5] = (1 - h) / h;
  out[at + 6] = (h + (1 + h) * slope) / 2;
  out[at + 7] = slope;
  if (long >= TINY) {
    ellipse.reach = reachOf(h, slope);
    writeOutline(out, at, ellipse);
    return SHAPE_DAB;
  }
  ellipse.turn();
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = ellipse.cos;
  out[at + 3] = ellipse.sin;
  out[at + 4] = 1 / (long * long);
  out[at + 8] = long * long / (short * short);
  box[0] = x - long;
  box[1] = y - long;
  box[2] = x + long;
  box[3] = y + long;
  return SHAPE_TINY;
}

function writeOutline(out: Float32Array, at: number, ellipse: Ellipse): void {
  const { x, y, long, short, reach } = ellipse;
  let a = 1 / (long * long);
  let c = a;
  let shear = 0;
  let halfWidth = long;
  let halfHeight = long;
  if (long !== short) {
    const { cos, sin } = ellipse.turn();
    halfWidth = Math.sqrt(long * long * cos * cos + short * short * sin * sin);
    halfHeight = Math.sqrt(long * long * sin * sin + short * short * cos * cos);
    a *= halfHeight * halfHeight / (short * short);
    c = 1 / (halfHeight * halfHeight);
    shear = cos * sin * (long * long - short * short) * c;
  }
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = a;
  out[at + 3] = shear;
  out[at + 4] = c;
  out[at + 8] = reach;

  // Coverage is taken at pixels' centres, so the box may stop half a pixel short of where it ends.
  const dx = halfWidth * Math.sqrt(reach) - 0.5;
  const dy = halfHeight * Math.sqrt(reach) - 0.5;
  box[0] = x - dx;
  box[1] = y - dy;
  box[2] = x + dx;
  box[3] = y + dy;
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
export interface Circle {
  x: number;
  y: number;
  r: number;
}

/** Writes the hull of two circles. */
export function writeSegment(out: Float32Array, at: number, from: Circle, to: Circle): void {
  let length = Math.sqrt((to.x - from.x) ** 2 + (to.y - from.y) ** 2);
  if (Math.abs(from.r - to.r) >= length * 0.9999) {
    // One circle holds the other.
    from = to = from.r > to.r ? from : to;
    length = 0;
  }
  const taper = length && (from.r - to.r) / length;
  out[at] = from.x;
  out[at + 1] = from.y;
  out[at + 2] = length ? (to.x - from.x) / length : 1;
  out[at + 3] = length ? (to.y - from.y) / length : 0;
  out[at + 4] = length;
  out[at + 5] = from.r;
  out[at + 6] = taper;
  out[at + 7] = taper / Math.sqrt(1 - taper * taper);
  setBox(
    Math.min(from.x - from.r, to.x - to.r),
    Math.min(from.y - from.r, to.y - to.r),
    Math.max(from.x + from.r, to.x + to.r),
    Math.max(from.y + from.r, to.y + to.r),
  );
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

/** Writes four corners, given as x, y, x, y and so on. */
export function writeQuad(out: Float32Array, at: number, corners: readonly number[]): void {
  out.set(corners, at);
  const [x0, y0, x1, y1, x2, y2, x3, y3] = corners;
  setBox(Math.min(x0, x1, x2, x3), Math.min(y0, y1, y2, y3), Math.max(x0, x1, x2, x3), Math.max(y0, y1, y2, y3));
}

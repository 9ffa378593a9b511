// Works out the numbers that the back ends paint a dab's ellipse from; layout.ts lists them.
import {
  BINS_BOTTOM, BINS_RIGHT, BINS_START, BOUNDS_BIAS, FALLOFF_CONE, FALLOFF_MYPAINT, FLAG_FLOOR, FLAG_WASH, MARK_BOUNDS,
  MARK_SHAPE, MARK_TAG, MARK_WEIGHT, SHAPE_CONE, SHAPE_CRISP_ELLIPSE, SHAPE_DAB, SHAPE_TINY,
} from "../../layout";
import { address, atLeast, atMost, float, int, setFloat, setInt } from "./simd";

/** MyPaint antialiases only the dabs whose radius is under this. */
const TINY: f64 = 3;
/** Steep enough to look like a hard edge, and still safe for the kernel to turn into whole numbers. */
const STEEPEST_RIM: f64 = 4000;
/** Below this the falloff's formula paints next to nothing, which is never what a hardness of 0 is meant to say. */
const MIN_HARDNESS: f64 = 0.05;
/** Only under this opacity does MyPaint's rounding down add up to something that shows. */
const FAINT: f32 = 1.0 / 16;
const MAX_RADIUS: f64 = 1e9;

/** As of the last `turnTo`. */
let cos: f64 = 1, sin: f64 = 0, turnedTo: f64 = 0;

/**
 * Gives a mark that has its style the shape of a dab, in output pixels. Returns false if that is off the picture.
 *
 * @param along The half-axis in the direction of `angle`.
 */
export function packEllipse(
  bins: i32, mark: i32, x: f64, y: f64, along: f64, across: f64, hardness: f64, angle: f64, falloff: i32,
): bool {
  const at = address(mark), shape = at + address(MARK_SHAPE), exact = falloff == FALLOFF_MYPAINT;
  const least: f64 = exact ? 1e-3 : 1, turned = across > along;
  const long = atMost(atLeast(turned ? across : along, least), MAX_RADIUS);
  const short = atMost(atLeast(turned ? along : across, least), MAX_RADIUS);
  const h = atLeast(atMost(hardness, 1), exact ? 1e-3 : MIN_HARDNESS);
  let tag = int(at, MARK_TAG), kind = SHAPE_DAB, slope = h / (1 - h), reach: f64 = 1;
  if (exact) {
    if (float(at, MARK_WEIGHT) < FAINT && !(tag & FLAG_WASH)) tag |= FLAG_FLOOR;
    slope = atMost(slope, STEEPEST_RIM);
    if (long < TINY) kind = SHAPE_TINY;
    else reach = reachOf(h, slope);
  } else {
    // A dab thinner than the pixel grid can sample is widened, and made as much fainter.
    if (along < 1 || across < 1) setFloat(at, MARK_WEIGHT, atMost(along, 1) * atMost(across, 1) * float(at, MARK_WEIGHT));
    if (!(h < 0.99999)) slope = 1e5;
    // The rim must take a pixel to fall. Flattening it about its middle keeps the dab's area.
    const steepest = atLeast(short / 2, 1.5 - h);
    if (falloff == FALLOFF_CONE) {
      kind = SHAPE_CONE;
    } else if (slope > steepest && long == short) {
      reach = reachOf(h, slope = steepest);
    } else if (slope > steepest) {
      kind = SHAPE_CRISP_ELLIPSE;
      reach = (1 + 1 / short) * (1 + 1 / short);
    }
  }
  setInt(at, MARK_TAG, tag | kind);
  setFloat(shape, 0, x);
  setFloat(shape, 1, y);
  setFloat(shape, 5, (1 - h) / h);
  setFloat(shape, 6, (h + (1 + h) * slope) / 2);
  setFloat(shape, 7, slope);
  if (kind == SHAPE_TINY || long != short) turnTo(turned ? angle + 90 : angle);

  let a = 1 / (long * long), dx = long, dy = long;
  if (kind == SHAPE_TINY) {
    setFloat(shape, 2, cos);
    setFloat(shape, 3, sin);
    setFloat(shape, 4, a);
    setFloat(shape, 8, long == short ? 1 : long * long / (short * short));
  } else {
    let c = a, shear: f64 = 0;
    if (long != short) {
      dx = sqrt(long * long * cos * cos + short * short * sin * sin);
      dy = sqrt(long * long * sin * sin + short * short * cos * cos);
      a *= dy * dy / (short * short);
      c = 1 / (dy * dy);
      shear = cos * sin * (long * long - short * short) * c;
    }
    setFloat(shape, 2, a);
    setFloat(shape, 3, shear);
    setFloat(shape, 4, c);
    setFloat(shape, 8, reach);
    // Coverage is taken at pixels' centres, so the box may stop half a pixel short of where it ends.
    dx = dx * sqrt(reach) - 0.5;
    dy = dy * sqrt(reach) - 0.5;
  }
  return inline.always(setBounds(bins, mark, x - dx, y - dy, x + dx, y + dy));
}

/** Sets a mark's bounds to the pixels of the picture that a box reaches, and says whether there are any. */
export function setBounds(bins: i32, mark: i32, left: f64, top: f64, right: f64, bottom: f64): bool {
  const start: f64 = int(address(bins), BINS_START), bounds = address(mark + MARK_BOUNDS);
  const endX: f64 = int(address(bins), BINS_RIGHT), endY: f64 = int(address(bins), BINS_BOTTOM);
  if (!(left < endX && top < endY && right > start && bottom > start)) return false;
  store<u16>(bounds, i32(floor(atLeast(left, start))) + BOUNDS_BIAS);
  store<u16>(bounds, i32(floor(atLeast(top, start))) + BOUNDS_BIAS, 2);
  store<u16>(bounds, i32(ceil(atMost(right, endX))) + BOUNDS_BIAS, 4);
  store<u16>(bounds, i32(ceil(atMost(bottom, endY))) + BOUNDS_BIAS, 6);
  return true;
}

/** The q at which a rim of this slope falls to nothing: past 1 if it was flattened. */
@inline function reachOf(hardness: f64, slope: f64): f64 {
  return (1 + hardness + hardness / slope) / 2;
}

/** Sets `cos` and `sin`, from the nearest right angle and the series for the rest. */
@inline function turnTo(degrees: f64): void {
  if (degrees == turnedTo) return;
  const quarters = floor((turnedTo = degrees) / 90 + 0.5), r = (degrees - quarters * 90) * (Math.PI / 180), q = r * r;
  const s = r * (1 + q * (-1.0 / 6 + q * (1.0 / 120 + q * (-1.0 / 5040 + q * (1.0 / 362880 - q * (1.0 / 39916800))))));
  const c = 1 + q * (-0.5 + q * (1.0 / 24 + q * (-1.0 / 720 + q * (1.0 / 40320 - q * (1.0 / 3628800)))));
  const quarter = i32(quarters);
  cos = quarter & 1 ? -s : c;
  sin = quarter & 1 ? c : s;
  if (quarter & 2) {
    cos = -cos;
    sin = -sin;
  }
}

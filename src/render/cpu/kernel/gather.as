// Some modes are costly, and a narrow mark covers few of the four pixels that are blended together. So the pixels that it
// does cover are gathered, and blended four at a time wherever they lie.
import { FLAG_FLOOR, MARK_CEILING, MARK_COLOR, MARK_SHAPE, MARK_TAG, MARK_WEIGHT, MODE_PIGMENT, ONE } from "../../layout";
import { blend4 } from "./blend";
import { prepareOnePigment } from "./pigment";
import { address, all, centres, CHANNEL, float, int, least, most, mul, rest, ROW, RUN, sub, unit } from "./simd";
import { gathered, left, setStyle, top } from "./state";
import { tinyCore, tinyQ } from "./tiny";

/** At `gathered` are the addresses of some pixels, then their weights, then a spare run. */
const MAX_GATHERED = 252;
const GATHERED_WEIGHTS: usize = 1024;
const GATHERED_SPARE: usize = 2048;

let gatheredCount = 0;

/** Gathers those of four pixels that have any weight. */
@inline export function gatherPixels(at: usize, weight: v128): void {
  v128.store(gathered + GATHERED_SPARE, weight);
  for (let lanes = i32x4.bitmask(f32x4.ge(weight, all(1.0 / 32768))); lanes; lanes &= lanes - 1) {
    gather(at + usize(ctz(lanes)) * 2, ctz(lanes));
  }
}

/** Blends the gathered pixels, if it is the `last` row or if there may be no room for another row. */
export function mixGathered(mode: i32, r: v128, g: v128, b: v128, last: bool): void {
  if (!gatheredCount || (!last && gatheredCount < MAX_GATHERED - 64)) return;
  // The last four are filled up with pixels of no weight, in a spare run.
  const run = gathered + GATHERED_SPARE;
  v128.store(gathered + usize(gatheredCount) * 4, i32x4.splat(i32(run + 8)));
  v128.store(gathered + usize(gatheredCount) * 4, all(0), GATHERED_WEIGHTS);
  for (let item = gathered, end = gathered + usize(gatheredCount) * 4; item < end; item += 16) {
    const p0 = load<usize>(item), p1 = load<usize>(item, 4), p2 = load<usize>(item, 8), p3 = load<usize>(item, 12);
    for (let channel: usize = 0; channel < RUN; channel += CHANNEL) {
      let four = v128.load16_lane(p1 + channel, v128.load16_splat(p0 + channel), 1);
      four = v128.load16_lane(p3 + channel, v128.load16_lane(p2 + channel, four, 2), 3);
      v128.store64_lane(run + channel, four, 0);
    }
    blend4(run, mode, r, g, b, v128.load(item, GATHERED_WEIGHTS));
    for (let channel: usize = 0; channel < RUN; channel += CHANNEL) {
      const four = v128.load64_zero(run + channel);
      v128.store16_lane(p0 + channel, four, 0);
      v128.store16_lane(p1 + channel, four, 1);
      v128.store16_lane(p2 + channel, four, 2);
      v128.store16_lane(p3 + channel, four, 3);
    }
  }
  gatheredCount = 0;
}

/** Paints a plain tiny dab in any mode. */
export function blendTinyDab(tile: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const tag = int(mark, MARK_TAG), mode = (tag >> 8) & 255;
  const shape = mark + address(MARK_SHAPE), color = mark + address(MARK_COLOR);
  const cos = float(shape, 2), sin = float(shape, 3), inverse = float(shape, 4), squash = float(shape, 8);
  const core = tinyCore(inverse, squash), slope1 = float(shape, 5);
  for (let x = x0; x < x1; x += 4) {
    const dx = sub(all(float(shape, 0) - left), centres(x)), inside = (1 << min(x1 - x, 4)) - 1;
    for (let y = y0; y < y1; y++) {
      const q = tinyQ(dx, float(shape, 1) - top - f32(y) - 0.5, cos, sin, inverse, squash, core);
      const first = rest(mul(q, all(slope1))), second = sub(all(float(shape, 6)), mul(q, all(float(shape, 7))));
      const weight = mul(unit(slope1 <= 1 ? least(first, second) : most(first, second)), all(float(mark, MARK_WEIGHT)));
      v128.store(gathered + GATHERED_SPARE, weight);
      for (let lanes = i32x4.bitmask(f32x4.ge(weight, all(1.0 / 32768))) & inside; lanes; lanes &= lanes - 1) {
        const lane = ctz(lanes), column = usize(x + lane);
        gather(tile + usize(y) * ROW + (column >> 3) * RUN + (column & 7) * 2, lane);
      }
    }
  }
  if (!gatheredCount) return;
  const r = all(f32(load<i16>(color)) / f32(ONE)), g = all(f32(load<i16>(color, 2)) / f32(ONE));
  const b = all(f32(load<i16>(color, 4)) / f32(ONE));
  setStyle(float(mark, MARK_CEILING), (tag & FLAG_FLOOR) != 0);
  if (mode >= MODE_PIGMENT) prepareOnePigment(r, g, b);
  mixGathered(mode, r, g, b, true);
}

/** Adds a pixel, whose weight is in a lane of the spare run. */
@inline function gather(pixel: usize, lane: i32): void {
  const item = gathered + usize(gatheredCount++) * 4;
  store<usize>(item, pixel);
  store<f32>(item, load<f32>(gathered + GATHERED_SPARE + usize(lane) * 4), GATHERED_WEIGHTS);
}

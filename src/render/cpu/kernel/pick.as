// Finds the mean paint in a circle, for `out.pick`.
import {
  BIN_HEAD, BIN_SLOT, BIN_WORDS, BIN_WORK, BINS_BOTTOM, BINS_COLUMNS, BINS_LEAD, BINS_RIGHT, BINS_START, BINS_TILES,
  BINS_WORK, PICK_WORDS, TILE, TILE_SHIFT,
} from "../../layout";
import { paint } from "./paint";
import { BANDS } from "./pigment";
import { add, address, all, div, float, int, mul, setInt, sub, truncate, unit } from "./simd";
import { pigmentTable } from "./state";
import { sum, sumPigment } from "./sum";

/** Gives a slot that shows a tile as it is now. It is valid until the next call. */
@external("env", "currentSlot") declare function currentSlot(bins: i32, tile: i32): i32;

/**
 * Paints what the tiles under a circle wait for, and writes its mean colour at `out`, as four floats. A circle that
 * touches the canvas sees only that, as it would without a bleed. No batch may be under way.
 *
 * @param first The number of the layer's first tile.
 * @param direct Whether the tiles' own slots show all there is, with no open wash.
 */
export function pick(bins: i32, first: i32, x: f64, y: f64, radius: f64, pigment: bool, direct: bool, out: i32): void {
  const head = address(bins), start = int(head, BINS_START);
  const width = int(head, BINS_RIGHT) + start, height = int(head, BINS_BOTTOM) + start;
  const x0 = max(i32(floor(x - radius - 1)), 0) & -TILE, x1 = min(i32(ceil(x + radius + 1)), width);
  const y0 = max(i32(floor(y - radius - 1)), 0) & -TILE, y1 = min(i32(ceil(y + radius + 1)), height);
  for (let word = 0; word < PICK_WORDS; word += 4) v128.store(address(out + word), all(0));
  for (let top = y0; top < y1; top += TILE) {
    for (let left = x0; left < x1; left += TILE) {
      const slot = paintedSlot(bins, first, left, top, direct);
      sumPart(slot, f32(x - left), f32(y - top), f32(radius), width - left, height - top, pigment, out);
    }
  }
  if (start < 0 && float(address(out), pigment ? i32(BANDS) + 1 : 4) == 0) {
    sumInBleed(bins, first, x, y, radius, pigment, direct, out);
  }
  toMean(out, pigment);
}

/**
 * Adds up a circle that misses the canvas. A centre past the bleed moves to its edge, so that a brush which comes in from
 * there does not carry bare paper into it.
 */
function sumInBleed(bins: i32, first: i32, x: f64, y: f64, radius: f64, pigment: bool, direct: bool, out: i32): void {
  const head = address(bins), start = int(head, BINS_START), right = int(head, BINS_RIGHT), bottom = int(head, BINS_BOTTOM);
  x = min(max(x, f64(start)), f64(right));
  y = min(max(y, f64(start)), f64(bottom));
  const x0 = max(i32(floor(x - radius - 1)), start) & -TILE, x1 = min(i32(ceil(x + radius + 1)), right);
  const y0 = max(i32(floor(y - radius - 1)), start) & -TILE, y1 = min(i32(ceil(y + radius + 1)), bottom);
  for (let top = y0; top < y1; top += TILE) {
    for (let left = x0; left < x1; left += TILE) {
      const slot = paintedSlot(bins, first, left, top, direct), cx = f32(x - left), cy = f32(y - top), r = f32(radius);
      sumPart(slot, cx, cy, r, right - left, bottom - top, pigment, out);
      // The first tiles start before the bleed does. Those columns and rows are taken away, and their corner put back.
      if (left < start && top < start) sumPart(slot, cx, cy, r, start - left, start - top, pigment, out);
      negate(out);
      if (left < start) sumPart(slot, cx, cy, r, start - left, bottom - top, pigment, out);
      if (top < start) sumPart(slot, cx, cy, r, right - left, start - top, pigment, out);
      negate(out);
    }
  }
}

function negate(sums: i32): void {
  for (let word = sums; word < sums + PICK_WORDS; word += 4) v128.store(address(word), f32x4.neg(v128.load(address(word))));
}

/** Gives a slot that shows the tile with some corner as it is now. */
@inline function paintedSlot(bins: i32, first: i32, left: i32, top: i32, direct: bool): i32 {
  const head = address(bins), lead = int(head, BINS_LEAD);
  const tile = first + ((top >> TILE_SHIFT) + lead) * int(head, BINS_COLUMNS) + (left >> TILE_SHIFT) + lead;
  const slot = int(head + address(BINS_TILES + tile * BIN_WORDS), BIN_SLOT);
  if (!slot || !direct) return currentSlot(bins, tile);
  paintTile(bins, tile, left, top);
  return slot;
}

/** Adds up what a circle has of a tile's first columns and rows. */
@inline function sumPart(slot: i32, cx: f32, cy: f32, radius: f32, columns: i32, rows: i32, pigment: bool, out: i32): void {
  if (pigment) sumPigment(slot, cx, cy, radius, min(columns, TILE), min(rows, TILE), out);
  else sum(slot, cx, cy, radius, min(columns, TILE), min(rows, TILE), out);
}

/** Paints what one tile waits for. */
export function paintTile(bins: i32, tile: i32, left: i32, top: i32): void {
  const own = address(bins + BINS_TILES + tile * BIN_WORDS), work = address(bins + BINS_WORK);
  if (!int(own, BIN_HEAD)) return;
  paint(int(own, BIN_SLOT), int(own, BIN_HEAD), left, top);
  store<f64>(work, load<f64>(work) - float(own, BIN_WORK));
  setInt(own, BIN_HEAD, 0);
  setInt(own, BIN_WORK, 0);
}

/** Turns the sums at an address into a colour. They are the channels or the bands, then alpha, then weight. */
export function toMean(sums: i32, pigment: bool): void {
  const at = address(sums), count = pigment ? i32(BANDS) : 3, mass = float(at, count);
  if (!(mass > 0)) return v128.store(at, all(0));
  const alpha = mass / float(at, count + 1);
  let color = div(v128.load(at), all(mass));
  if (pigment) {
    for (let band = 0; band < count; band += 4) v128.store(at + address(band), exactExp2(div(v128.load(at + address(band)), all(mass))));
    color = all(-0.001);
    for (let band = 0; band < count; band++) {
      color = add(color, mul(all(float(at, band)), v128.load(pigmentTable + usize(band) * 24, 12)));
    }
    color = mul(color, all(1 / 0.999));
  }
  v128.store(at, unit(f32x4.replace_lane(color, 3, alpha)));
}

/** Two to a power from -100 to 100, to seven digits. */
@inline function exactExp2(y: v128): v128 {
  y = f32x4.pmin(f32x4.pmax(y, all(-100)), all(100));
  const whole = f32x4.nearest(y), r = mul(sub(y, whole), all(f32(Math.LN2)));
  let series = add(all(1.0 / 120), mul(r, all(1.0 / 720)));
  series = add(all(1.0 / 6), mul(r, add(all(1.0 / 24), mul(r, series))));
  series = add(all(1), mul(r, add(all(1), mul(r, add(all(0.5), mul(r, series))))));
  return i32x4.add(series, i32x4.shl(truncate(whole), 23));
}

// Adds packed marks to the lists of the tiles that they touch.
import {
  BIN_CLIP, BIN_HEAD, BIN_SEAM, BIN_STAMP, BIN_TAIL, BIN_WASH, BIN_WORDS, BIN_WORK, BINS_COLUMNS, BINS_COUNT,
  BINS_ENTRIES, BINS_ENTRIES_END, BINS_LEAD, BINS_NEXT_ENTRY, BINS_STAMP, BINS_TILES, BINS_TOTAL_WORK, BINS_WORK,
  BOUNDS_BIAS, ENTRY_CLIP, ENTRY_MARK, ENTRY_NEXT, ENTRY_SEAM, ENTRY_WASH, ENTRY_WORDS, FLAG_GRAIN, FLAG_WASH,
  MARK_BOUNDS, MARK_SHAPE, MARK_TAG, MODE_ERASE, MODE_PIGMENT, SHAPE_CONE, SHAPE_DAB, SHAPE_QUAD, SHAPE_SEGMENT, TILE, TILE_SHIFT,
} from "../../layout";
import { address, float, int, setInt } from "./simd";

/** Sets a tile's slots and its stamp, after saving it for undo and noting that it changes. */
@external("env", "prepareTile") declare function prepareTile(bins: i32, tile: i32): void;
/** Gives the bins room for more entries. */
@external("env", "addRoom") declare function addRoom(bins: i32): void;

/** What it costs to start on a mark, in pixels painted. */
const MARK_WORK = 60;
const HALF: f64 = TILE / 2;
/** From a tile's centre to its corner, and a pixel for antialiasing. */
const TILE_RADIUS: f64 = HALF * Math.SQRT2 + 1;

export function bin(bins: i32, mark: i32): void {
  const head = address(bins), at = address(mark), bounds = at + address(MARK_BOUNDS);
  const x0 = i32(load<u16>(bounds)) - BOUNDS_BIAS, y0 = i32(load<u16>(bounds, 2)) - BOUNDS_BIAS;
  const x1 = i32(load<u16>(bounds, 4)) - BOUNDS_BIAS, y1 = i32(load<u16>(bounds, 6)) - BOUNDS_BIAS;
  const tag = int(at, MARK_TAG), lead = int(head, BINS_LEAD), columns = int(head, BINS_COLUMNS);
  const corner = (tag >>> 24) * int(head, BINS_COUNT) + lead * columns + lead;
  const large = x1 - x0 > TILE || y1 - y0 > TILE;
  // A batch's work decides when threads are worth starting, so it counts what a pixel costs beside a plain dab's.
  const mode = (tag >> 8) & 255, isPlain = (tag & 255) == SHAPE_DAB && !(tag & FLAG_GRAIN) && mode <= MODE_ERASE;
  const cost = mode >= MODE_PIGMENT && !(tag & FLAG_WASH) ? 24 : isPlain ? 1 : tag & FLAG_GRAIN ? 12 : 5;
  let total = 0;
  for (let top = y0 & -TILE; top < y1; top += TILE) {
    const rows = min(y1, top + TILE) - max(y0, top);
    for (let left = x0 & -TILE; left < x1; left += TILE) {
      if (large && !mayReach(at + address(MARK_SHAPE), tag & 255, f64(left) + HALF, f64(top) + HALF)) continue;
      const tile = corner + (top >> TILE_SHIFT) * columns + (left >> TILE_SHIFT);
      const own = head + address(BINS_TILES + tile * BIN_WORDS);
      if (int(own, BIN_STAMP) != int(head, BINS_STAMP)) prepareTile(bins, tile);
      if (int(own, BIN_CLIP) < 0) continue;
      const work = rows * (min(x1, left + TILE) - max(x0, left)) + MARK_WORK;
      inline.always(addEntry(bins, tile, mark, int(own, BIN_WASH), int(own, BIN_SEAM), int(own, BIN_CLIP), work * cost));
      total += work;
    }
  }
  store<f64>(head + address(BINS_TOTAL_WORK), load<f64>(head + address(BINS_TOTAL_WORK)) + f64(total));
}

/** Adds a mark to one tile's list. */
export function addEntry(bins: i32, tile: i32, mark: i32, wash: i32, seam: i32, clip: i32, work: i32): void {
  const head = address(bins), own = head + address(BINS_TILES + tile * BIN_WORDS);
  if (int(head, BINS_NEXT_ENTRY) + ENTRY_WORDS > int(head, BINS_ENTRIES_END)) addRoom(bins);
  const entry = int(head, BINS_NEXT_ENTRY), at = address(entry);
  setInt(at, ENTRY_MARK, mark);
  setInt(at, ENTRY_NEXT, 0);
  setInt(at, ENTRY_WASH, wash);
  setInt(at, ENTRY_SEAM, seam);
  setInt(at, ENTRY_CLIP, clip);
  if (int(own, BIN_HEAD)) setInt(address(int(own, BIN_TAIL)), ENTRY_NEXT, entry);
  else setInt(own, BIN_HEAD, entry);
  setInt(own, BIN_TAIL, entry);
  setInt(head, BINS_NEXT_ENTRY, entry + ENTRY_WORDS);
  setInt(head, BINS_ENTRIES, int(head, BINS_ENTRIES) + 1);
  store<f32>(own + address(BIN_WORK), float(own, BIN_WORK) + f32(work));
  store<f64>(head + address(BINS_WORK), load<f64>(head + address(BINS_WORK)) + f64(work));
}

/**
 * Whether a shape may touch the tile with this centre. It errs toward yes; its job is to keep a long diagonal from making
 * every tile of its bounding box.
 */
function mayReach(shape: usize, kind: i32, x: f64, y: f64): bool {
  const dx = x - float(shape, 0), dy = y - float(shape, 1);
  if (kind == SHAPE_SEGMENT) {
    const widest = max(float(shape, 5), float(shape, 5) - float(shape, 6) * float(shape, 4));
    return abs(dx * float(shape, 3) - dy * float(shape, 2)) < widest + TILE_RADIUS;
  }
  if (kind <= SHAPE_CONE) {
    const a: f64 = float(shape, 2), shear: f64 = float(shape, 3), c: f64 = float(shape, 4);
    const q = a * (dx - shear * dy) * (dx - shear * dy) + c * dy * dy;
    const steepest = sqrt(shear == 0 ? max(a, c) : a * (1 + shear * shear) + c);
    return sqrt(q) < sqrt(float(shape, 8)) + TILE_RADIUS * steepest;
  }
  return kind != SHAPE_QUAD || quadMayReach(shape, x, y);
}

/** No, if the tile and the four corners lie apart when seen along one of the edges. */
function quadMayReach(shape: usize, x: f64, y: f64): bool {
  for (let edge = 0; edge < 8; edge += 2) {
    const ex = f64(float(shape, (edge + 2) & 7)) - float(shape, edge);
    const ey = f64(float(shape, (edge + 3) & 7)) - float(shape, edge + 1);
    const margin = sqrt(ex * ex + ey * ey) * TILE_RADIUS;
    let least: f64 = Infinity, most: f64 = -Infinity;
    for (let corner = 0; corner < 8; corner += 2) {
      const side = (float(shape, corner) - x) * ey - (float(shape, corner + 1) - y) * ex;
      least = min(least, side);
      most = max(most, side);
    }
    if (least > margin || most < -margin) return false;
  }
  return true;
}

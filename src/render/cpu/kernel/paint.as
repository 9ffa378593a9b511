// Works through one tile's list of marks.
import {
  BOUNDS_BIAS, ENTRY_CLIP, ENTRY_MARK, ENTRY_NEXT, ENTRY_SEAM, ENTRY_WASH, FLAG_COLORS, FLAG_FLOOR, FLAG_GRAIN,
  FLAG_MASK, FLAG_PICTURE, FLAG_WASH, MARK_BOUNDS, MARK_CEILING, MARK_COLOR, MARK_EXTRA, MARK_GRAIN, MARK_SHAPE,
  MARK_TAG, MARK_WEIGHT, MODE_ERASE, MODE_PIGMENT, ONE, SHAPE_CLOSE, SHAPE_COVERAGE, SHAPE_DAB, SHAPE_QUAD, SHAPE_SAVE,
  SHAPE_SEGMENT, SHAPE_SUM, SHAPE_TINY, SHAPE_TIP, SLOT_WORDS, TILE,
} from "../../layout";
import { approachRun, blend4, washRun } from "./blend";
import { coverEllipse, coverPolygon, coverQuad, coverSegment, coverTiny } from "./cover";
import { coverDab, floorDab, paintTinyDab, washDab } from "./dab";
import { blendTinyDab, gatherPixels, mixGathered } from "./gather";
import { chooseGrain, forgetGrain, heightsOfRun } from "./grain";
import { prepareOnePigment, preparePigment } from "./pigment";
import {
  add, address, all, CHANNEL, choose, div, float, int, least, load4, most, mul, pixels, rest, ROW, store4, sub,
  truncate, unit,
} from "./simd";
import { ceilings, floors, moveTo, setSpan, setStyle, spanEnd, spanStart, texels, weights } from "./state";
import { sumMarked } from "./sum";
import { applyMask, coverTip, samplePicture } from "./texture";

export function paint(slot: i32, head: i32, left: i32, top: i32): void {
  const tile = address(slot);
  moveTo(left, top);
  forgetGrain();
  const biasedLeft = left + BOUNDS_BIAS, biasedTop = top + BOUNDS_BIAS;
  // The wash that was last closed, and the rows that have been painted in it since. The rest of it is still clear, so a
  // short stroke does not pay for the whole tile.
  let reusedWash = 0, firstRow = 0, endRow = 0;
  for (let entry = address(head); entry; entry = address(int(entry, ENTRY_NEXT))) {
    const mark = address(int(entry, ENTRY_MARK));
    const tag = int(mark, MARK_TAG);
    const shape = tag & 255, mode = (tag >> 8) & 255;
    const wash = int(entry, ENTRY_WASH), seam = int(entry, ENTRY_SEAM);
    if (shape == SHAPE_SAVE) {
      copy(wash, slot);
      continue;
    }
    if (shape == SHAPE_SUM) {
      sumMarked(slot, mark + address(MARK_SHAPE), left, top, wash);
      continue;
    }
    if (shape == SHAPE_CLOSE) {
      if (wash) {
        const from = wash == reusedWash ? firstRow : 0, to = wash == reusedWash ? endRow : TILE;
        mergeRows(slot, wash, mode, 1, from, to);
        clearRows(wash, from, to);
        reusedWash = wash;
        firstRow = TILE;
        endRow = 0;
      }
      if (seam) clear(seam);
      continue;
    }
    const bounds = mark + address(MARK_BOUNDS);
    const x0 = max(i32(load<u16>(bounds)) - biasedLeft, 0), y0 = max(i32(load<u16>(bounds, 2)) - biasedTop, 0);
    const x1 = min(i32(load<u16>(bounds, 4)) - biasedLeft, TILE), y1 = min(i32(load<u16>(bounds, 6)) - biasedTop, TILE);
    if (wash == reusedWash) {
      firstRow = min(firstRow, y0);
      endRow = max(endRow, y1);
    }
    const target = tag & FLAG_WASH ? address(wash) : tile;
    const clip = int(entry, ENTRY_CLIP);
    const plain = !(tag & (FLAG_GRAIN | FLAG_MASK)) && !clip;
    const covers = plain && mode <= MODE_ERASE && !(tag & FLAG_WASH);
    if (covers && shape == SHAPE_TINY) paintTinyDab(target, mark, x0, y0, x1, y1, (tag & FLAG_FLOOR) != 0);
    else if (covers && shape == SHAPE_DAB && tag & FLAG_FLOOR) floorDab(target, mark, x0, y0, x1, y1);
    else if (covers && shape == SHAPE_DAB) coverDab(target, mark, x0, y0, x1, y1);
    else if (plain && shape == SHAPE_DAB && tag & FLAG_WASH) washDab(target, mark, x0, y0, x1, y1);
    else if (plain && shape == SHAPE_TINY && !(tag & FLAG_WASH)) blendTinyDab(target, mark, x0, y0, x1, y1);
    else if (isOneColor(tag)) paintOneColor(target, address(clip), mark, x0, y0, x1, y1);
    else paintRows(target, address(seam), address(clip), mark, x0, y0, x1, y1);
  }
}

/** Whether a mark only moves pixels toward its own colour, and has no seams to join. */
@inline function isOneColor(tag: i32): bool {
  const straight = ((tag >> 8) & 255) <= MODE_ERASE || (tag & FLAG_WASH) != 0;
  return straight && !(tag & (FLAG_COLORS | FLAG_FLOOR)) && (tag & 255) != SHAPE_QUAD;
}

/** Paints what `paintRows` would, but weighs and blends each run in one step, and skips the runs that are not covered. */
function paintOneColor(tile: usize, clip: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const tag = int(mark, MARK_TAG), color = mark + address(MARK_COLOR), grain = mark + address(MARK_GRAIN);
  if (tag & FLAG_GRAIN) chooseGrain(grain);
  for (let y = y0; y < y1; y++) {
    coverRow(mark, tag, x0, x1, y);
    const row = usize(y) * ROW;
    for (let x = spanStart, end = spanEnd; x < end; x += 8) {
      let near = weightsAt(x), far = weightsAt(x + 4);
      if (!v128.any_true(v128.or(near, far))) continue;
      let nearShare = all(1), farShare = nearShare;
      if (tag & FLAG_GRAIN) {
        const heights = heightsOfRun(x, y);
        nearShare = grainShare(grain, heights);
        farShare = grainShare(grain, heights + 16);
      }
      if (clip) {
        nearShare = mul(nearShare, load4(pixels(clip + row, x)));
        farShare = mul(farShare, load4(pixels(clip + row, x + 4)));
      }
      const run = pixels(tile + row, x), weight = all(float(mark, MARK_WEIGHT));
      const r = v128.load16_splat(color), g = v128.load16_splat(color, 2), b = v128.load16_splat(color, 4);
      if (tag & FLAG_WASH) {
        const ceiling = all(float(mark, MARK_CEILING));
        const limit = rounded(mul(ceiling, nearShare), mul(ceiling, farShare), f32(ONE), 0.5);
        washRun(run, r, g, b, limit, rounded(mul(near, weight), mul(far, weight), -32768, -0.5));
      } else {
        const negated = rounded(mul(near, mul(weight, nearShare)), mul(far, mul(weight, farShare)), -32768, -0.5);
        approachRun(run, r, g, b, v128.load16_splat(color, 6), negated, false);
      }
    }
  }
}

/** Sets the span of a row, and fills `weights` with how much of each of its pixels a mark covers. */
@inline function coverRow(mark: usize, tag: i32, x0: i32, x1: i32, y: i32): void {
  const kind = tag & 255, shape = mark + address(MARK_SHAPE);
  setSpan(x0, x1);
  if (kind == SHAPE_SEGMENT) coverSegment(shape, y);
  else if (kind == SHAPE_QUAD) coverQuad(shape, y);
  else if (kind == SHAPE_TIP) coverTip(shape, y, (tag & FLAG_COLORS) != 0);
  else if (kind == SHAPE_COVERAGE) coverPolygon(mark, y);
  else if (kind == SHAPE_TINY) coverTiny(shape, y);
  else coverEllipse(kind, shape, y);
  if (tag & FLAG_MASK) applyMask(mark + address(MARK_EXTRA), y);
}

/** The share of paint that four pixels of paper take, given the address of their heights. */
@inline function grainShare(grain: usize, heights: usize): v128 {
  return unit(add(all(float(grain, 3)), mul(v128.load(heights), all(float(grain, 4)))));
}

/** Any mark, a row at a time: its coverage, then its weight, then the blend. */
function paintRows(tile: usize, seam: usize, clip: usize, mark: usize, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const tag = int(mark, MARK_TAG);
  const kind = tag & 255, mode = (tag >> 8) & 255;
  const shape = mark + address(MARK_SHAPE), color = mark + address(MARK_COLOR);
  const straight = mode <= MODE_ERASE || (tag & FLAG_WASH) != 0;
  const hasColors = (tag & FLAG_COLORS) != 0;
  const r = part(color, 0), g = part(color, 2), b = part(color, 4);
  setStyle(float(mark, MARK_CEILING), (tag & FLAG_FLOOR) != 0);
  const mixes = !straight && !hasColors && mode >= MODE_PIGMENT, gathers = mixes && (x1 - x0 <= 24 || (tag & FLAG_GRAIN) != 0);
  if (mixes) prepareOnePigment(r, g, b);
  if (tag & FLAG_GRAIN) chooseGrain(mark + address(MARK_GRAIN));
  for (let y = y0; y < y1; y++) {
    coverRow(mark, tag, x0, x1, y);
    if (tag & FLAG_PICTURE) samplePicture(shape, mark + address(MARK_EXTRA), y, hasColors);
    weighRow(mark, kind == SHAPE_QUAD ? seam + usize(y) * ROW : 0, clip ? clip + usize(y) * ROW : 0, y);

    const row = tile + usize(y) * ROW;
    if (hasColors && straight) approachTexels(row, color, (tag & FLAG_WASH) != 0);
    else if (hasColors) blendTexels(row, mode);
    else if (straight) approachRow(row, color, (tag & FLAG_WASH) != 0);
    else if (gathers) for (let x = spanStart; x < spanEnd; x += 4) gatherPixels(pixels(row, x), weightsAt(x));
    else for (let x = spanStart; x < spanEnd; x += 4) blend4(pixels(row, x), mode, r, g, b, weightsAt(x));
    if (gathers) mixGathered(mode, r, g, b, y == y1 - 1);
  }
}

@inline function part(color: usize, offset: usize): v128 { return all(f32(load<i16>(color + offset)) / f32(ONE)); }
@inline function weightsAt(x: i32): v128 { return v128.load(weights + address(x)); }

/** Grain and clip thin a mark's paint. In a wash they lower the ceiling, so as not to fill in as marks overlap. */
@inline function weighRow(mark: usize, seamRow: usize, clipRow: usize, y: i32): void {
  const tag = int(mark, MARK_TAG);
  for (let x = spanStart; x < spanEnd; x += 4) {
    let weight = all(float(mark, MARK_WEIGHT)), ceiling = all(float(mark, MARK_CEILING));
    let share = tag & FLAG_GRAIN ? grainShare(mark + address(MARK_GRAIN), heightsOfRun(x & ~7, y) + address(x & 4)) : all(1);
    if (clipRow) share = mul(share, load4(pixels(clipRow, x)));
    if (tag & FLAG_WASH) ceiling = mul(ceiling, share);
    else weight = mul(weight, share);
    if (tag & FLAG_PICTURE) weight = mul(weight, v128.load(texels + address(x), 768));
    const coverage = weightsAt(x);
    v128.store(weights + address(x), seamRow ? join(pixels(seamRow, x), coverage, weight) : mul(coverage, weight));
    v128.store(ceilings + address(x), ceiling);
  }
}

/**
 * Two quads that each cover half of a pixel must together cover all of it, where plain blending would give three
 * quarters. So coverage first fills what the stroke's earlier quads left of the pixel, and only then starts a new coat.
 */
@inline function join(at: usize, coverage: v128, weight: v128): v128 {
  const filled = load4(at);
  const fills = least(coverage, rest(filled)), spills = sub(coverage, fills);
  const first = div(mul(weight, fills), rest(mul(weight, filled))), second = mul(weight, spills);
  const total = add(filled, coverage);
  store4(at, choose(f32x4.gt(total, all(0.998)), sub(total, all(1)), total));
  return least(sub(add(first, second), mul(first, second)), all(1));
}

@inline function approachRow(row: usize, color: usize, wash: bool): void {
  const r = v128.load16_splat(color), g = v128.load16_splat(color, 2), b = v128.load16_splat(color, 4);
  for (let x = spanStart; x < spanEnd; x += 8) {
    const negated = whole(weights + address(x), -32768, floors ? 0 : -0.5);
    if (wash) washRun(pixels(row, x), r, g, b, whole(ceilings + address(x), f32(ONE), 0.5), negated);
    else approachRun(pixels(row, x), r, g, b, v128.load16_splat(color, 6), negated, floors);
  }
}

/** As `approachRow`, toward the colours in `texels`. Of the mark's own colour only the opacity counts. */
function approachTexels(row: usize, color: usize, wash: bool): void {
  const full = f32(load<i16>(color, 6));
  for (let x = spanStart; x < spanEnd; x += 8) {
    const at = texels + address(x), negated = whole(weights + address(x), -32768, -0.5);
    const r = whole(at, full, 0.5), g = whole(at + 256, full, 0.5), b = whole(at + 512, full, 0.5);
    if (wash) washRun(pixels(row, x), r, g, b, whole(ceilings + address(x), f32(ONE), 0.5), negated);
    else approachRun(pixels(row, x), r, g, b, v128.load16_splat(color, 6), negated, false);
  }
}

function blendTexels(row: usize, mode: i32): void {
  for (let x = spanStart; x < spanEnd; x += 4) {
    const at = texels + address(x), r = v128.load(at), g = v128.load(at, 256), b = v128.load(at, 512);
    if (mode >= MODE_PIGMENT) preparePigment(r, g, b);
    blend4(pixels(row, x), mode, r, g, b, weightsAt(x));
  }
}

/** Eight numbers, scaled and rounded to 16 bits. */
@inline function whole(at: usize, factor: f32, half: f32): v128 {
  return rounded(v128.load(at), v128.load(at, 16), factor, half);
}

@inline function rounded(near: v128, far: v128, factor: f32, half: f32): v128 {
  return i16x8.narrow_i32x4_s(truncate(add(mul(near, all(factor)), all(half))), truncate(add(mul(far, all(factor)), all(half))));
}

/** Lays one slot on another. */
export function merge(slot: i32, source: i32, mode: i32, opacity: f32): void {
  mergeRows(slot, source, mode, opacity, 0, TILE);
}

function mergeRows(slot: i32, source: i32, mode: i32, opacity: f32, firstRow: i32, endRow: i32): void {
  setStyle(1, false);
  for (let x = firstRow * TILE; x < endRow * TILE; x += 4) {
    const from = pixels(address(source), x);
    if (load<u64>(from + CHANNEL * 3) == 0) continue;
    const a = load4(from + CHANNEL * 3);
    const unmultiply = div(all(1), most(a, all(1e-6)));
    const r = mul(load4(from), unmultiply), g = mul(load4(from + CHANNEL), unmultiply);
    const b = mul(load4(from + CHANNEL * 2), unmultiply);
    if (mode >= MODE_PIGMENT) preparePigment(r, g, b);
    blend4(pixels(address(slot), x), mode, r, g, b, mul(a, all(opacity)));
  }
}

// Loops, not bulk operations: those check against a size that another thread may just have grown.
export function copy(slot: i32, source: i32): void {
  for (let word = 0; word < SLOT_WORDS; word += 4) v128.store(address(slot + word), v128.load(address(source + word)));
}

export function clear(slot: i32): void {
  clearRows(slot, 0, TILE);
}

function clearRows(slot: i32, firstRow: i32, endRow: i32): void {
  const rowWords = SLOT_WORDS / TILE;
  for (let word = firstRow * rowWords; word < endRow * rowWords; word += 4) v128.store(address(slot + word), i32x4.splat(0));
}

// Samples textures along a row: tips, masks, the pictures of quads, and the paper's grain.
import { TEXTURE_TEXELS } from "../../layout";
import {
  add, address, all, centres, choose, div, float, int, least, lerp, most, mul, sub, truncate, unit, within,
} from "./simd";
import { left, spanEnd, spanStart, texels, top, weights } from "./state";

/** Fills `weights` within the span; and `texels` too, if the tip has colours. */
export function coverTip(shape: usize, y: i32, hasColors: bool): void {
  const texture = address(int(shape, 6));
  const lastX = f32(int(texture, 0) - 1), lastY = f32(int(texture, 1) - 1);
  const dy = f32(y) + 0.5 - (float(shape, 1) - top);
  const rowU = all(dy * float(shape, 3) + lastX / 2), rowV = all(dy * float(shape, 5) + lastY / 2);
  const centre = all(float(shape, 0) - left), stepU = all(float(shape, 2)), stepV = all(float(shape, 4));
  for (let x = spanStart, end = spanEnd, out = weights; x < end; x += 4) {
    const dx = sub(centres(x), centre);
    const u = add(mul(dx, stepU), rowU), v = add(mul(dx, stepV), rowV);
    if (hasColors) {
      v128.store(out + address(x), sampleColors(texture, u, v, x));
      continue;
    }
    // A tip is clear from the middle of its border outward.
    const inside = least(least(u, v), least(sub(all(lastX), u), sub(all(lastY), v)));
    v128.store(out + address(x), v128.any_true(f32x4.gt(inside, all(0))) ? sample(texture, u, v) : all(0));
  }
}

/** Multiplies the coverage in `weights` by a dab's mask. */
export function applyMask(mask: usize, y: i32): void {
  const dy = f32(y) + 0.5 - (float(mask, 4) - top);
  for (let x = spanStart; x < spanEnd; x += 4) {
    const dx = sub(centres(x), all(float(mask, 3) - left));
    const u = fromMiddle(mask, 0, add(mul(dx, all(float(mask, 5))), all(dy * float(mask, 6))));
    const v = fromMiddle(mask, 1, add(mul(dx, all(float(mask, 7))), all(dy * float(mask, 8))));
    v128.store(weights + address(x), mul(v128.load(weights + address(x)), sample(address(int(mask, 0)), u, v)));
  }
}

/**
 * Fills `texels` from a quad's picture. A pixel lies at h = s e + t f + s t g from the first corner, which gives a
 * quadratic in t. Its first root is the one for a convex quad. Where a quad folds over itself, the second comes nearer.
 */
export function samplePicture(shape: usize, picture: usize, y: i32, hasColors: bool): void {
  const ax = float(shape, 0), ay = float(shape, 1), sign = float(picture, 11);
  const ex = float(shape, 2) - ax, ey = float(shape, 3) - ay, fx = float(shape, 6) - ax, fy = float(shape, 7) - ay;
  const gx = float(shape, 4) - float(shape, 6) - ex, gy = float(shape, 5) - float(shape, 7) - ey;
  const hy = all(f32(y) + 0.5 - (ay - top)), k2 = all((gx * fy - gy * fx) * sign);
  const texture = address(int(picture, 0));
  for (let x = spanStart; x < spanEnd; x += 4) {
    const hx = sub(centres(x), all(ax - left));
    const k1 = mul(add(all(ex * fy - ey * fx), sub(mul(hx, all(gy)), mul(hy, all(gx)))), all(sign));
    const k0 = mul(sub(mul(hx, all(ey)), mul(hy, all(ex))), all(sign));
    const root = f32x4.sqrt(most(all(0), sub(mul(k1, k1), mul(mul(k2, k0), all(4)))));
    const rises = f32x4.ge(k1, all(0));
    const q = mul(add(k1, choose(rises, root, f32x4.neg(root))), all(-0.5));
    const small = share(k0, q), large = share(q, k2);
    let s = all(0), t = all(0), nearest = all(Infinity);
    for (let attempt = 0; attempt < 2; attempt++) {
      const tried = attempt ? choose(rises, large, small) : choose(rises, small, large);
      const px = sub(hx, mul(tried, all(fx))), py = sub(hy, mul(tried, all(fy)));
      const dx = add(all(ex), mul(tried, all(gx))), dy = add(all(ey), mul(tried, all(gy)));
      const along = share(add(mul(px, dx), mul(py, dy)), add(mul(dx, dx), mul(dy, dy)));
      const missX = sub(px, mul(along, dx)), missY = sub(py, mul(along, dy));
      const miss = add(add(mul(missX, missX), mul(missY, missY)), all(attempt ? 0.6 : 0));
      const better = f32x4.lt(miss, nearest);
      s = choose(better, along, s);
      t = choose(better, tried, t);
      nearest = miss;
    }
    const u = fromMiddle(picture, 0, bilinear(picture + 12, s, t));
    const v = fromMiddle(picture, 1, bilinear(picture + 28, s, t));
    v128.store(texels + 768 + address(x), hasColors ? sampleColors(texture, u, v, x) : sample(texture, u, v));
  }
}

/** A quotient, kept within 0 and 1. */
@inline function share(part: v128, whole: v128): v128 {
  return bounded(div(part, choose(f32x4.lt(f32x4.abs(whole), all(1e-12)), all(1e-12), whole)), all(0), all(1));
}

/** As `within`, but it turns NaN into `low`. The products of a vast quad's sides can overflow. */
@inline function bounded(v: v128, low: v128, high: v128): v128 { return least(most(low, v), high); }

@inline function bilinear(terms: usize, s: v128, t: v128): v128 {
  const start = add(all(float(terms, 0)), mul(s, all(float(terms, 1))));
  return add(start, mul(t, add(all(float(terms, 2)), mul(s, all(float(terms, 3))))));
}

/** The column (axis 0) or row (axis 1) that lies some texels from the middle of a mask or a quad's picture. */
@inline function fromMiddle(extra: usize, axis: i32, offset: v128): v128 {
  const size = f32(int(address(int(extra, 0)), axis)), reach = float(extra, 1 + axis);
  return repeat(add(bounded(offset, all(-reach), all(reach)), all((size - 1) / 2)), size);
}

/** The height of the paper under four pixels. */
@inline export function paperAt(grain: usize, x: i32, y: i32): v128 {
  const texture = address(int(grain, 0));
  const across = add(centres(x), all(left)), down = f32(y) + 0.5 + top;
  const u = add(mul(across, all(float(grain, 1))), all(down * float(grain, 7) + float(grain, 5)));
  const v = add(mul(across, all(float(grain, 8))), all(down * float(grain, 2) + float(grain, 6)));
  return sample(texture, repeat(u, f32(int(texture, 0))), repeat(v, f32(int(texture, 1))));
}

/** As `paperAt`, for the 8 pixels of a run, on paper that is not turned. They then share one row of texels. */
@inline export function storeUnturnedPaper(at: usize, grain: usize, x: i32, y: i32): void {
  const texture = address(int(grain, 0)), columns = int(texture, 0), down = f32(y) + 0.5 + top;
  const v = repeat(all(down * float(grain, 2) + float(grain, 6)), f32(int(texture, 1))), row = cell(v, int(texture, 1));
  const line = texture + address(i32(f32x4.extract_lane(row, 0)) * columns), below = unit(sub(v, row));
  for (let i = 0; i < 8; i += 4) {
    const u = repeat(add(mul(add(centres(x + i), all(left)), all(float(grain, 1))), all(float(grain, 5))), f32(columns));
    const column = cell(u, columns);
    v128.store(at + address(i), blendFour(gather(line, truncate(column)), unit(sub(u, column)), below));
  }
}

@inline function repeat(v: v128, period: f32): v128 {
  return sub(v, mul(f32x4.floor(mul(v, all(1 / period))), all(period)));
}

@inline function sample(texture: usize, u: v128, v: v128): v128 {
  const column = cell(u, int(texture, 0)), row = cell(v, int(texture, 1));
  const four = gather(texture, i32x4.add(i32x4.mul(truncate(row), i32x4.splat(int(texture, 0))), truncate(column)));
  return blendFour(four, unit(sub(u, column)), unit(sub(v, row)));
}

/** Blends the four neighbouring texels that each word holds. */
@inline function blendFour(four: v128, across: v128, down: v128): v128 {
  const upper = lerp(byte(four, 0), byte(four, 8), across), lower = lerp(byte(four, 16), byte(four, 24), across);
  return mul(lerp(upper, lower, down), all(1.0 / 255));
}

/** Gives the opacity of four samples, and puts their colours, not premultiplied, in `texels` from column x on. */
function sampleColors(texture: usize, u: v128, v: v128, x: i32): v128 {
  const column = cell(u, int(texture, 0)), row = cell(v, int(texture, 1)), stride = int(texture, 0) + 1;
  const index = i32x4.add(i32x4.mul(truncate(row), i32x4.splat(stride)), truncate(column));
  const a = gather(texture, index), b = gather(texture + 4, index);
  const c = gather(texture + address(stride), index), d = gather(texture + address(stride + 1), index);
  const across = unit(sub(u, column)), down = unit(sub(v, row));
  const opacity = lerp(lerp(byte(a, 24), byte(b, 24), across), lerp(byte(c, 24), byte(d, 24), across), down);
  const unmultiply = div(all(1), most(opacity, all(1e-3)));
  for (let shift = 0; shift < 24; shift += 8) {
    const upper = lerp(byte(a, shift), byte(b, shift), across), lower = lerp(byte(c, shift), byte(d, shift), across);
    v128.store(texels + usize(shift) * 32 + address(x), unit(mul(lerp(upper, lower, down), unmultiply)));
  }
  return div(opacity, all(255));
}

@inline function cell(position: v128, count: i32): v128 {
  return within(f32x4.floor(position), all(0), all(f32(count) - 1));
}

@inline function gather(texture: usize, index: v128): v128 {
  const first = texture + address(TEXTURE_TEXELS);
  let four = v128.load32_zero(first + address(i32x4.extract_lane(index, 0)));
  four = v128.load32_lane(first + address(i32x4.extract_lane(index, 1)), four, 1);
  four = v128.load32_lane(first + address(i32x4.extract_lane(index, 2)), four, 2);
  return v128.load32_lane(first + address(i32x4.extract_lane(index, 3)), four, 3);
}

@inline function byte(words: v128, shift: i32): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(words, shift), i32x4.splat(255)));
}

// How much of each pixel of a row a shape covers. Each function narrows the span and fills `weights` within it.
import { BOUNDS_BIAS, MARK_BOUNDS, MARK_EXTRA, SHAPE_CONE, SHAPE_CRISP_ELLIPSE } from "../../layout";
import { add, address, all, centres, div, float, int, least, most, mul, rest, sub, unit, within } from "./simd";
import { left, narrowSpan, setSpan, spanEnd, spanStart, top, weights } from "./state";
import { tinyCore, tinyQ } from "./tiny";

@inline function put(x: i32, coverage: v128): void {
  v128.store(weights + address(x), coverage);
}

export function coverEllipse(kind: i32, shape: usize, y: i32): void {
  const dy = f32(y) + 0.5 - (float(shape, 1) - top);
  const a = float(shape, 2), shear = float(shape, 3), c = float(shape, 4);
  const slope1 = float(shape, 5), base2 = float(shape, 6), slope2 = float(shape, 7);
  const rowQ = c * dy * dy;
  const room = float(shape, 8) - rowQ;
  if (room <= 0) return setSpan(0, 0);
  const centre = float(shape, 0) - left + shear * dy;
  const half = sqrt(room / a);
  narrowSpan(centre - half, centre + half);

  const hardness: f32 = 1 / (1 + slope1);
  for (let x = spanStart; x < spanEnd; x += 4) {
    const dx = sub(centres(x), all(centre));
    const along = mul(dx, all(a));
    const q = add(mul(along, dx), all(rowQ));
    const first = rest(mul(q, all(slope1)));
    if (kind == SHAPE_CONE) {
      put(x, unit(rest(f32x4.sqrt(q))));
    } else if (kind == SHAPE_CRISP_ELLIPSE) {
      const across = sub(all(c * dy), mul(along, all(shear)));
      const perPixel = div(all(0.5), f32x4.sqrt(add(add(mul(along, along), mul(across, across)), all(1e-20))));
      const slope = least(all(slope2), most(perPixel, all(1.5 - hardness)));
      put(x, unit(least(first, add(all(hardness / 2), mul(sub(all((1 + hardness) / 2), q), slope)))));
    } else {
      const second = sub(all(base2), mul(q, all(slope2)));
      put(x, unit(slope1 <= 1 ? least(first, second) : most(first, second)));
    }
  }
}

export function coverTiny(shape: usize, y: i32): void {
  const dy = float(shape, 1) - top - f32(y) - 0.5;
  const inverse = float(shape, 4), slope1 = float(shape, 5), squash = float(shape, 8);
  for (let x = spanStart; x < spanEnd; x += 4) {
    const gap = max<f32>(abs(f32(x) + 2 + left - float(shape, 0)) - 2.01, 0);
    if (gap * gap * inverse > 1) {
      put(x, all(0));
      continue;
    }
    const dx = sub(all(float(shape, 0) - left), centres(x));
    const q = tinyQ(dx, dy, float(shape, 2), float(shape, 3), inverse, squash, tinyCore(inverse, squash));
    const first = rest(mul(q, all(slope1))), second = sub(all(float(shape, 6)), mul(q, all(float(shape, 7))));
    put(x, unit(slope1 <= 1 ? least(first, second) : most(first, second)));
  }
}

export function coverSegment(shape: usize, y: i32): void {
  const x0 = float(shape, 0) - left;
  const dy = f32(y) + 0.5 - (float(shape, 1) - top);
  const ux = float(shape, 2), uy = float(shape, 3), length = float(shape, 4);
  const r0 = float(shape, 5), taper = float(shape, 6), lean = float(shape, 7);
  if (abs(uy) > 0.01) {
    const centre = x0 + dy * ux / uy;
    const half = (max(r0, r0 - taper * length) + 1) / abs(uy);
    narrowSpan(centre - half, centre + half);
  }
  for (let x = spanStart; x < spanEnd; x += 4) {
    const dx = sub(centres(x), all(x0));
    const along = add(mul(dx, all(ux)), all(dy * uy));
    const across = f32x4.abs(sub(mul(dx, all(uy)), all(dy * ux)));
    // The centre, along the line, of the circle whose rim is nearest.
    const nearest = within(sub(along, mul(across, all(lean))), all(0), all(length));
    const radius = sub(all(r0), mul(nearest, all(taper)));
    const beyond = sub(along, nearest);
    const distance = f32x4.sqrt(add(mul(beyond, beyond), mul(across, across)));
    put(x, unit(least(add(sub(radius, distance), all(0.5)), add(radius, radius))));
  }
}

/** The exact area: each edge adds or takes away the part of each pixel that lies to its right. */
export function coverQuad(shape: usize, y: i32): void {
  for (let x = spanStart; x < spanEnd; x += 4) put(x, all(0));
  let from: f32 = Infinity, to: f32 = -Infinity;
  for (let edge = 0; edge < 4; edge++) {
    const next = (edge + 1) & 3;
    const ax = float(shape, edge * 2) - left, ay = float(shape, edge * 2 + 1) - top - f32(y);
    const bx = float(shape, next * 2) - left, by = float(shape, next * 2 + 1) - top - f32(y);
    const enter = min<f32>(max<f32>(ay, 0), 1), exit = min<f32>(max<f32>(by, 0), 1);
    if (enter == exit) continue;
    const slope = (bx - ax) / (by - ay);
    const middle = ax + ((enter + exit) / 2 - ay) * slope;
    const half = max<f32>(abs((exit - enter) * slope) / 2, 1.0 / 128);
    from = min(from, middle - half);
    to = max(to, middle + half);
    for (let x = spanStart; x < spanEnd; x += 4) {
      const right = within(sub(centres(x), all(middle - 0.5)), all(-half), all(half + 1));
      const u = add(right, all(half)), v = sub(right, all(half));
      const ramp = mul(mul(sub(unit(u), unit(v)), add(unit(u), unit(v))), all(0.5));
      const mean = div(add(ramp, sub(most(u, all(1)), most(v, all(1)))), sub(u, v));
      put(x, add(v128.load(weights + address(x)), mul(mean, all(exit - enter))));
    }
  }
  if (from > to) return setSpan(0, 0);
  narrowSpan(min<f32>(from, 64), to);
  for (let x = spanStart; x < spanEnd; x += 4) put(x, unit(f32x4.abs(v128.load(weights + address(x)))));
}

export function coverPolygon(mark: usize, y: i32): void {
  const extra = mark + address(MARK_EXTRA);
  const row = int(extra, y + i32(top) + BOUNDS_BIAS - (int(mark, MARK_BOUNDS) >>> 16));
  const runs = (row | row >> 8) & 255;
  if (!runs) return setSpan(0, 0);
  setSpan(ctz(runs) * 8, (32 - clz(runs)) * 8);
  let partial = extra + address(row >>> 16);
  for (let x = spanStart; x < spanEnd; x += 8) {
    let bytes = i16x8.splat((row >> (x >> 3)) & 1 ? 255 : 0);
    if ((row >> (x >> 3)) & 256) {
      bytes = v128.load8x8_u(partial);
      partial += 8;
    }
    put(x, div(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(bytes)), all(255)));
    put(x + 4, div(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(bytes)), all(255)));
  }
}

// Samples textures at four pixels. The same code for the CPU, with the reasons, is in cpu/kernel/texture.as.

// The red, green and blue of the last sample of a colour texture, not premultiplied.
var<private> texels: mat3x4f;

fn coverTip(shape: u32, dx: vec4f, dy: f32, tag: u32) -> vec4f {
  let image = words[shape + 6u];
  let centre = (sizeOf(image) - 1.0) / 2.0;
  let u = dx * number(shape + 2u) + (dy * number(shape + 3u) + centre.x);
  let v = dx * number(shape + 4u) + (dy * number(shape + 5u) + centre.y);
  if (HAS_COLORS && (tag & FLAG_COLORS) != 0u) { return sampleColors(image, u, v); }
  return bilinear(image, u, v);
}

fn maskAt(mask: u32, place: Place) -> vec4f {
  let dx = place.x - (number(mask + 3u) - place.corner.x);
  let dy = place.y - (number(mask + 4u) - place.corner.y);
  let u = fromMiddle(mask, 0u, dx * number(mask + 5u) + dy * number(mask + 6u));
  return bilinear(words[mask], u, fromMiddle(mask, 1u, dx * number(mask + 7u) + dy * number(mask + 8u)));
}

fn pictureAt(shape: u32, picture: u32, place: Place, tag: u32) -> vec4f {
  let a = pointAt(shape);
  let e = pointAt(shape + 2u) - a;
  let f = pointAt(shape + 6u) - a;
  let g = pointAt(shape + 4u) - pointAt(shape + 6u) - e;
  let turn = number(picture + 11u);
  let hx = place.x - (a.x - place.corner.x);
  let hy = place.y - (a.y - place.corner.y);
  let k2 = vec4f((g.x * f.y - g.y * f.x) * turn);
  let k1 = ((e.x * f.y - e.y * f.x) + (hx * g.y - hy * g.x)) * turn;
  let k0 = (hx * e.y - hy * e.x) * turn;
  let root = sqrt(max(k1 * k1 - k2 * k0 * 4.0, vec4f(0.0)));
  let rises = k1 >= vec4f(0.0);
  let q = (k1 + select(-root, root, rises)) * -0.5;
  let small = shareOf(k0, q);
  let large = shareOf(q, k2);
  let first = placeInQuad(hx, hy, e, f, g, select(large, small, rises));
  let second = placeInQuad(hx, hy, e, f, g, select(small, large, rises));
  let folds = second.miss + 0.6 < first.miss;
  let s = select(first.s, second.s, folds);
  let t = select(first.t, second.t, folds);
  let u = fromMiddle(picture, 0u, acrossQuad(picture + 3u, s, t));
  let v = fromMiddle(picture, 1u, acrossQuad(picture + 7u, s, t));
  if (HAS_COLORS && (tag & FLAG_COLORS) != 0u) { return sampleColors(words[picture], u, v); }
  return bilinear(words[picture], u, v);
}

// A place in a quad, and the square of its distance from the pixel.
struct QuadPlace { s: vec4f, t: vec4f, miss: vec4f }

fn placeInQuad(hx: vec4f, hy: f32, e: vec2f, f: vec2f, g: vec2f, t: vec4f) -> QuadPlace {
  let px = hx - t * f.x;
  let py = hy - t * f.y;
  let dx = e.x + t * g.x;
  let dy = e.y + t * g.y;
  let s = shareOf(px * dx + py * dy, dx * dx + dy * dy);
  return QuadPlace(s, t, (px - s * dx) * (px - s * dx) + (py - s * dy) * (py - s * dy));
}

fn pointAt(at: u32) -> vec2f { return vec2f(number(at), number(at + 1u)); }

fn shareOf(part: vec4f, whole: vec4f) -> vec4f {
  return saturate(part / select(whole, vec4f(1e-12), abs(whole) < vec4f(1e-12)));
}

fn acrossQuad(terms: u32, s: vec4f, t: vec4f) -> vec4f {
  return number(terms) + s * number(terms + 1u) + t * (number(terms + 2u) + s * number(terms + 3u));
}

fn fromMiddle(extra: u32, axis: u32, offset: vec4f) -> vec4f {
  let size = f32(words[words[extra] + axis]);
  let reach = vec4f(number(extra + 1u + axis));
  return repeated(clamp(offset, -reach, reach) + (size - 1.0) / 2.0, size);
}

fn repeated(v: vec4f, period: f32) -> vec4f { return v - floor(v * (1.0 / period)) * period; }

fn grainAt(grain: u32, place: Place) -> vec4f {
  let image = words[grain];
  let size = sizeOf(image);
  let x = place.x + place.corner.x;
  let y = place.y + place.corner.y;
  let u = x * number(grain + 1u) + (y * number(grain + 7u) + number(grain + 5u));
  let v = x * number(grain + 8u) + (y * number(grain + 2u) + number(grain + 6u));
  let height = bilinear(image, repeated(u, size.x), repeated(v, size.y));
  return saturate(number(grain + 3u) + height * number(grain + 4u));
}

fn sizeOf(image: u32) -> vec2f { return vec2f(f32(words[image]), f32(words[image + 1u])); }

fn bilinear(image: u32, u: vec4f, v: vec4f) -> vec4f {
  let last = sizeOf(image) - 1.0;
  let column = clamp(floor(u), vec4f(0.0), vec4f(last.x));
  let row = clamp(floor(v), vec4f(0.0), vec4f(last.y));
  let at = vec4u(row) * words[image] + vec4u(column) + image + TEXTURE_TEXELS;
  let four = transpose(mat4x4f(
    unpack4x8unorm(words[at.x]),
    unpack4x8unorm(words[at.y]),
    unpack4x8unorm(words[at.z]),
    unpack4x8unorm(words[at.w]),
  ));
  let across = saturate(u - column);
  return mix(mix(four[0], four[1], across), mix(four[2], four[3], across), saturate(v - row));
}

fn sampleColors(image: u32, u: vec4f, v: vec4f) -> vec4f {
  let last = sizeOf(image) - 1.0;
  let column = clamp(floor(u), vec4f(0.0), vec4f(last.x));
  let row = clamp(floor(v), vec4f(0.0), vec4f(last.y));
  let stride = words[image] + 1u;
  let at = vec4u(row) * stride + vec4u(column) + image + TEXTURE_TEXELS;
  let across = saturate(u - column);
  let down = saturate(v - row);
  let parts = transpose(mat4x4f(
    colorAt(at.x, stride, across.x, down.x),
    colorAt(at.y, stride, across.y, down.y),
    colorAt(at.z, stride, across.z, down.z),
    colorAt(at.w, stride, across.w, down.w),
  ));
  let unmultiply = 1.0 / max(parts[3], vec4f(4e-6));
  texels = mat3x4f(saturate(parts[0] * unmultiply), saturate(parts[1] * unmultiply), saturate(parts[2] * unmultiply));
  return parts[3];
}

fn colorAt(at: u32, stride: u32, across: f32, down: f32) -> vec4f {
  let upper = mix(unpack4x8unorm(words[at]), unpack4x8unorm(words[at + 1u]), across);
  return mix(upper, mix(unpack4x8unorm(words[at + stride]), unpack4x8unorm(words[at + stride + 1u]), across), down);
}

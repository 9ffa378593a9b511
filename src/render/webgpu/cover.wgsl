// How much of each of four pixels a shape covers. The same code for the CPU, with the reasons, is in cpu/kernel/cover.as.

// The centres of four pixels within their tile, and the tile's corner.
struct Place { x: vec4f, y: f32, corner: vec2f }

fn cover(tag: u32, mark: u32, place: Place) -> vec4f {
  let kind = tag & 255u;
  let shape = mark + MARK_SHAPE;
  if (HAS_POLYGON && kind == SHAPE_COVERAGE) { return coverPolygon(mark, place); }
  if (HAS_QUAD && kind == SHAPE_QUAD) { return coverQuad(shape, place); }
  let dx = place.x - (number(shape) - place.corner.x);
  let dy = place.y - (number(shape + 1u) - place.corner.y);
  if (HAS_SEGMENT && kind == SHAPE_SEGMENT) { return coverSegment(shape, dx, dy); }
  if (HAS_TINY && kind == SHAPE_TINY) { return falloff(shape, tinyQ(shape, -dx, -dy)); }
  if (HAS_TIP && kind == SHAPE_TIP) { return coverTip(shape, dx, dy, tag); }
  if (HAS_ELLIPSE) { return coverEllipse(kind, shape, dx, dy); }
  return vec4f(0.0);
}

fn coverEllipse(kind: u32, shape: u32, offset: vec4f, dy: f32) -> vec4f {
  let shear = number(shape + 3u);
  let c = number(shape + 4u);
  let slope1 = number(shape + 5u);
  let dx = offset - shear * dy;
  let along = dx * number(shape + 2u);
  let q = along * dx + c * dy * dy;
  if (kind == SHAPE_CONE) { return saturate(1.0 - sqrt(q)); }
  if (kind == SHAPE_CRISP_ELLIPSE) {
    let hardness = 1.0 / (1.0 + slope1);
    let across = c * dy - along * shear;
    let perPixel = 0.5 / sqrt(along * along + across * across + 1e-20);
    let slope = min(vec4f(number(shape + 7u)), max(perPixel, vec4f(1.5 - hardness)));
    return saturate(min(1.0 - q * slope1, hardness / 2.0 + ((1.0 + hardness) / 2.0 - q) * slope));
  }
  return falloff(shape, q);
}

fn falloff(shape: u32, q: vec4f) -> vec4f {
  let first = 1.0 - q * number(shape + 5u);
  let second = number(shape + 6u) - q * number(shape + 7u);
  return saturate(select(max(first, second), min(first, second), number(shape + 5u) <= 1.0));
}

fn tinyQ(shape: u32, dx: vec4f, dy: f32) -> vec4f {
  let c = number(shape + 2u);
  let s = number(shape + 3u);
  let inverse = number(shape + 4u);
  let squash = number(shape + 8u);
  let along = dx * c + dy * s;
  let holdsCentre = max(abs(dx), vec4f(abs(dy))) < vec4f(0.5);
  let nx = select(clamp(along * c, dx - 0.5, dx + 0.5), vec4f(0.0), holdsCentre);
  let ny = select(clamp(along * s, vec4f(dy - 0.5), vec4f(dy + 0.5)), vec4f(0.0), holdsCentre);
  let u = nx * c + ny * s;
  let v = ny * c - nx * s;
  let farV = v + select(vec4f(0.5641895835), vec4f(-0.5641895835), dx * s >= vec4f(dy * c + 2.0 * s * c));
  let near = u * u * inverse + v * v * (squash * inverse);
  let far = u * u * inverse + farV * farV * (squash * inverse);
  let inner = max(1.0 - sqrt(inverse), 0.0);
  let q = select(far / (far + 1.0 - near), (near + far) * 0.5, far < vec4f(inner * inner / sqrt(squash)));
  return select(q, vec4f(2.0), near > vec4f(1.0));
}

fn coverSegment(shape: u32, dx: vec4f, dy: f32) -> vec4f {
  let direction = vec2f(number(shape + 2u), number(shape + 3u));
  let along = dx * direction.x + dy * direction.y;
  let across = abs(dx * direction.y - dy * direction.x);
  let nearest = clamp(along - across * number(shape + 7u), vec4f(0.0), vec4f(number(shape + 4u)));
  let radius = number(shape + 5u) - nearest * number(shape + 6u);
  let beyond = along - nearest;
  return saturate(min(radius - sqrt(beyond * beyond + across * across) + 0.5, radius + radius));
}

fn coverQuad(shape: u32, place: Place) -> vec4f {
  let row = vec2f(0.0, place.y - 0.5);
  var area = vec4f(0.0);
  for (var edge = 0u; edge < 8u; edge += 2u) {
    let next = (edge + 2u) & 7u;
    let a = vec2f(number(shape + edge), number(shape + edge + 1u)) - place.corner - row;
    let b = vec2f(number(shape + next), number(shape + next + 1u)) - place.corner - row;
    let enters = saturate(a.y);
    let exits = saturate(b.y);
    if (enters == exits) { continue; }
    let slope = (b.x - a.x) / (b.y - a.y);
    let middle = a.x + ((enters + exits) / 2.0 - a.y) * slope;
    let half = max(abs((exits - enters) * slope) / 2.0, 1.0 / 128.0);
    let right = clamp(place.x - (middle - 0.5), vec4f(-half), vec4f(half + 1.0));
    let u = right + half;
    let v = right - half;
    let ramp = (saturate(u) - saturate(v)) * (saturate(u) + saturate(v)) * 0.5;
    area += (ramp + (max(u, vec4f(1.0)) - max(v, vec4f(1.0)))) / (u - v) * (exits - enters);
  }
  return saturate(abs(area));
}

fn coverPolygon(mark: u32, place: Place) -> vec4f {
  let y = u32(place.y + place.corner.y + f32(BOUNDS_BIAS));
  let row = words[mark + MARK_EXTRA + y - (words[mark + MARK_BOUNDS] >> 16u)];
  let x = u32(place.x.x);
  let run = 1u << (x >> 3u);
  if ((row & (run << 8u)) == 0u) { return vec4f(select(0.0, 1.0, (row & run) != 0u)); }
  let earlier = countOneBits((row >> 8u) & (run - 1u));
  return unpack4x8unorm(words[mark + MARK_EXTRA + (row >> 16u) + earlier * 2u + ((x >> 2u) & 1u)]);
}

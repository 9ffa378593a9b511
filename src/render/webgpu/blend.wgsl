// Blends a colour with four pixels. The same code for the CPU, with the reasons, is in cpu/kernel/blend.as and pigment.as.

fn quantize(share: vec4f) -> vec4f { return floor(saturate(share) * FULL + 0.5); }

// The mark's MARK_CEILING, for the modes that take a number, and whether it has FLAG_FLOOR.
var<private> amount: f32;
var<private> floors: bool;

// The CPU's 16-bit multiply: a * b / 32768, with `half` added to round it.
fn scaled(a: vec4f, b: vec4f, half: i32) -> vec4f { return vec4f((vec4i(a) * vec4i(b) + half) >> vec4u(15u)); }

fn approach(pixels: Pixels, goal: Pixels, weight: vec4f) -> Pixels {
  let w = floor(weight * 32768.0 + select(0.5, 0.0, floors));
  let half = select(16384, 0, floors);
  return Pixels(
    pixels.r + scaled(goal.r - pixels.r, w, half),
    pixels.g + scaled(goal.g - pixels.g, w, half),
    pixels.b + scaled(goal.b - pixels.b, w, half),
    pixels.a + scaled(goal.a - pixels.a, w, half),
  );
}

fn gather(wash: Pixels, color: Pixels, ceiling: vec4f, weight: vec4f) -> Pixels {
  let a = max(ceiling, wash.a);
  let goal = Pixels(scaled(color.r, a, 16384), scaled(color.g, a, 16384), scaled(color.b, a, 16384), a);
  return approach(wash, goal, weight);
}

fn luma(r: vec4f, g: vec4f, b: vec4f) -> vec4f { return r * 0.2126 + g * 0.7152 + b * 0.0722; }

fn blend(pixels: Pixels, given: u32, red: vec4f, green: vec4f, blue: vec4f, weight: vec4f) -> Pixels {
  let d = Pixels(pixels.r / FULL, pixels.g / FULL, pixels.b / FULL, pixels.a / FULL);
  if (HAS_PIGMENT && given >= MODE_PIGMENT) { return mixPigment(d, given, red, green, blue, weight); }
  var mode = given;
  var s = Pixels(red, green, blue, vec4f(1.0));
  if (mode == MODE_COLORIZE) {
    let light = min(luma(d.r, d.g, d.b) / max(d.a, vec4f(1e-6)), vec4f(1.0));
    let own = luma(red, green, blue);
    let below = max(own - min(red, min(green, blue)), vec4f(1e-6));
    let above = max(max(red, max(green, blue)) - own, vec4f(1e-6));
    let fit = min(vec4f(1.0), min(light / below, (1.0 - light) / above));
    s = Pixels(light + (red - own) * fit, light + (green - own) * fit, light + (blue - own) * fit, s.a);
    mode = MODE_LOCK_ALPHA;
  }
  let locked = mode == MODE_LOCK_ALPHA || mode == MODE_POSTERIZE;
  let alpha = select(select(s.a, vec4f(0.0), mode == MODE_ERASE), d.a, locked);
  return Pixels(
    quantize(d.r + (goalOf(mode, s.r, d.r, d.a) - d.r) * weight),
    quantize(d.g + (goalOf(mode, s.g, d.g, d.a) - d.g) * weight),
    quantize(d.b + (goalOf(mode, s.b, d.b, d.a) - d.b) * weight),
    quantize(d.a + (alpha - d.a) * weight),
  );
}

fn goalOf(mode: u32, s: vec4f, d: vec4f, a: vec4f) -> vec4f {
  let over = s * a;
  let bare = s - over;
  switch (mode) {
    case MODE_ERASE: { return vec4f(0.0); }
    case MODE_LOCK_ALPHA: { return over; }
    case MODE_BEHIND: { return bare + d; }
    case MODE_MULTIPLY: { return bare + s * d; }
    case MODE_SCREEN: { return s + d - s * d; }
    case MODE_OVERLAY: { return bare + select(a - 2.0 * (a - d) * (1.0 - s), 2.0 * s * d, 2.0 * d <= a); }
    case MODE_DARKEN: { return bare + min(over, d); }
    case MODE_LIGHTEN: { return bare + max(over, d); }
    case MODE_DIFFERENCE: { return bare + abs(over - d); }
    case MODE_ADD: { return bare + min(over + d, a); }
    case MODE_POSTERIZE: { return min(floor(d * amount + 0.5) / amount, a); }
    default: { return s; }
  }
}

fn mixPigment(d: Pixels, mode: u32, red: vec4f, green: vec4f, blue: vec4f, given: vec4f) -> Pixels {
  let weight = select(given, floor(given * 32768.0) / 32768.0, floors);
  let painted = weight >= vec4f(1.0 / 32768.0);
  let replaces = mode == MODE_PIGMENT_REPLACE;
  let laid = weight * select(select(vec4f(1.0), d.a, mode == MODE_PIGMENT_LOCK), vec4f(amount), replaces);
  let stays = 1.0 - weight;
  let alpha = laid + stays * d.a;
  let thickness = d.a * 8.0 - 3.0;
  let mixes = select(sign(d.a), saturate(0.5 + thickness / (1.0 + abs(thickness) * 1.65)), replaces);
  let share = laid / max(select(alpha, weight + stays * d.a, replaces), vec4f(1e-9));
  let unmultiply = 1.0 / max(d.a, vec4f(1e-6));
  let under = mat3x4f(lift(d.r * unmultiply), lift(d.g * unmultiply), lift(d.b * unmultiply));
  let source = mat3x4f(lift(red), lift(green), lift(blue));
  var m = Pixels();
  for (var band = 0u; band < 10u; band++) {
    let mixed = roughExp2(share * roughLog2(source * TO_SPECTRUM[band])) *
      roughExp2((1.0 - share) * roughLog2(under * TO_SPECTRUM[band]));
    let back = FROM_SPECTRUM[band];
    m = Pixels(m.r + mixed * back.r, m.g + mixed * back.g, m.b + mixed * back.b, m.a);
  }
  let down = select(0.0, 0.49 / FULL, floors);
  let colorDown = select(0.0, down, replaces);
  return Pixels(
    quantize(select(d.r, mix(laid * red + stays * d.r, lower(m.r) * alpha, mixes) - colorDown, painted)),
    quantize(select(d.g, mix(laid * green + stays * d.g, lower(m.g) * alpha, mixes) - colorDown, painted)),
    quantize(select(d.b, mix(laid * blue + stays * d.b, lower(m.b) * alpha, mixes) - colorDown, painted)),
    quantize(select(d.a, alpha - down, painted)),
  );
}

fn lift(v: vec4f) -> vec4f { return v * 0.999 + 0.001; }
fn lower(v: vec4f) -> vec4f { return saturate((v - 0.001) / 0.999); }

fn roughLog2(x: vec4f) -> vec4f {
  let bits = bitcast<vec4u>(x);
  let u = bitcast<vec4f>((bits & vec4u(0x007fffffu)) | vec4u(0x3f000000u));
  return vec4f(vec4i(bits >> vec4u(23u)) - 127) + (1.77448501 + u * 0.501969698 - 1.72587999 / (u + 0.3520887068));
}

fn roughExp2(y: vec4f) -> vec4f {
  let v = y - floor(y);
  let curve = 27.7280233 / (4.84252568 - v) - 5.7259425 - v * 1.49012907;
  return bitcast<vec4f>(vec4i((y + curve) * 8388608.0) + 0x3f800000);
}

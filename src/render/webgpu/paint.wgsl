// Paints lists of marks on tiles. Each invocation owns four pixels of a row and works through its block's list,
// rounding after each mark as the CPU kernel does.

// Copies of tiles and of their side slots. Address 0 is never used.
@group(0) @binding(0) var<storage, read_write> slots: array<vec2u>;
// The jobs; then the items, each its wash, seam and clip slots and a mark; then textures and lists of items. A job is
// a block of a tile: the tile's slot, where the block's list starts and ends, and the block's left | top << 16,
// each with BOUNDS_BIAS added.
@group(0) @binding(1) var<storage, read> words: array<u32>;

const FULL = f32(ONE);

// Four premultiplied pixels, in whole numbers from 0 to FULL.
struct Pixels { r: vec4f, g: vec4f, b: vec4f, a: vec4f }

fn number(at: u32) -> f32 { return bitcast<f32>(words[at]); }
fn halves(word: u32) -> vec2u { return vec2u(word & 0xffffu, word >> 16u); }

fn loadChannel(at: u32) -> vec4f { return vec4f(vec4u(halves(slots[at].x), halves(slots[at].y))); }

fn storeChannel(at: u32, values: vec4f) {
  let whole = vec4u(values);
  slots[at] = whole.xz | (whole.yw << vec2u(16u));
}

fn loadPixels(at: u32) -> Pixels {
  return Pixels(loadChannel(at), loadChannel(at + 2u), loadChannel(at + 4u), loadChannel(at + 6u));
}

fn storePixels(at: u32, pixels: Pixels) {
  storeChannel(at, pixels.r);
  storeChannel(at + 2u, pixels.g);
  storeChannel(at + 4u, pixels.b);
  storeChannel(at + 6u, pixels.a);
}

// Coverage first fills what the stroke's earlier quads left of the pixel, and only then starts a new coat.
fn join(at: u32, coverage: vec4f, weight: vec4f) -> vec4f {
  let filled = loadChannel(at) / FULL;
  let fills = min(coverage, 1.0 - filled);
  let first = weight * fills / (1.0 - weight * filled);
  let second = weight * (coverage - fills);
  let total = filled + coverage;
  storeChannel(at, quantize(select(total, total - 1.0, total > vec4f(0.998))));
  return min(first + second - first * second, vec4f(1.0));
}

@compute @workgroup_size(4, 8)
fn main(@builtin(workgroup_id) block: vec3u, @builtin(local_invocation_id) id: vec3u) {
  let job = block.x * 4u;
  let position = halves(words[job + 3u]) + vec2u(id.x * 4u, id.y);
  let local = position % TILE;
  let corner = position - local;
  let offset = local.y * 64u + (local.x >> 3u) * 8u + (id.x & 1u);
  let place = Place(f32(local.x) + vec4f(0.5, 1.5, 2.5, 3.5), f32(local.y) + 0.5, vec2f(corner) - f32(BOUNDS_BIAS));
  let nothing = Pixels();

  var pixels = loadPixels(words[job] / 2u + offset);
  let end = words[job + 2u];
  for (var listed = words[job + 1u]; listed < end; listed++) {
    let item = words[listed];
    let mark = item + 3u;
    // Like the CPU, this paints whole runs of 8 pixels. Saving and closing come with bounds that hold everything.
    let low = halves(words[mark + MARK_BOUNDS]);
    let high = halves(words[mark + MARK_BOUNDS + 1u]);
    if ((position.x | 7u) < low.x || (position.x & ~7u) >= high.x || position.y < low.y || position.y >= high.y) {
      continue;
    }
    let tag = words[mark + MARK_TAG];
    let shape = tag & 255u;
    let mode = (tag >> 8u) & 255u;
    let wash = words[item] / 2u + offset;
    let seam = words[item + 1u] / 2u + offset;
    if (HAS_SAVE && shape == SHAPE_SAVE) {
      storePixels(wash, pixels);
      continue;
    }

    amount = select(number(mark + MARK_CEILING), 1.0, shape == SHAPE_CLOSE);
    floors = (tag & FLAG_FLOOR) != 0u;
    var source: Pixels;
    var weight: vec4f;
    if (HAS_WASH && shape == SHAPE_CLOSE) {
      if (words[item + 1u] != 0u) { storePixels(seam, nothing); }
      if (words[item] == 0u) { continue; }
      let gathered = loadPixels(wash);
      storePixels(wash, nothing);
      let unmultiply = FULL / max(gathered.a, vec4f(1e-2));
      source = Pixels(gathered.r * unmultiply, gathered.g * unmultiply, gathered.b * unmultiply, vec4f(FULL));
      weight = gathered.a / FULL;
    } else {
      let color = vec4f(vec4u(halves(words[mark + MARK_COLOR]), halves(words[mark + MARK_COLOR + 1u])));
      source = Pixels(color.rrrr, color.gggg, color.bbbb, color.aaaa);
      weight = vec4f(number(mark + MARK_WEIGHT));
      var ceiling = vec4f(number(mark + MARK_CEILING));
      let washed = HAS_WASH && (tag & FLAG_WASH) != 0u;
      var share = vec4f(1.0);
      if (HAS_GRAIN && (tag & FLAG_GRAIN) != 0u) { share = grainAt(mark + MARK_GRAIN, place); }
      if (HAS_CLIP && words[item + 2u] != 0u) { share *= loadChannel(words[item + 2u] / 2u + offset) / FULL; }
      if (washed) { ceiling *= share; } else { weight *= share; }
      var coverage = cover(tag, mark, place);
      if (HAS_MASK && (tag & FLAG_MASK) != 0u) { coverage *= maskAt(mark + MARK_EXTRA, place); }
      if (HAS_PICTURE && (tag & FLAG_PICTURE) != 0u) {
        weight *= pictureAt(mark + MARK_SHAPE, mark + MARK_EXTRA, place, tag);
      }
      if (HAS_COLORS && (tag & FLAG_COLORS) != 0u) {
        let parts = texels * color.a;
        source = Pixels(floor(parts[0] + 0.5), floor(parts[1] + 0.5), floor(parts[2] + 0.5), source.a);
      }
      if (HAS_QUAD && shape == SHAPE_QUAD) { weight = join(seam, coverage, weight); } else { weight *= coverage; }

      if (washed) {
        storePixels(wash, gather(loadPixels(wash), source, quantize(ceiling), weight));
        continue;
      }
      if (mode <= MODE_ERASE) {
        pixels = approach(pixels, source, weight);
        continue;
      }
    }
    if (HAS_BLEND || HAS_PIGMENT) {
      pixels = blend(pixels, mode, source.r / FULL, source.g / FULL, source.b / FULL, weight);
    }
  }
  storePixels(words[job] / 2u + offset, pixels);
}

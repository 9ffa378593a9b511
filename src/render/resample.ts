// Makes the smaller and larger copies of a texture that keep it smooth at any size.

/** A texture's size and bytes. */
export interface Texels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
  readonly colors?: Uint8Array;
}

/** What lies beyond a texture's edge. */
export type Edge = "clear" | "repeat";

const reductions = new WeakMap<Texels, Map<number, Texels>>();

/** How many times a side must be divided by √2 for a texel to be about a pixel. It stops at one texel. */
export function reductionSteps(texels: number, pixels: number): number {
  return texels > pixels ? 2 * Math.log2(pixels > 1 ? texels / pixels : texels) + 0.5 | 0 : 0;
}

/**
 * A texture with its width and its height each divided by √2 some number of times. Copies are kept, and each is made
 * from a larger one. The halvings come first, since they alias least.
 */
export function reduced(texture: Texels, stepsX: number, stepsY: number): Texels {
  if (stepsX === 0 && stepsY === 0) return texture;
  let copies = reductions.get(texture);
  if (!copies) reductions.set(texture, copies = new Map());
  let copy = copies.get(stepsX << 8 | stepsY);
  if (!copy) {
    const before = (steps: number) => (stepsX | stepsY) & 1 ? steps & ~1 : Math.max(steps - 2, 0);
    const side = (full: number, steps: number) => Math.max(Math.round(full / 2 ** (steps / 2)), 1);
    const larger = reduced(texture, before(stepsX), before(stepsY));
    copy = averaged(larger, side(texture.width, stepsX), side(texture.height, stepsY));
    copies.set(stepsX << 8 | stepsY, copy);
  }
  return copy;
}

/** Each new texel is the mean of the area that it covers. */
function averaged(
  { width: wide, height: high, data: source, colors: rgb }: Texels,
  width: number,
  height: number,
): Texels {
  const data = new Uint8Array(width * height);
  const colors = rgb && new Uint8Array(width * height * 3);
  const [stepX, stepY] = [wide / width, high / height];
  for (let at = 0; at < data.length; at++) {
    const left = at % width * stepX;
    const top = Math.floor(at / width) * stepY;
    const right = Math.min(left + stepX, wide);
    const bottom = Math.min(top + stepY, high);
    let paint = 0, r = 0, g = 0, b = 0;
    for (let y = Math.floor(top); y < bottom; y++) {
      const rowShare = Math.min(y + 1, bottom) - Math.max(y, top);
      for (let x = Math.floor(left); x < right; x++) {
        const from = y * wide + x;
        const share = source[from] * rowShare * (Math.min(x + 1, right) - Math.max(x, left));
        paint += share;
        if (!rgb) continue;
        r += share * rgb[from * 3];
        g += share * rgb[from * 3 + 1];
        b += share * rgb[from * 3 + 2];
      }
    }
    data[at] = paint / (stepX * stepY) + 0.5;
    if (!colors || paint === 0) continue;
    colors[at * 3] = r / paint + 0.5;
    colors[at * 3 + 1] = g / paint + 0.5;
    colors[at * 3 + 2] = b / paint + 0.5;
  }
  return { width, height, data, colors };
}

/**
 * One channel of a texture, made a whole number of times wider and taller along cubic curves. With a clear edge, a side
 * that is enlarged also gains half an old texel at each end, where the picture fades out.
 */
export function enlarged(channel: Texels, timesX: number, timesY: number, edge: Edge): Texels {
  return timesX * timesY === 1 ? channel : widenedAndFlipped(widenedAndFlipped(channel, timesX, edge), timesY, edge);
}

/** Enlarges each row, and gives the rows as columns. */
function widenedAndFlipped({ width, height, data: source }: Texels, times: number, edge: Edge): Texels {
  const fades = edge === "clear" && times > 1;
  const length = (fades ? width + 1 : width) * times;
  const data = new Uint8Array(length * height);
  for (let y = 0; y < height; y++) {
    const texel = (x: number) =>
      x >= 0 && x < width ? source[y * width + x] : edge === "clear" ? 0 : source[y * width + (x + 2 * width) % width];
    for (let x = 0; x < length; x++) {
      const position = (x + 0.5) / times - (fades ? 1 : 0.5);
      const at = Math.floor(position);
      data[x * height + y] = cubic(texel(at - 1), texel(at), texel(at + 1), texel(at + 2), position - at) + 0.5;
    }
  }
  return { width: height, height: length, data };
}

/** A curve from b to c whose slopes suit their neighbours a and d. It never overshoots, so edges get no halo. */
function cubic(a: number, b: number, c: number, d: number, t: number): number {
  const rise = c - b;
  const start = (b - a) * rise > 0 ? 2 * (b - a) * rise / (c - a) : 0;
  const end = (d - c) * rise > 0 ? 2 * (d - c) * rise / (d - b) : 0;
  return b + t * (start + t * (3 * rise - 2 * start - end + t * (start + end - 2 * rise)));
}

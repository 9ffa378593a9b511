// The papers and tips of the natural media. Each is made when it is first wanted.
import { clamp, createRandom, type Random, type Texture } from "nibhost/plugin";
import { smoothstep } from "./_noise.ts";
import { noiseLayers, rowSums, TilingNoise } from "./_tiling_noise.ts";

/**
 * Fills a row of texels with 0 to 1. The row lies at height `v` in the unit square; rows are asked for from the top.
 */
type Pattern = (row: Float64Array, v: number) => void;

function lazy(side: number, design: (side: number) => Pattern): () => Texture {
  let texture: Texture | undefined;
  return () => texture ??= textureOf(side, design(side));
}

function textureOf(side: number, pattern: Pattern): Texture {
  const data = new Uint8Array(side * side), row = new Float64Array(side);
  for (let y = 0; y < side; y++) {
    pattern(row, (y + 0.5) / side);
    storeRow(row, data, y * side);
  }
  return { width: side, height: side, data };
}

function storeRow(row: Float64Array, data: Uint8Array, start: number): void {
  for (let x = 0; x < row.length; x++) data[start + x] = clamp(row[x]) * 255 + 0.5;
}

/** Returns one of several tips, so that strokes differ. */
function randomTip(side: number, design: (name: string, side: number) => Pattern): (random: Random) => Texture {
  const tips = Array.from("abcdef", (name) => lazy(side, () => design(name, side)));
  return (random) => tips[Math.floor(random() * tips.length)]();
}

/**
 * Makes paper from the noise of its tooth, and of any fibres that slant across it. It is warped a little, to hide the
 * rows and columns of its noise, and finely speckled.
 */
function paper(side: number, tooth: readonly TilingNoise[], fibres?: TilingNoise): Pattern {
  const right = rowSums(side, [new TilingNoise("right", 0.0022, 43)]);
  const down = rowSums(side, [new TilingNoise("down", 0.0022, 47)]);
  const speck = createRandom("specks");
  const slanted = new Float64Array(side);
  return (row, v) => {
    const us = right(v), vs = down(v);
    for (let x = 0; x < side; x++) {
      slanted[x] = (us[x] += (x + 0.5) / side) + (vs[x] += v);
      row[x] = 0.5 + 0.3 * (speck() - 0.5);
    }
    for (const layer of tooth) layer.addAt(row, us, vs);
    fibres?.addAt(row, slanted, vs);
  };
}

/** Drawing paper, with a fine and even grain. */
export const drawingPaper: () => Texture = lazy(512, (side) => {
  const tooth = noiseLayers("cartridge", { 199: 0.26, 131: 0.2, 59: 0.07 });
  return paper(side, tooth, new TilingNoise("cartridge", 0.12, 149, 47));
});

/** Paper for charcoal, pastel and watercolour. It has rounded bumps, with a finer grain on them. */
export const roughPaper: () => Texture = lazy(
  640,
  (side) => paper(side, noiseLayers("rough", { 263: 0.22, 173: 0.21, 97: 0.18, 43: 0.06 })),
);

/** How pigment lies when a wash has dried: in soft patches, with frilled dark fronts (blooms) where water ran back. */
export const washPattern: () => Texture = lazy(640, (side) => {
  const driftAt = rowSums(side, noiseLayers("drift", { 3: 0.26, 7: 0.15, 17: 0.05, 41: 0.02 }));
  const waterAt = rowSums(side, noiseLayers("water", { 4: 0.9, 9: 0.45 }));
  const frillAt = rowSums(side, noiseLayers("frill", { 23: 0.15, 53: 0.09, 127: 0.055, 251: 0.03 }));
  const wetnessAt = rowSums(side, noiseLayers("wetness", { 5: 1 }));
  return (row, v) => {
    const drift = driftAt(v), water = waterAt(v), frill = frillAt(v), wetness = wetnessAt(v);
    for (let x = 0; x < side; x++) {
      const force = smoothstep(-0.35, 0.3, wetness[x]);
      const depth = water[x] - 0.12 + force * frill[x];
      const front = Math.exp(depth * (depth < 0 ? 11 : -30));
      const cleared = smoothstep(0, 0.45 - 0.36 * force, depth);
      row[x] = 0.62 + drift[x] + 0.24 * force * front - (0.12 + 0.13 * force) * cleared;
    }
  };
});

/** The worn end of a stick or a felt tip. Its ridges run along x, and leave streaks. */
export const wornTip: (random: Random) => Texture = randomTip(64, (name, side) => {
  const layers = [new TilingNoise(name, 0.45, 1, 5), new TilingNoise(name, 0.45, 1, 17)];
  return (row, v) => {
    const ridge = Float64Array.of(0.66);
    for (const layer of layers) layer.addAt(ridge, Float64Array.of(0.4), Float64Array.of(v));
    for (let x = 0; x < side; x++) {
      const dx = (x + 0.5) / side - 0.5, dy = v - 0.5;
      row[x] = ridge[0] * smoothstep(0.5, 0.3, Math.sqrt(dx * dx + dy * dy)) * smoothstep(0.6, 0.1, Math.abs(dx));
    }
  };
});

/** A drop of paint that has crept out through wet paper. */
export const blotTip: (random: Random) => Texture = randomTip(128, (name, side) => {
  const lobesAt = rowSums(side, noiseLayers(name, { 3: 0.2, 7: 0.13, 17: 0.09, 37: 0.05 }));
  return (row, v) => {
    const lobes = lobesAt(v);
    for (let x = 0; x < side; x++) {
      const dx = (x + 0.5) / side - 0.5, dy = v - 0.5, reach = 2 * Math.sqrt(dx * dx + dy * dy);
      const body = smoothstep(0.85, 0.05, reach + 1.6 * reach * lobes[x]);
      row[x] = body * Math.sqrt(body) * smoothstep(1, 0.85, reach);
    }
  };
});

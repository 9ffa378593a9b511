// The papers and tips of the natural media. Each is made when it is first wanted.
import { createRandom, createTexture, type Random, type Texture } from "nibhost/plugin";
import { layeredNoise, smoothstep, tilingNoise } from "./_noise.ts";

/** A function of the unit square. */
type Pattern = (u: number, v: number) => number;

function lazy(side: number, design: () => Pattern): () => Texture {
  let texture: Texture | undefined;
  const make = (pattern: Pattern) => createTexture(side, side, (x, y) => pattern((x + 0.5) / side, (y + 0.5) / side));
  return () => texture ??= make(design());
}

/** Gives one of several tips, so that strokes differ. */
function randomTip(side: number, design: (name: string) => Pattern): (random: Random) => Texture {
  const tips = Array.from("abcdef", (name) => lazy(side, () => design(name)));
  return (random) => tips[Math.floor(random() * tips.length)]();
}

/**
 * Turns a pattern into paper. It is warped a little, to hide the rows and columns of its noise, and finely speckled.
 */
function paper(pattern: Pattern): Pattern {
  const [right, down] = [tilingNoise("right", 43), tilingNoise("down", 47)];
  const speck = createRandom("specks");
  return (u, v) => pattern(u + 0.0022 * right(u, v), v + 0.0022 * down(u, v)) + 0.3 * (speck() - 0.5);
}

/** Drawing paper, with a fine and even grain. */
export const drawingPaper: () => Texture = lazy(512, () => {
  const tooth = layeredNoise("cartridge", { 199: 0.26, 131: 0.2, 59: 0.07 });
  const fibres = tilingNoise("cartridge", 149, 47);
  return paper((u, v) => 0.5 + tooth(u, v) + 0.12 * fibres(u + v, v));
});

/** Paper for charcoal, pastel and watercolour. It has rounded bumps, with a finer grain on them. */
export const roughPaper: () => Texture = lazy(640, () => {
  const tooth = layeredNoise("rough", { 263: 0.22, 173: 0.21, 97: 0.18, 43: 0.06 });
  return paper((u, v) => 0.5 + tooth(u, v));
});

/** How pigment lies when a wash has dried: in soft patches, with frilled dark fronts (blooms) where water ran back. */
export const washPattern: () => Texture = lazy(640, () => {
  const drift = layeredNoise("drift", { 3: 0.26, 7: 0.15, 17: 0.05, 41: 0.02 });
  const water = layeredNoise("water", { 4: 0.9, 9: 0.45 });
  const frill = layeredNoise("frill", { 23: 0.15, 53: 0.09, 127: 0.055, 251: 0.03 });
  const wetness = tilingNoise("wetness", 5);
  return (u, v) => {
    const force = smoothstep(-0.35, 0.3, wetness(u, v));
    const depth = water(u, v) - 0.12 + force * frill(u, v);
    const front = depth < 0 ? Math.exp(depth * 11) : Math.exp(-depth * 30);
    const cleared = smoothstep(0, 0.45 - 0.36 * force, depth);
    return 0.62 + drift(u, v) + 0.24 * force * front - (0.12 + 0.13 * force) * cleared;
  };
});

/** The worn end of a stick or a felt tip. Its ridges run along x, and leave streaks. */
export const wornTip: (random: Random) => Texture = randomTip(64, (name) => {
  const [broad, fine] = [tilingNoise(name, 1, 5), tilingNoise(name, 1, 17)];
  return (u, v) => {
    const ridges = 0.66 + 0.45 * broad(0.4, v) + 0.45 * fine(0.4, v);
    return ridges * smoothstep(0.5, 0.3, Math.hypot(u - 0.5, v - 0.5)) * smoothstep(0.6, 0.1, Math.abs(u - 0.5));
  };
});

/** A drop of paint that has crept out through wet paper. */
export const blotTip: (random: Random) => Texture = randomTip(128, (name) => {
  const lobes = layeredNoise(name, { 3: 0.2, 7: 0.13, 17: 0.09, 37: 0.05 });
  return (u, v) => {
    const reach = 2 * Math.hypot(u - 0.5, v - 0.5);
    return smoothstep(0.85, 0.05, reach + 1.6 * reach * lobes(u, v)) ** 1.5 * smoothstep(1, 0.85, reach);
  };
});

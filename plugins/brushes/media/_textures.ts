// The papers and tips of the natural media. Each is made when it is first wanted.
import { createRandom, createTexture, type Random, type Texture } from "nibhost/plugin";
import { layered, ramp, tiling } from "./_noise.ts";

/** A function of the unit square. */
type Pattern = (u: number, v: number) => number;

function lazy(side: number, design: () => Pattern): () => Texture {
  let texture: Texture | undefined;
  const make = (pattern: Pattern) => createTexture(side, side, (x, y) => pattern((x + 0.5) / side, (y + 0.5) / side));
  return () => texture ??= make(design());
}

/** Gives one of several tips, so that strokes differ. */
function assorted(side: number, design: (name: string) => Pattern): (random: Random) => Texture {
  const tips = Array.from("abcdef", (name) => lazy(side, () => design(name)));
  return (random) => tips[Math.floor(random() * tips.length)]();
}

/** Makes paper of a pattern: bent a little, to hide the rows and columns of its noise, and finely speckled. */
function paper(pattern: Pattern): Pattern {
  const [right, down] = [tiling("right", 43), tiling("down", 47)];
  const speck = createRandom("specks");
  return (u, v) => pattern(u + 0.0022 * right(u, v), v + 0.0022 * down(u, v)) + 0.3 * (speck() - 0.5);
}

/** Drawing paper: a fine, even tooth. */
export const cartridge: () => Texture = lazy(512, () => {
  const tooth = layered("cartridge", { 199: 0.26, 131: 0.2, 59: 0.07 });
  const fibres = tiling("cartridge", 149, 47);
  return paper((u, v) => 0.5 + tooth(u, v) + 0.12 * fibres(u + v, v));
});

/** Paper for charcoal, pastel and watercolour: rounded hills, with a finer tooth on them. */
export const rough: () => Texture = lazy(640, () => {
  const tooth = layered("rough", { 263: 0.22, 173: 0.21, 97: 0.18, 43: 0.06 });
  return paper((u, v) => 0.5 + tooth(u, v));
});

/** How pigment lies when a puddle has dried: in soft drifts, and pushed to a frilled front where water ran back. */
export const puddles: () => Texture = lazy(640, () => {
  const drift = layered("drift", { 3: 0.26, 7: 0.15, 17: 0.05, 41: 0.02 });
  const water = layered("water", { 4: 0.9, 9: 0.45 });
  const frill = layered("frill", { 23: 0.15, 53: 0.09, 127: 0.055, 251: 0.03 });
  const wetness = tiling("wetness", 5);
  return (u, v) => {
    const force = ramp(-0.35, 0.3, wetness(u, v));
    const depth = water(u, v) - 0.12 + force * frill(u, v);
    const front = depth < 0 ? Math.exp(depth * 11) : Math.exp(-depth * 30);
    const cleared = ramp(0, 0.45 - 0.36 * force, depth);
    return 0.62 + drift(u, v) + 0.24 * force * front - (0.12 + 0.13 * force) * cleared;
  };
});

/** The worn end of a stick or a felt tip. Its ridges run along x, and leave streaks. */
export const worn: (random: Random) => Texture = assorted(64, (name) => {
  const [broad, fine] = [tiling(name, 1, 5), tiling(name, 1, 17)];
  return (u, v) => {
    const ridges = 0.66 + 0.45 * broad(0.4, v) + 0.45 * fine(0.4, v);
    return ridges * ramp(0.5, 0.3, Math.hypot(u - 0.5, v - 0.5)) * ramp(0.6, 0.1, Math.abs(u - 0.5));
  };
});

/** A drop of paint that has crept out through wet paper. */
export const blot: (random: Random) => Texture = assorted(128, (name) => {
  const lobes = layered(name, { 3: 0.2, 7: 0.13, 17: 0.09, 37: 0.05 });
  return (u, v) => {
    const reach = 2 * Math.hypot(u - 0.5, v - 0.5);
    return ramp(0.85, 0.05, reach + 1.6 * reach * lobes(u, v)) ** 1.5 * ramp(1, 0.85, reach);
  };
});

import { clamp } from "../clamp.ts";

const BLUE = [0x3d, 0x6f, 0xe0];

/** The window's icon, a white pen nib on a blue square with round corners, as ARGB words row by row. */
export function iconPixels(size: number): number[] {
  // Each shape is a distance from its edge, negative inside, on a square from -1 to 1.
  const coverage = (distance: number) => clamp(0.5 - distance * size / 2, 0, 1);
  return Array.from({ length: size * size }, (_, index) => {
    const x = Math.abs((index % size + 0.5) / size * 2 - 1);
    const y = (Math.floor(index / size) + 0.5) / size * 2 - 1;
    const square = Math.hypot(Math.max(x - 0.6, 0), Math.max(Math.abs(y) - 0.6, 0)) - 0.38;
    const outline = Math.max((x + (y - 0.8) * 0.58) / 1.16, (x - 0.52 - (y + 0.1) * 0.42) / 1.08, -0.7 - y);
    const holeAndSlit = Math.min(Math.hypot(x, y + 0.08) - 0.14, Math.max(x - 0.035, -y));
    const white = coverage(Math.max(outline, -holeAndSlit));
    return BLUE.reduce(
      (word, level) => word * 256 + Math.round(level + (255 - level) * white),
      Math.round(coverage(square) * 255),
    );
  });
}

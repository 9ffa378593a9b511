import { MARK_SHAPE, SHAPE_CONE, SHAPE_QUAD, SHAPE_SEGMENT, TILE } from "../layout.ts";

const HALF = TILE / 2;
/** From a tile's centre to its corner, and a pixel for antialiasing. */
const TILE_RADIUS = HALF * Math.SQRT2 + 1;

/**
 * Whether a packed mark may touch the tile with this corner. It errs toward yes; its job is to keep a long diagonal
 * from making every tile of its bounding box.
 */
export function mayReach(values: Float32Array, mark: number, shape: number, left: number, top: number): boolean {
  const at = mark + MARK_SHAPE;
  const dx = left + HALF - values[at];
  const dy = top + HALF - values[at + 1];
  if (shape === SHAPE_SEGMENT) {
    const widest = Math.max(values[at + 5], values[at + 5] - values[at + 6] * values[at + 4]);
    return Math.abs(dx * values[at + 3] - dy * values[at + 2]) < widest + TILE_RADIUS;
  }
  if (shape <= SHAPE_CONE) {
    const a = values[at + 2];
    const shear = values[at + 3];
    const c = values[at + 4];
    const q = a * (dx - shear * dy) ** 2 + c * dy * dy;
    const steepest = Math.sqrt(shear === 0 ? Math.max(a, c) : a * (1 + shear * shear) + c);
    return Math.sqrt(q) < Math.sqrt(values[at + 8]) + TILE_RADIUS * steepest;
  }
  return shape !== SHAPE_QUAD || quadMayReach(values, at, left + HALF, top + HALF);
}

/** No, if the tile and the four corners lie apart when seen along one of the edges. */
function quadMayReach(values: Float32Array, at: number, x: number, y: number): boolean {
  for (let edge = 0; edge < 8; edge += 2) {
    const ex = values[at + (edge + 2) % 8] - values[at + edge];
    const ey = values[at + (edge + 3) % 8] - values[at + edge + 1];
    const margin = Math.hypot(ex, ey) * TILE_RADIUS;
    let least = Infinity;
    let most = -Infinity;
    for (let corner = 0; corner < 8; corner += 2) {
      const side = (values[at + corner] - x) * ey - (values[at + corner + 1] - y) * ex;
      least = Math.min(least, side);
      most = Math.max(most, side);
    }
    if (least > margin || most < -margin) return false;
  }
  return true;
}

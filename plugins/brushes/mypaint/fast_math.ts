// Fast maths for code that runs for every dab. The functions are small enough to be inlined, and as precise as the
// 32-bit floats that libmypaint uses.
export { quickExp as exp, quickLog as log } from "nibhost/plugin";

const STEPS = 64;
const ANGLES = Float64Array.from({ length: STEPS + 1 }, (_, i) => Math.atan(i / STEPS) * 180 / Math.PI);

/** The direction of a vector, in degrees from 0 to 360. The zero vector gives 0. */
export function degreesOf(x: number, y: number): number {
  const across = Math.abs(x);
  const down = Math.abs(y);
  const slope = down > across ? across / down : down / across;
  if (!(slope >= 0)) return 0;
  const step = slope * STEPS + 0.5 | 0;
  const rest = (slope - step / STEPS) / (1 + slope * step / STEPS);
  let angle = ANGLES[step] + rest * (1 - rest * rest * (1 / 3)) * (180 / Math.PI);
  if (down > across) angle = 90 - angle;
  if (x < 0) angle = 180 - angle;
  return y < 0 ? 360 - angle : angle;
}

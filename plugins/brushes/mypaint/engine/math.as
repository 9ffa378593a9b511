// Quick functions, from tables and short series. They are as precise as the 32-bit floats that libmypaint uses.
const RADIANS = Math.PI / 180;
const STEPS = 64;
const LIMIT = 24;
const EXPONENTIALS = memory.data((2 * LIMIT * STEPS + 1) * 8, 8);
const LOGARITHMS = memory.data(257 * 8, 8);
const SINES = memory.data(451 * 8, 8);
const ANGLES = memory.data((STEPS + 1) * 8, 8);

for (let i = 0; i <= 2 * LIMIT * STEPS; i++) store<f64>(EXPONENTIALS + i * 8, Math.exp(f64(i) / STEPS - LIMIT));
for (let i = 0; i <= 256; i++) store<f64>(LOGARITHMS + i * 8, Math.log(1 + f64(i) / 256));
for (let i = 0; i <= 450; i++) store<f64>(SINES + i * 8, Math.sin(i * RADIANS));
for (let i = 0; i <= STEPS; i++) store<f64>(ANGLES + i * 8, Math.atan(f64(i) / STEPS) * 180 / Math.PI);

/** As of the last `turnTo`. */
export let cos: f64 = 1, sin: f64 = 0;
let turnedTo: f64 = 0;

/** Rounds to 32 bits. Where libmypaint does, so must this, since a dab more or less shifts every random number after it. */
@inline export function single(x: f64): f64 { return f64(f32(x)); }
@inline export function clamp(x: f64, low: f64 = 0, high: f64 = 1): f64 { return x < low ? low : x > high ? high : x; }
// WebAssembly's own `min` and `max` are slow. These too give NaN if their first number is.
@inline export function atMost(x: f64, high: f64): f64 { return x > high ? high : x; }
@inline export function atLeast(x: f64, low: f64): f64 { return x < low ? low : x; }
/** Limits a radius to libmypaint's range. */
@inline export function clampRadius(radius: f64): f64 { return clamp(radius, 0.2, 1000); }

@inline export function exp(x: f64): f64 {
  if (!(abs(x) < LIMIT)) return Math.exp(x);
  const step = i32((x + LIMIT) * STEPS + 0.5);
  const rest = x - (f64(step) / STEPS - LIMIT);
  return load<f64>(EXPONENTIALS + step * 8) * (1 + rest * (1 + rest * (0.5 + rest * (1.0 / 6))));
}

@inline export function log(x: f64): f64 {
  if (!(x > 1e-30 && x < 1e30)) return Math.log(x);
  const word = (reinterpret<i32>(f32(x)) + 0x4000) & ~0x7fff;
  const rest = x / f64(reinterpret<f32>(word)) - 1;
  return f64((word >> 23) - 127) * Math.LN2 + load<f64>(LOGARITHMS + ((word >> 15) & 255) * 8) +
    rest * (1 - rest * (0.5 - rest * (1.0 / 3)));
}

/** The fraction of the way to its target that a smoothed value moves in `time`, if its time constant is `slowness`. */
@inline export function easing(slowness: f64, time: f64): f64 {
  return slowness <= 0.001 || time > 20 * slowness ? 1 : 1 - exp(-time / slowness);
}

/** Sets `cos` and `sin`. */
@inline export function turnTo(degrees: f64): void {
  if (degrees != turnedTo) findSines(turnedTo = degrees);
}

function findSines(degrees: f64): void {
  const nearest = floor(degrees + 0.5);
  const degree = min(max(i32(nearest - floor(nearest / 360) * 360), 0), 360);
  const rest = (degrees - nearest) * RADIANS;
  const restCos = 1 - rest * rest / 2, restSin = rest * (1 - rest * rest * (1.0 / 6));
  const wholeSin = load<f64>(SINES + degree * 8), wholeCos = load<f64>(SINES + (degree + 90) * 8);
  cos = wholeCos * restCos - wholeSin * restSin;
  sin = wholeSin * restCos + wholeCos * restSin;
}

/** The direction of a vector, from 0 to 360. The zero vector gives 0. */
export function degreesOf(x: f64, y: f64): f64 {
  const across = abs(x), down = abs(y);
  const slope = down > across ? across / down : down / across;
  if (!(slope >= 0)) return 0;
  const step = i32(slope * STEPS + 0.5);
  const rest = (slope - f64(step) / STEPS) / (1 + slope * step / STEPS);
  let angle = load<f64>(ANGLES + step * 8) + rest * (1 - rest * rest * (1.0 / 3)) * (180 / Math.PI);
  if (down > across) angle = 90 - angle;
  if (x < 0) angle = 180 - angle;
  return y < 0 ? 360 - angle : angle;
}

/** The same angle, from 0 up to 360. */
@inline export function wrapDegrees(angle: f64): f64 {
  if (angle >= 0 && angle < 360) return angle;
  const wrapped = angle - 360 * floor(angle / 360);
  return wrapped == 360 ? 0 : wrapped;
}

/** The shorter way round from one angle to another. */
@inline export function turn(from: f64, to: f64): f64 { return wrapDegrees(to - from + 180) - 180; }

// Math functions that give the same bits in every engine, and the same as Deno's own, which are correctly rounded.
// Node 20's and Firefox's are often one bit off. A watercolour's edge doubles such a difference at each inward turn,
// until it shows. The build puts these in place of `Math`'s in the code that decides where a stroke goes.
//
// They work in pairs of numbers, [high, low], whose sum has twice the usual precision.

const HALF_PI = [1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33];
const LN_2 = [0.6931471805599453, 2.3190468138462996e-17, 5.707708438416212e-34];
/** Beyond these sizes the pairs would overflow or lose their precision, so the engine's own function is used. */
const [MIN_SIZE, MAX_SIZE] = [1e-100, 1e9];
const INVERSE_FACTORIALS = /* @__PURE__ */ inverseFactorials(26);

export function sin(x) {
  return isUsual(x) ? sine(x, 0)[0] : Math.sin(x);
}

export function cos(x) {
  return isUsual(x) ? sine(x, 1)[0] : Math.cos(x);
}

export function tan(x) {
  return isUsual(x) ? divide(sine(x, 0), sine(x, 1))[0] : Math.tan(x);
}

// Each inverse function improves the engine's answer by one step of Newton's method.

export function atan2(y, x) {
  const angle = Math.atan2(y, x);
  if (!isUsual(x) || !isUsual(y)) return angle;
  const [s, c] = [sine(angle, 0), sine(angle, 1)];
  return angle + add(multiply(c, [y, 0]), multiply(s, [-x, 0]))[0] / (x * c[0] + y * s[0]);
}

export function atan(x) {
  return atan2(x, 1);
}

export function acos(x) {
  const angle = Math.acos(x);
  return Math.abs(x) < 1 ? angle + add(sine(angle, 1), [-x, 0])[0] / Math.sin(angle) : angle;
}

export function exp(x) {
  return isUsual(x) && Math.abs(x) < 600 ? exponential(x)[0] : Math.exp(x);
}

export function log(x) {
  const power = Math.log(x);
  return x > 0 && x !== 1 && isUsual(x) ? power + add(multiply(exponential(-power), [x, 0]), [-1, 0])[0] : power;
}

/** This one is not correctly rounded in Deno, so it takes the same steps as there. */
export function hypot(x, y, ...more) {
  const largest = Math.max(Math.abs(x), Math.abs(y));
  if (more.length || !isUsual(largest)) return Math.hypot(x, y, ...more);
  const [a, b] = [x / largest, y / largest];
  return Math.sqrt(a * a + b * b) * largest;
}

function isUsual(x) {
  return Math.abs(x) > MIN_SIZE && Math.abs(x) < MAX_SIZE;
}

/** The sine of `x` plus some quarter turns. */
function sine(x, quarterTurns) {
  const turns = Math.round(x / HALF_PI[0]);
  const rest = reduce(x, turns, HALF_PI);
  const quadrant = (turns + quarterTurns) & 3;
  const minusSquare = negate(multiply(rest, rest));
  const value = quadrant & 1 ? series(minusSquare, 0, 2) : multiply(rest, series(minusSquare, 1, 2));
  return quadrant & 2 ? negate(value) : value;
}

function exponential(x) {
  const doublings = Math.round(x / LN_2[0]);
  return multiply(series(reduce(x, doublings, LN_2), 0, 1), [2 ** doublings, 0]);
}

/** `x` less `count` times a constant that is given in three parts. */
function reduce(x, count, [high, middle, low]) {
  if (!count) return [x, 0];
  const first = product(count, -high);
  return add(add(sum(x + first[0], first[1]), product(count, -middle)), [count * -low, 0]);
}

/** The sum over n of x^n / (first + step * n)!. Its late terms are small, so plain numbers will do for them. */
function series(x, first, step) {
  let at = 24 + first;
  let tail = 0;
  for (; at > 11; at -= step) tail = tail * x[0] + INVERSE_FACTORIALS[at][0];
  let total = [tail, 0];
  for (; at >= first; at -= step) total = add(multiply(total, x), INVERSE_FACTORIALS[at]);
  return total;
}

function inverseFactorials(count) {
  const all = [[1, 0]];
  for (let n = 1; n < count; n++) all.push(divide(all[n - 1], [n, 0]));
  return all;
}

function negate(a) {
  return [-a[0], -a[1]];
}

function add(a, b) {
  const high = sum(a[0], b[0]);
  return sum(high[0], high[1] + a[1] + b[1]);
}

function multiply(a, b) {
  const high = product(a[0], b[0]);
  return sum(high[0], high[1] + a[0] * b[1] + a[1] * b[0]);
}

function divide(a, b) {
  const high = a[0] / b[0];
  return sum(high, add(a, multiply(b, [-high, 0]))[0] / b[0]);
}

/** The exact sum of two numbers. */
function sum(a, b) {
  const high = a + b;
  const fromB = high - a;
  return [high, a - (high - fromB) + (b - fromB)];
}

/** The exact product of two numbers, from their upper and lower 26 bits. */
function product(a, b) {
  const high = a * b;
  const upperA = upperHalf(a), upperB = upperHalf(b);
  const lowerA = a - upperA, lowerB = b - upperB;
  return [high, upperA * upperB - high + upperA * lowerB + lowerA * upperB + lowerA * lowerB];
}

function upperHalf(x) {
  const spread = x * 134217729;
  return spread - (spread - x);
}

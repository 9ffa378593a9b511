// Strokes as an unsteady hand draws them. They are made apart from the bundled templates, with other proportions.

const polar = (
  length,
  degrees,
) => [length * Math.cos(degrees * Math.PI / 180), length * Math.sin(degrees * Math.PI / 180)];
const trail = (steps, at) => Array.from({ length: steps + 1 }, (_, step) => at(step / steps, step));
const squash = (points, by) => points.map(([x, y]) => [x, y * by]);

/** Each bundled shape's corners, given a source of numbers in a range. */
export const SHAPES = {
  line: () => [[0, 0], [1, 0]],
  circle: (between) => lap(squash(trail(59, (_, step) => polar(1, step * 6)), between(0.55, 1)), between),
  rectangle: (between) => lap(squash([[0, 0], [1, 0], [1, 1], [0, 1]], between(0.3, 1)), between),
  triangle: (between) => lap([[0, 0], [1, 0], [between(0, 1), between(0.5, 1.3)]], between),
  check: (between) => [polar(between(0.3, 0.55), between(220, 240)), [0, 0], polar(1, -between(42, 62))],
  arrow(between) {
    const head = between(0.17, 0.38);
    const barbs = [1, -1].map((side) => polar(head * between(0.9, 1.1), side * between(25, 42)));
    return between(0, 3) < 2 ? [[1, 0], [0, 0], barbs[0], [0, 0], barbs[1]] : [[1, 0], [0, 0], ...barbs, [0, 0]];
  },
  scribble(between) {
    const passes = Math.floor(between(6, 20));
    const turns = trail(passes, (share, pass) => [share + between(-0.3, 0.3) / passes, pass % 2 + between(-0.1, 0.1)]);
    return squash(turns, between(0.4, 2.5));
  },
};

/** Strokes that are none of those. */
export const STRANGERS = {
  "half circle": () => trail(30, (share) => polar(1, 180 * share)),
  "C": () => trail(30, (share) => polar(1, 240 * share)),
  "S": () => [
    ...trail(20, (s) => polar(1, -30 - 240 * s)),
    ...trail(20, (s) => polar(1, 240 * s - 90)).map(([x, y]) => [x, y + 2]),
  ],
  "Z": () => [[0, 0], [1, 0], [0, 1], [1, 1]],
  "U": () => [[0, 0], [0, 1], [1, 1], [1, 0]],
  "figure of eight": () => trail(60, (share) => [Math.sin(4 * Math.PI * share) / 2, Math.sin(2 * Math.PI * share)]),
  "plus": () => [[-1, 0], [1, 0], [0, 0], [0, -1], [0, 1]],
  "star": () => trail(5, (_, step) => polar(1, 144 * step)),
  "tilde": () => trail(60, (share) => [3 * share, Math.sin(2 * Math.PI * share) / 2]),
};

/** Goes round a closed shape from anywhere on it, and stops a little short or long. */
function lap(corners, between) {
  const points = evenly([...corners, corners[0]], 200);
  const start = Math.floor(between(0, 200));
  return Array.from({ length: Math.round(200 * between(0.96, 1.08)) }, (_, i) => points[(start + i) % 200]);
}

function evenly(corners, count) {
  const lengths = corners.slice(1).map(([x, y], i) => Math.hypot(x - corners[i][0], y - corners[i][1]));
  const total = lengths.reduce((sum, length) => sum + length);
  return trail(count, (share) => {
    let [left, i] = [share * total, 0];
    while (i < lengths.length - 1 && left > lengths[i]) left -= lengths[i++];
    return [0, 1].map((axis) =>
      corners[i][axis] + (corners[i + 1][axis] - corners[i][axis]) * (left / lengths[i] || 0)
    );
  });
}

/** Draws a shape at any size and in either direction, turned up to `turn` degrees, with a slow wobble and a tremble. */
export function draw(shape, random, { turn = 180, wobble = 0.02 } = {}) {
  const between = (least, most) => least + (most - least) * random();
  const corners = shape(between);
  const extent = Math.max(...corners.map(([x, y]) => Math.hypot(x - corners[0][0], y - corners[0][1])));
  const size = 40 * 20 ** random();
  const [cos, sin] = polar(size / extent, between(-turn, turn));
  const waves = [0, 1].map(() => [between(4, 25), between(0, 7)]);
  const count = Math.floor(between(80, 300));
  const points = evenly(corners, count).map(([x, y], i) =>
    [x * cos - y * sin, x * sin + y * cos].map((value, axis) =>
      value + size * wobble * Math.sin(waves[axis][0] * i / count + waves[axis][1]) + between(-0.7, 0.7)
    )
  );
  return random() < 0.5 ? points : points.reverse();
}

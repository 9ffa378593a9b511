import { assert, assertAlmostEquals, assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { cm, createDice, createNoise, gradient, Image, inch, InputError, mixPigments, mm } from "nibhost";
import { paths, pt, samplePhoto, toColor, toCss } from "nibhost";

const FRAME = [paths.rect(0, 0, 100, 100), paths.rect(30, 30, 40, 40)];
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const totalLength = (lines) => lines.reduce((sum, line) => sum + paths.length(line), 0);

Deno.test("units agree on an inch", () => {
  for (const length of [inch(1), mm(25.4), cm(2.54), pt(72)]) assertAlmostEquals(length, 96);
});

Deno.test("dice follow their seed and their distributions", () => {
  const dice = createDice(3);
  const many = (roll) => Array.from({ length: 4000 }, roll);
  assertEquals(dice(), createDice(3)());
  assertNotEquals(createDice(3)(), createDice(4)());
  assertEquals(new Set(many(() => dice.int(1, 3))), new Set([1, 2, 3]));
  assertAlmostEquals(mean(many(() => dice.range(10, 20))), 15, 0.2);
  assertAlmostEquals(mean(many(() => (dice.gaussian(5, 2) - 5) ** 2)), 4, 0.3);
  assertAlmostEquals(mean(many(() => dice.pick([0, 9, 1], [1, 0, 3]))), 0.75, 0.03);
  assertAlmostEquals(mean(many(() => Number(dice.chance(0.2)))), 0.2, 0.03);
  assertEquals(new Set(many(() => dice.shuffle("abc").join(""))).size, 6);
  assertEquals(dice.fork("sky")(), createDice(3).fork("sky")());
  assertThrows(() => dice.pick([]), InputError, "empty");
  assertThrows(() => dice.pick([1, 2], [1]), InputError, "weights");
});

Deno.test("noise is smooth, spans -1 to 1, and depends on the seed even at the origin", () => {
  for (const noise of [createNoise(1), createNoise(1).fractal]) {
    const values = Array.from({ length: 5000 }, (_, i) => noise(i / 100, 2));
    assert(values.every((value, i) => Math.abs(value) <= 1 && (!i || Math.abs(value - values[i - 1]) < 0.12)));
    assert(Math.min(...values) < -0.4 && Math.max(...values) > 0.4);
  }
  assertNotEquals(createNoise(1)(0), createNoise(2)(0));
});

Deno.test("arcs, splines and SVG paths go where they are told", () => {
  assertAlmostEquals(paths.length(paths.circle(0, 0, 100)), 200 * Math.PI, 0.2);
  assertAlmostEquals(paths.arc(0, 0, 10, 0, 90).at(-1)[1], 10);
  const through = [[0, 0], [50, 80], [52, 80], [200, 0]];
  const curve = paths.spline(through);
  for (const [x, y] of through) assert(curve.some((point) => Math.hypot(point[0] - x, point[1] - y) < 1e-9));
  assert(paths.bounds(curve).height < 82);
  assertEquals(paths.spline(through, { closed: true }).at(-1), [0, 0]);

  const [half, wave] = paths.svg("M0 0 a10 10 0 0 1 20 0 m5 0 q5 10 10 0 t10 0");
  assertAlmostEquals(paths.length(half), 10 * Math.PI, 0.05);
  assertEquals(paths.bounds(wave), { x: 25, y: -5, width: 20, height: 10 });
});

Deno.test("resampling spreads points evenly and keeps corners", () => {
  assertEquals(paths.resample([[0, 0], [1, 0], [4, 0], [4, 0], [4, 2]], 2), [[0, 0], [2, 0], [4, 0], [4, 2]]);
});

Deno.test("hatching covers a shape's area at any angle, and stops at its holes", () => {
  for (const angle of [0, 30, 90, -45]) {
    const lines = paths.hatch(FRAME, { gap: 2, angle });
    assertAlmostEquals(totalLength(lines) * 2, 8400, 100);
    assert(lines.every(([a, b]) => paths.inside(FRAME)((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)));
  }
  assertAlmostEquals(totalLength(paths.hatch(FRAME, { gap: 2, angle: [0, 90] })), 8400, 1);
});

Deno.test("the overlap of two shapes is hatched in whole lines", () => {
  const lines = paths.hatch(paths.overlap(paths.rect(0, 0, 60, 60), paths.rect(20, 20, 60, 60)), { gap: 4, angle: 90 });
  assertEquals(lines.map((line) => Math.round(paths.length(line))), Array(10).fill(40));
});

Deno.test("stipple keeps out of holes, and follows a tone", () => {
  const dots = paths.stipple(FRAME, { gap: 2 });
  assertAlmostEquals(dots.length, 8400 / 4, 60);
  assert(dots.every((dot) => paths.inside(FRAME)(...dot)));
  const toned = paths.stipple(FRAME, { gap: 2, tone: (x) => x < 50 ? 0.2 : 0.8 });
  assertAlmostEquals(toned.filter(([x]) => x < 50).length / toned.length, 0.2, 0.03);
});

Deno.test("a field carries a line, and streamlines keep apart even round a whirl", () => {
  const whirl = (x, y) => Math.atan2(y - 50, x - 50) * 180 / Math.PI + 90;
  const [x, y] = paths.flow(whirl, 80, 50, 30 * Math.PI).at(-1);
  assert(Math.hypot(x - 20, y - 50) < 0.1);

  const lines = paths.streamlines(FRAME, whirl, { gap: 6 });
  assertAlmostEquals(totalLength(lines) * 6 / 8400, 1, 0.25);
  lines.forEach((line, i) => {
    const others = lines.slice(0, i).flat();
    assert(line.every(([x, y]) => paths.inside(FRAME)(x, y) && others.every(([u, v]) => Math.hypot(x - u, y - v) > 3)));
  });
});

Deno.test("bad geometry is refused with its remedy", () => {
  assertThrows(() => paths.svg("M0 0 L"), InputError, "SVG path");
  assertThrows(() => paths.svg("L1 1"), InputError, '"M"');
  assertThrows(() => paths.circle(0, NaN, 5), InputError, "finite");
  assertThrows(() => paths.circle(0, 0, undefined), InputError, "finite");
  assertThrows(() => paths.hatch(FRAME, { gap: 0 }), InputError, '"gap"');
  assertThrows(() => paths.stipple(FRAME, { gap: 1e-4 }), InputError, "widen the gap");
  assertThrows(() => paths.streamlines(FRAME, () => 0, { gap: 0.03 }), InputError, "widen the gap");
  assertThrows(() => paths.flow(() => undefined, 0, 0, 10), InputError, "degrees");
});

Deno.test("pigments mix as paint does, and a gradient passes through its colours", () => {
  const { r, g, b } = mixPigments("#1450c8", "gold");
  assert(g > r && g > b);
  assertEquals(toCss(mixPigments("teal", "red", 0)), toCss("teal"));
  assertEquals([-1, 0.25, 0.5, 2].map(gradient(["black", "white", "red"])).map(toCss), [
    "#000000",
    "#808080",
    "#ffffff",
    "#ff0000",
  ]);
});

Deno.test("a photo covers its box, and gives colour, tone and the way of its edges", () => {
  const picture = new Image(2, 1, Uint8Array.of(0, 0, 0, 255, 255, 255, 255, 255));
  const photo = samplePhoto(picture, { x: 100, y: 0, width: 200, height: 100 });
  assertEquals(photo.color(0, 50), toColor("black"));
  assertAlmostEquals(photo.tone(200, 50), 0.5);
  assertAlmostEquals(photo.tone(250, 50), 0, 1e-9);
  assertAlmostEquals(Math.abs(photo.contour(200, 50)), 90);
  assertAlmostEquals(photo.detail(200, 50), 1);
});

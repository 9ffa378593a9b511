// The filters that change a clean stroke on purpose.
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { difference, lifted, mouse, paint, pen, record, run, SIZE, through, times, touch } from "./helpers.ts";

const LINE = await record((host) => host.pen({ speed: 0.1 }).down(20, 100).lineTo(280, 100).up());
const moves = (inputs) => inputs.filter(({ phase }) => phase === "move");
const pick = (input, ...fields) => fields.map((field) => Number(input[field].toFixed(6)));
const spread = (values, middle) => Math.sqrt(values.reduce((sum, v) => sum + (v - middle) ** 2, 0) / values.length);

Deno.test("smooth takes out most of the jitter in position and pressure", async () => {
  const [noisy, calm] = [await through(LINE, ["fault/jitter"]), await through(LINE, ["fault/jitter", "smooth"])];
  for (const [axis, middle] of [["y", 100], ["pressure", 0.5]]) {
    const noise = ({ inputs }) => spread(moves(inputs).map((input) => input[axis]), middle);
    assert(noise(calm) < noise(noisy) / 2, axis);
  }
});

Deno.test("smooth lags less in time when the pen is fast", async () => {
  const lagMs = async (speed) => {
    const inputs = await record((host) => host.pen({ speed }).down(0, 0).lineTo(1000 * speed, 0));
    return (inputs.at(-1).x - (await through(inputs, ["smooth"])).inputs.at(-1).x) / speed;
  };
  assert(await lagMs(2) < await lagMs(0.05) / 5);
});

for (const filter of ["smooth", "stabilize"]) {
  Deno.test(`${filter} ends each stroke where it was lifted, and leaves a tap a dot`, async () => {
    const finger = await record((host) => host.touch().down(20, 100).lineTo(280, 100).up());
    const tap = lifted(run(0, 50, 50, [0.5]));
    for (const inputs of [LINE, finger]) {
      assertEquals(pick(moves((await through(inputs, [filter])).inputs).at(-1), "x", "y"), [280, 100]);
      const [plain, trailed] = [await paint(inputs), await paint(inputs, { filters: [filter] })];
      assertEquals(trailed.ink[100 * SIZE.width + 281], plain.ink[100 * SIZE.width + 281]);
    }
    assertEquals((await through(tap, [filter])).inputs, tap);
  });
}

Deno.test("stabilize trails by its string, and ignores what is within it", async () => {
  const path = [[0, 0], [6, 6], [-6, 0], [50, 0], [45, 3]].map(([x, y], i) => pen(i, i ? "move" : "down", x, y, 0.5));
  const { inputs } = await through(path, [["stabilize", { length: 10 }]]);
  assertEquals(inputs.map((input) => pick(input, "x", "y")), [[0, 0], [0, 0], [0, 0], [40, 0], [40, 0]]);
});

Deno.test("dejitter holds a trembling pen still, and keeps its pressure and real moves", async () => {
  const given = [
    pen(0, "down", 9, 9, 0.2),
    pen(1, "move", 10, 8, 0.2),
    pen(2, "move", 8, 9, 0.6),
    pen(3, "move", 20, 9, 0.6),
  ];
  const { inputs } = await through(given, ["dejitter"]);
  assertEquals(inputs, [given[0], pen(2, "move", 9, 9, 0.6), given[3]]);
});

const LEANING = pen(0, "down", 200, 80, 0.5, { tiltX: 30, tiltY: 10, rotation: 20 });
const pose = (input) => pick(input, "x", "y", "tiltX", "tiltY", "rotation");

for (
  const [filter, expected] of [
    [["invertx"], [100, 80, -30, 10, 340]],
    [["inverty"], [200, 120, 30, -10, 160]],
    [["rotate", { angle: 180 }], [100, 120, -30, -10, 200]],
    [["rotate", { angle: 90, fit: "none" }], [170, 150, -10, 30, 110]],
    [["rotate", { angle: -90, fit: "none" }], [130, 50, 10, -30, 290]],
  ]
) {
  Deno.test(`${JSON.stringify(filter)} moves position, tilt and rotation alike`, async () => {
    assertEquals(pose((await through([LEANING], [filter])).inputs[0]), expected);
  });
}

Deno.test("three turns of 30 degrees are one of 90", async () => {
  const { inputs } = await through([LEANING], times(3, ["rotate", { angle: 30 }]));
  assertEquals(pose(inputs[0]), [170, 150, -10, 30, 110]);
});

Deno.test("a quarter turn keeps the corners of an oblong canvas on it", async () => {
  const corners = [[0, 0], [300, 200]].map(([x, y]) => touch(0, "move", x, y));
  const turned = async (params) =>
    (await through(corners, [["rotate", params]])).inputs.map((at) => pick(at, "x", "y"));
  assertEquals(await turned({ angle: 90, fit: "stretch" }), [[300, 0], [0, 200]]);
  const [[right, top], [left, bottom]] = await turned({ angle: 90 });
  assertEquals([top, bottom], [0, 200]);
  assertAlmostEquals(right - left, 200 * 200 / 300, 1e-5);
});

Deno.test("symmetry makes each different image once, with its own id and the same time", async () => {
  for (const [mirror, ways, count] of [["x", 1, 2], ["both", 1, 4], ["none", 5, 5], ["y", 3, 6], ["both", 4, 8]]) {
    const { inputs } = await through([LEANING], [["symmetry", { mirror, ways }]]);
    assertEquals(inputs.map(({ t }) => t), times(count, 0));
    assertEquals(new Set(inputs.map(({ id }) => id)).size, count);
    assertEquals(new Set(inputs.map((input) => `${pose(input)}`)).size, count);
  }
  assertEquals(pose((await through([LEANING], ["symmetry"])).inputs[1]), [100, 80, -30, 10, 340]);
});

Deno.test("two symmetries in a chain share no ids", async () => {
  const { inputs } = await through([LEANING], ["symmetry", ["symmetry", { mirror: "y" }]]);
  assertEquals(new Set(inputs.map(({ id }) => id)).size, 4);
});

Deno.test("symmetry paints a mirror image of a pen, a finger and a mouse", async () => {
  const drag = (make) => [make(0, "down", 20, 30), make(9, "move", 120, 90), make(18, "up", 120, 90)];
  for (const inputs of [drag(pen), drag(touch), drag(mouse)]) {
    const picture = await paint(inputs, { filters: ["symmetry"] });
    const ink = picture.ink.map((_, i) => picture.ink[i + SIZE.width - 1 - 2 * (i % SIZE.width)]);
    assertEquals(picture.strokes, 2);
    assert(difference(picture, { ink }) < 1);
  }
});

import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { createRandom, InputError, learnShape } from "nibhost";
import { finished, grab, inkAt, quietHost, states } from "../dispatch/helpers.ts";
import { fixture } from "../support/mod.ts";
import { assertNear, recognize } from "./helpers.ts";
import { penStroke } from "./unistrokes.ts";

const ring = (x, y, radius) =>
  Array.from(
    { length: 25 },
    (_, i) => [x + radius * Math.cos(i * Math.PI / 12), y + radius * Math.sin(i * Math.PI / 12)],
  );

const SIGNS = {
  "X": [[[0, 0], [100, 100]], [[100, 0], [0, 100]]],
  "+": [[[50, 0], [50, 100]], [[0, 50], [100, 50]]],
  "T": [[[0, 0], [100, 0]], [[50, 0], [50, 100]]],
  "=": [[[0, 30], [100, 30]], [[0, 70], [100, 70]]],
  "!": [[[50, 0], [50, 70]], [[50, 100], [50, 100]]],
  "Q": [ring(50, 50, 45), [[60, 60], [100, 100]]],
  "P": [[[20, 0], [20, 100]], [[20, 0], [60, 5], [72, 25], [60, 45], [20, 50]]],
  "H": [[[10, 0], [10, 100]], [[90, 0], [90, 100]], [[10, 50], [90, 50]]],
  "N": [[[10, 0], [10, 100]], [[90, 0], [90, 100]], [[10, 0], [90, 100]]],
  "E": [[[10, 0], [10, 100]], [[10, 0], [80, 0]], [[10, 50], [70, 50]], [[10, 100], [80, 100]]],
};

const inputsOf = (strokes) => strokes.flatMap((points, i) => penStroke(points, 500 * i));
const learned = (...names) =>
  names.reduce((into, name) => learnShape(name, inputsOf(SIGNS[name]), { multistroke: true, into }), undefined);

/** Draws strokes with a short pause after each but the last. */
function drawWith(pointer, strokes) {
  strokes.forEach((points, i) => pointer.wait(i ? 200 : 0).path(points));
}

/** A sign in any order and direction, at any size, a little turned, and with each stroke a little out of place. */
function sloppy(strokes, random) {
  const between = (least, most) => least + (most - least) * random();
  const [scale, angle, squash] = [between(0.5, 3), between(-0.25, 0.25), between(0.8, 1.2)];
  return strokes.map((points) => {
    const [dx, dy, lean] = [between(-6, 6), between(-6, 6), between(-0.08, 0.08)];
    const isLoop = points.length > 20;
    const start = isLoop ? Math.floor(between(1, 24)) : 0;
    const moved = [...points.slice(start), ...isLoop ? points.slice(1, start + 1) : []]
      .map(([x, y]) => [(x + dx + lean * (y - 50)) * squash, y + dy + lean * (x - 50)])
      .map(([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)])
      .map(([x, y]) => [100 + scale * x, 100 + scale * y]);
    return { order: random(), points: random() < 0.5 ? moved : moved.reverse() };
  }).sort((a, b) => a.order - b.order).map(({ points }) => points);
}

const namesIn = (events) => finished(events).map(({ shape }) => shape);

Deno.test("signs of several strokes are told apart, in any order and direction", async () => {
  const random = createRandom("signs");
  const names = Object.keys(SIGNS).flatMap((name) => Array(20).fill(name));
  await using host = await quietHost();
  host.canvas.installEventFilter(() => true);
  const events = grab(host.root, "shape", { templates: learned(...Object.keys(SIGNS)) });
  for (const name of names) {
    drawWith(host.pen({ speed: 2 }), sloppy(SIGNS[name], random));
    host.wait(1000);
  }
  assertEquals(namesIn(events), names);
});

Deno.test("an X is known at its last lift, from any pointer, with a box round both strokes", async () => {
  for (const pointer of ["pen", "touch"]) {
    const events = await recognize("shape", (host) => drawWith(host[pointer](), SIGNS.X), { templates: learned("X") });
    assertEquals([states(events), namesIn(events)], [["started", "finished"], ["X"]]);
    assertNear(events[1].data, { x: 0, y: 0, width: 100, height: 100 });
  }
});

Deno.test("strokes that make no learned sign are reported one by one, in order", async () => {
  const apart = [SIGNS.X[0], SIGNS.X[1].map(([x, y]) => [x + 150, y])];
  for (
    const [strokes, names] of [
      [[SIGNS.X[0]], ["line"]],
      [SIGNS["+"], ["line", "line"]],
      [SIGNS.T, ["line", "line"]],
      [apart, ["line", "line"]],
      [[SIGNS.X[0], ring(50, 50, 40)], ["line", "circle"]],
      [[[[300, 300], [400, 400]], ...SIGNS.X, ...SIGNS.X], ["line", "X", "X"]],
    ]
  ) {
    const act = (host) => (drawWith(host.pen(), strokes), host.wait(700));
    assertEquals(namesIn(await recognize("shape", act, { templates: learned("X") })), names);
  }
});

Deno.test("a pause longer than `interval`, or another kind of pointer, ends a sign", async () => {
  const templates = learned("X");
  const slowly = (host) => host.pen().path(SIGNS.X[0]).wait(900).path(SIGNS.X[1]).wait(2000);
  assertEquals(namesIn(await recognize("shape", slowly, { templates })), ["line", "line"]);
  assertEquals(namesIn(await recognize("shape", slowly, { templates, interval: 1500 })), ["X"]);
  const mixed = (host) => (host.pen().path(SIGNS.X[0]), host.touch().path(SIGNS.X[1]).wait(700));
  assertEquals(namesIn(await recognize("shape", mixed, { templates })), ["line", "line"]);
});

Deno.test("a stroke waits only if it may be the start of a sign", async () => {
  const atOnce = async (points, templates) =>
    namesIn(await recognize("shape", (host) => host.pen().path(points), { templates }));
  assertEquals(await atOnce(SIGNS.X[0], learnShape("corner", penStroke([[0, 0], [0, 90], [60, 90]]))), ["line"]);
  assertEquals(await atOnce(ring(50, 50, 40), learned("X")), ["circle"]);
  assertEquals(await atOnce(SIGNS.X[0], learned("X")), []);
});

Deno.test("consume takes away every stroke of a sign, and leaves undo and redo as they were", async () => {
  // The X is known at its lift. The T might be the start of an H, so it is known by a timer.
  const sidewaysT = [SIGNS.H[0], SIGNS.H[2]];
  const templates = learnShape("T", inputsOf(sidewaysT), { multistroke: true, into: learned("X", "H") });
  for (const pointer of ["pen", "touch"]) {
    for (const [name, strokes] of [["X", SIGNS.X], ["H", SIGNS.H], ["T", sidewaysT]]) {
      await using host = await quietHost();
      host.pen().path([[200, 200], [300, 200]]).path([[200, 300], [300, 300]]);
      host.undo();
      const before = await host.grab();
      const events = grab(host.root, "shape", { templates, consume: true });
      drawWith(host[pointer](), strokes);
      host.wait(700);
      assertEquals(namesIn(events), [name]);
      assert((await host.grab()).data.every((value, i) => value === before.data[i]), `${name} by ${pointer}`);
      assert(host.redo());
      assertEquals(await inkAt(host, [250, 200], [250, 300]), [true, true]);
      assertEquals([host.undo(), host.undo(), host.undo()], [true, true, false]);
    }
  }
});

Deno.test("consume leaves the strokes that are not part of the sign, and those of a sign that is ignored", async () => {
  const params = { templates: learned("X"), consume: true, bundled: false };
  for (const ignores of [false, true]) {
    await using host = await quietHost();
    grab(host.root, "shape", params, (gesture) => ignores && gesture.ignore());
    drawWith(host.pen(), [[[300, 300], [400, 400]], ...SIGNS.X]);
    assertEquals(await inkAt(host, [350, 350], [20, 20], [80, 20]), [true, ignores, ignores]);
  }
});

Deno.test("a set is version 2 only if it has a sign of several strokes, and a stored one still works", async () => {
  const single = learnShape("dash", penStroke(SIGNS.X[0]), { multistroke: true });
  assertEquals([single.version, Object.keys(single.templates[0])], [1, ["name", "turn", "stretch", "points"]]);
  assertEquals(learnShape("two", inputsOf(SIGNS.X)).templates.length, 2);
  assertEquals(learnShape("dash", penStroke(SIGNS.X[0]), { into: learned("X") }).version, 2);

  const act = (host) => (drawWith(host.pen(), [...SIGNS.X, [[0, 0], [0, 120], [180, 120]]]), host.wait(700));
  const templates = fixture("stored/shapes-2.json");
  assertEquals(namesIn(await recognize("shape", act, { templates })), ["cross", "corner"]);
});

Deno.test("wrong breaks, and a whole page as one sign, are refused", async () => {
  const set = learned("X");
  for (const breaks of [[0], [4], [2, 2], [1.5], "2", null]) {
    const templates = { ...set, templates: [{ ...set.templates[0], breaks }] };
    await assertRejects(() => recognize("shape", () => {}, { templates }), InputError, `"breaks" must be`);
  }
  const page = inputsOf(Array(33).fill(SIGNS.X[0]));
  assertThrows(() => learnShape("page", page, { multistroke: true }), InputError, "at most 32 strokes");
  assertThrows(() => learnShape("none", [], { multistroke: true }), InputError, "no stroke");
});

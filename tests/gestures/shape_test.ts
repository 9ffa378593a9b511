import { Buffer } from "node:buffer";
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { createRandom, InputError, learnShape } from "nibhost";
import { finished, grab, quietHost } from "../dispatch/helpers.ts";
import { draw, SHAPES, STRANGERS } from "./drawings.ts";
import { assertNear, recognize } from "./helpers.ts";
import { penStroke as stroke } from "./unistrokes.ts";

const TRIES = 60;

/** What each of many unsteady drawings of a shape is taken for. */
async function verdicts(shape, options, params) {
  await using host = await quietHost({ raw: true });
  host.canvas.installEventFilter(() => true);
  const events = grab(host.root, "shape", params);
  const random = createRandom("shapes");
  for (let i = 0; i < TRIES; i++) await host.play(stroke(draw(shape, random, options)));
  return finished(events).map(({ shape }) => shape);
}

for (const [name, shape] of Object.entries(SHAPES)) {
  Deno.test(`a wobbly ${name} is known at any size, direction and start`, async () => {
    assertEquals(await verdicts(shape, { turn: name === "check" ? 15 : 180 }), Array(TRIES).fill(name));
  });
}

Deno.test("a circle may be left a little open, or be drawn twice round", async () => {
  for (const laps of [0.9, 2]) {
    const round = () => Array.from({ length: 100 }, (_, i) => [Math.cos, Math.sin].map((f) => f(laps * i / 15.75)));
    assertEquals(await verdicts(round), Array(TRIES).fill("circle"));
  }
});

Deno.test("a stroke that is near no template says nothing", async () => {
  for (const [name, shape] of Object.entries(STRANGERS)) assertEquals(await verdicts(shape), [], name);
  assertEquals(await verdicts((between) => SHAPES.check(between).map(([x, y]) => [x, -y]), { turn: 15 }), []);
});

Deno.test("a shape comes with its score and its box, however few its reports", async () => {
  const corners = [[100, 50], [300, 50], [300, 150], [100, 150], [100, 50]];
  const [data] = finished(await recognize("shape", (host) => host.send(stroke(corners))));
  assertEquals(data.shape, "rectangle");
  assert(data.score > 0.9 && data.score <= 1);
  assertNear(data, { x: 100, y: 50, width: 200, height: 100 });
});

Deno.test("a very long stroke keeps its shape", async () => {
  const act = (host) => host.touch(0, { speed: 0.01 }).path([[50, 400], [450, 400], [250, 50], [50, 400]]);
  assertEquals(finished(await recognize("shape", act))[0].shape, "triangle");
});

Deno.test("a dot, and strokes of two fingers, are no shapes", async () => {
  assertEquals(await recognize("shape", (host) => host.pen().down(5, 5).lineTo(15, 5).up()), []);
  const two = (host) => host.together(...[0, 1].map((id) => () => host.touch(id).path([[0, 50 * id], [200, 50 * id]])));
  assertEquals(await recognize("shape", two), []);
});

const example = (name) => stroke(draw(STRANGERS[name], createRandom(name), { turn: 0, wobble: 0.01 }));

Deno.test("a shape that is learnt from one stroke is known from a set, its JSON or its file", async () => {
  const set = learnShape("zed", { width: 500, height: 500, inputs: example("Z") });
  const file = await Deno.makeTempFile({ suffix: ".json" });
  try {
    // As PowerShell would save it.
    await Deno.writeFile(file, Buffer.from(`\uFEFF${JSON.stringify(set)}\r\n`, "utf16le"));
    for (const templates of [set, JSON.stringify(set), file]) {
      assertEquals(await verdicts(STRANGERS.Z, { turn: 20 }, { templates }), Array(TRIES).fill("zed"));
    }
  } finally {
    await Deno.remove(file);
  }
});

Deno.test("learnt shapes gather in a set, each with its own freedom, with or without the bundled ones", async () => {
  const templates = learnShape("star", example("star"), { turn: 180, into: learnShape("cup", example("U")) });
  assertEquals(await verdicts(STRANGERS.star, {}, { templates }), Array(TRIES).fill("star"));
  assertEquals(await verdicts(() => STRANGERS.U().map(([x, y]) => [x, -y]), { turn: 0 }, { templates }), []);
  assertEquals((await verdicts(SHAPES.circle, {}, { templates })).length, TRIES);
  assertEquals(await verdicts(SHAPES.circle, {}, { templates, bundled: false }), []);
});

Deno.test("templates that are newer, damaged or missing are refused at the grab", async () => {
  const set = learnShape("zed", example("Z"));
  for (
    const [templates, message] of [
      [{ ...set, version: 3 }, "it is version 3, and this reads up to 2"],
      [{ templates: [] }, "learnShape"],
      ["{ cut short", "not JSON"],
      [{ ...set, templates: [{ name: "dot", points: [[1, 1], [1, 1]] }] }, "in template 1"],
      [{ ...set, templates: [{ name: "word", points: [[1, "a"]] }] }, "[x, y]"],
      ["no-such-shapes.json", "no-such-shapes.json: there is no such file"],
    ]
  ) await assertRejects(() => recognize("shape", () => {}, { templates }), InputError, message);
  assertThrows(() => learnShape("tap", stroke([[1, 1], [1, 2]])), InputError, "no stroke");
  assertThrows(() => learnShape("zed", example("Z"), { turn: 400 }), InputError, "0 to 180");
});

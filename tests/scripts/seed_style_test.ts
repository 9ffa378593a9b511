import { assertEquals, assertGreater, assertNotEquals, assertRejects, assertThrows } from "@std/assert";
import { createHost, defineScript, drawFrame, Drawing, paths } from "nibhost";
import { defineBrush } from "nibhost/plugin";
import { withMathRandom } from "../../src/drawing/scripts/math_random.ts";
import { environment, setEnvironment } from "../../src/environment/mod.ts";
import { ink, largestDifference } from "../support/mod.ts";

const SHAPE = paths.circle(40, 60, 24);
const BELOW = { x: 0, y: 24, width: 80, height: 76 };

/** It draws on every kind of chance that a brush has, and remembers its earlier strokes. */
const restless = defineBrush({
  name: "restless",
  spacing: 4,
  memory: ({ random }) => ({ size: 1 + random() }),
  begin: ({ memory, random }) => ({
    move: ({ x, y }, out) => out.dab({ x: x + random(), y: y + Math.random(), radius: memory.size }),
    end: () => void (memory.size += 0.1),
  }),
});

/** The lower part of a picture, which is drawn after some strokes along the top. */
async function after(strokes, hostSeed, body) {
  await using host = await createHost({ width: 80, height: 100, seed: hostSeed, discover: false });
  await host.setBrush(restless);
  await drawFrame(host, {
    async draw({ draw }) {
      for (let i = 0; i < strokes; i++) draw.line(5 + 9 * i, 5, 9 + 9 * i, 6, { wobble: 1 });
      await body(draw);
    },
  });
  return host.readPixels(BELOW);
}

const CALLS = {
  line: (draw, seed) => draw.line(10, 40, 70, 80, { seed, wobble: 3 }),
  hatch: (draw, seed) => draw.hatch(SHAPE, { seed, gap: 9, jitter: 1, hand: 1 }),
  stipple: (draw, seed) => draw.stipple(SHAPE, { seed, gap: 9 }),
  streamlines: (draw, seed) => draw.streamlines(SHAPE, (x) => x, { seed, gap: 9 }),
  text: (draw, seed) => draw.text("Hi", 20, 70, { seed, size: 30, wobble: 1 }),
  wash: (draw, seed) => draw.layer("still", {}, () => draw.wash(SHAPE, { seed, color: "blue" })),
  set: (draw, seed) => draw.set({ seed, wobble: 2 }).circle(40, 60, 20).line(10, 40, 70, 80),
};

Deno.test("the style seed pins the pattern, the wobble and the brush, whatever was drawn before", async () => {
  for (const [name, call] of Object.entries(CALLS)) {
    const pinned = await after(0, 1, (draw) => call(draw, "sky"));
    assertGreater(ink(pinned), 20, name);
    assertEquals(largestDifference(await after(3, 2, (draw) => call(draw, "sky")), pinned), 0, name);
    assertGreater(largestDifference(await after(0, 1, (draw) => call(draw, "sea")), pinned), 20, name);
    assertGreater(largestDifference(await after(0, 1, call), await after(1, 1, call)), 20, name);
  }
});

Deno.test("the strokes of one seed differ from each other, and the seed ends with its scope", async () => {
  await using host = await createHost({ width: 80, height: 100, vectors: true, discover: false });
  await host.setBrush(restless);
  const [draw, line] = [new Drawing(host), [[10, 40], [70, 40]]];
  draw.paths([line, line], { seed: 1 });
  draw.scope(() => draw.set({ seed: 1 }).path(line).path(line));
  draw.path(line).set({ seed: 1 }).set({ seed: undefined }).path(line);
  const strokes = host.marks().map(({ marks }) => JSON.stringify(marks));
  assertEquals(strokes.map((marks) => strokes.indexOf(marks)), [0, 1, 0, 1, 4, 5]);
  assertEquals(host.strokeSeed, undefined);
  assertThrows(() => draw.path(line, { seed: NaN }), Error, '"seed" takes a number or text');
});

/** The numbers that a script gets from `Math.random`, with a wait between them. */
async function numbersOf(seed, waits, between = () => {}) {
  const numbers = [];
  await using host = await createHost({ width: 8, height: 8, seed, discover: false });
  await drawFrame(
    host,
    defineScript({
      async draw() {
        for (let i = 0; i < waits; i++) {
          numbers.push(Math.random());
          await new Promise((resolve) => setTimeout(resolve));
          await between();
        }
      },
    }),
  );
  return numbers;
}

Deno.test("frames that are drawn at once, or one inside another, each get their own Math.random", async () => {
  const real = Object.getOwnPropertyDescriptor(Math, "random");
  const alone = [await numbersOf(1, 3), await numbersOf(2, 6)];
  assertNotEquals(alone[0][0], alone[1][0]);
  const outsider = setInterval(() => Math.random());
  assertEquals(await Promise.all([numbersOf(1, 3), numbersOf(2, 6)]).finally(() => clearInterval(outsider)), alone);
  assertEquals(await numbersOf(1, 3, () => numbersOf(2, 1)), alone[0]);
  assertEquals(Object.getOwnPropertyDescriptor(Math, "random"), real);
});

Deno.test("where code cannot be followed through an await, as in a page, such frames are refused", async () => {
  const [before, real] = [environment, Math.random];
  setEnvironment({ ...environment, createAsyncLocal: undefined });
  try {
    const inPage = await import("../../src/drawing/scripts/math_random.ts?page");
    const late = (run, value) => run(() => value, async () => (await null, Math.random()));
    const early = (run, value) => run(() => value, () => Promise.resolve(Math.random()));
    const both = (draw, run) => Promise.all([draw(run, 0.25), draw(run, 0.5)]);
    assertEquals(await late(inPage.withMathRandom, 0.25), 0.25);
    assertEquals(await both(early, inPage.withMathRandom), [0.25, 0.5]);
    await assertRejects(() => both(late, inPage.withMathRandom), Error, "await each drawFrame");
    setEnvironment(before);
    assertEquals(await both(late, withMathRandom), [0.25, 0.5]);
  } finally {
    setEnvironment(before);
  }
  assertEquals(Math.random, real);
});

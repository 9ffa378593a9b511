import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { createHost, defineBrush, defineFilter, Drawing, InputError, paths, toCss } from "nibhost";
import { coverage, ink } from "../support/mod.ts";

const WHITE = [255, 255, 255, 255];
const RED = [255, 0, 0, 255];

async function sheet(options) {
  const host = await createHost({ width: 200, height: 200, ...options });
  return { host, draw: new Drawing(host, 1), [Symbol.dispose]: () => host.dispose() };
}

/** The samples that a brush gets from some drawing, stroke by stroke. */
async function strokesOf(act, options) {
  const strokes = [];
  const spy = defineBrush({
    name: "spy",
    begin() {
      const samples = strokes[strokes.push([]) - 1];
      return { move: (sample) => void samples.push(sample) };
    },
  });
  using paper = await sheet(options);
  await paper.host.setBrush(spy);
  await act(paper.draw, paper.host);
  await paper.host.flush();
  assertEquals(paper.host.repairs, {});
  return strokes;
}

Deno.test("a line is one stroke of the pen, with its pressure profile, tilt and speed", async () => {
  const [samples] = await strokesOf((draw) =>
    draw.line(0, 5, 100, 5, { pressure: [0.2, 1, 0.4], tilt: 40, azimuth: 0, speed: 2 })
  );
  const middle = samples.find(({ x }) => x === 50);
  assertEquals([samples[0], middle, samples.at(-1)].map(({ x, pressure }) => [x, pressure]), [[0, 0.2], [50, 1], [
    100,
    0.4,
  ]]);
  assertAlmostEquals(middle.tiltX, 40);
  assertAlmostEquals(middle.speed, 2);
});

Deno.test("a profile that falls to nothing is still one stroke, at any speed", async () => {
  for (const speed of [0.01, 0.5, 20]) {
    assertEquals(
      (await strokesOf((draw) => draw.line(0, 0, 150, 0, { pressure: [0, 1, 0, 0, 1, 0], speed }))).length,
      1,
    );
  }
});

Deno.test("a wobble strays about as far as it is told, and each stroke in its own way", async () => {
  const [first, second] = await strokesOf((draw) => draw.set({ wobble: 3 }).line(0, 0, 900, 0).line(0, 0, 900, 0));
  const furthest = Math.max(...first.map(({ y }) => Math.abs(y)));
  assert(furthest > 1 && furthest < 3.7);
  assert(first.some(({ y }, i) => Math.abs(y - second[i].y) > 1));
});

Deno.test("transforms nest, and a scope puts everything back, even after an error", async () => {
  const strokes = await strokesOf(async (draw, host) => {
    draw.scope(() => draw.translate(100, 50).rotate(90).scale(2).set({ color: "blue", pressure: 1 }).dot(10, 0));
    await assertRejects(() =>
      draw.translate(1, 1).layer("top", {}, async () => {
        await host.setBrush("pen");
        draw.scale(9).set({ color: "lime" });
        throw new Error("stop");
      })
    );
    draw.dot(10, 0, { color: "black" }).dot(10, 0);
  });
  assertEquals(strokes.map(([{ x, y, pressure, color }]) => [x, y, pressure, toCss(color)]), [
    [100, 70, 1, "#0000ff"],
    [11, 1, 0.5, "#000000"],
    [11, 1, 0.5, "#ff0000"],
  ]);
});

Deno.test("mappings and filters apply", async () => {
  const shift = defineFilter({
    name: "shift",
    begin: () => ({ feed: (input, out) => out.emit({ ...input, x: input.x + 7 }) }),
  });
  const [[sample]] = await strokesOf(async (draw, host) => {
    await host.map("width", () => 0.25);
    draw.dot(10, 10);
  }, { filters: [shift] });
  assertEquals([sample.x, sample.width], [17, 0.25]);
});

Deno.test("each outline is as long as its geometry", async () => {
  const strokes = await strokesOf((draw) =>
    draw.rect(0, 0, 30, 20).circle(0, 0, 50).arc(0, 0, 50, 0, -90).ellipse(0, 0, 50, 50).polygon([[0, 0], [30, 0], [
      0,
      40,
    ]])
      .svg("M0 0 h10 M0 0 v20").spline([[0, 0], [20, 0], [50, 0]]).flow(() => 30, 0, 0, 70)
  );
  assertEquals(strokes.map((samples) => Math.round(samples.at(-1).distance)), [100, 314, 79, 314, 120, 10, 20, 50, 70]);
});

Deno.test("a clip inside a clip paints only what both allow, with no seams", async () => {
  using paper = await sheet();
  const { host, draw } = paper;
  await host.setBrush("pen", { size: 500 });
  draw.clip(
    paths.rect(100, 0, 100, 200),
    () => draw.clip(paths.circle(100, 100, 60.3), () => draw.dot(100, 100, { pressure: 1 })),
  );
  const image = await host.grab();
  assertAlmostEquals(ink(image), Math.PI * 60.3 ** 2 / 2, 10);
  for (let y = 50; y < 150; y++) assertEquals([image.pixel(95, y), image.pixel(105, y)], [WHITE, RED]);
  draw.dot(100, 100, { pressure: 1 });
  assertEquals((await host.grab()).pixel(95, 100), RED);
});

Deno.test("a layer has its style, and later strokes go back under it", async () => {
  using paper = await sheet();
  const { host, draw } = paper;
  draw.layer("top", { opacity: 0.5 }, () => draw.line(0, 100, 200, 100, { color: "blue" }));
  draw.line(100, 0, 100, 200);
  const pixel = (await host.grab()).pixel(100, 100);
  [127.5, 0, 127.5].forEach((part, i) => assertAlmostEquals(pixel[i], part, 0.5));
});

Deno.test("a wash fills a shape but not its hole, and leaves the brush and the colour as they were", async () => {
  using paper = await sheet();
  const { host, draw } = paper;
  await draw.wash([paths.rect(20, 20, 160, 160), paths.circle(100, 100, 30)], { color: "navy", bleed: 0 });
  const image = await host.grab();
  const holds = paths.inside([paths.rect(23, 23, 154, 154), paths.circle(100, 100, 33)]);
  const isClear = paths.inside([paths.rect(0, 0, 201, 201), paths.rect(15, 15, 170, 170), paths.circle(100, 100, 26)]);
  coverage(image).forEach((value, i) => {
    if (i % 7) return;
    const at = [i % 200, Math.floor(i / 200)];
    if (holds(...at)) assert(value > 0.05 && value < 0.95, `${at}`);
    if (isClear(...at)) assertEquals(value, 0, `${at}`);
  });
  draw.dot(100, 100);
  assertEquals((await host.grab()).pixel(100, 100), RED);
});

Deno.test("a wash bleeds past its edge, and can fade", async () => {
  const wash = async (style) => {
    using paper = await sheet();
    await paper.draw.wash(paths.rect(50, 50, 100, 100), style);
    const values = coverage(await paper.host.grab());
    return (y) => values.subarray(y * 200 + 60, y * 200 + 140).reduce((sum, value) => sum + value) / 80;
  };
  assert((await wash({ bleed: 1 }))(42) > 0.1);
  const faded = await wash({ bleed: 0, fade: 1 });
  assert(faded(60) > 5 * faded(140));
});

Deno.test("a wrong style is refused with its remedy, and paints nothing", async () => {
  using paper = await sheet();
  const { host, draw } = paper;
  assertThrows(() => draw.line(0, 0, 9, 9, { pressure: "hard" }), InputError, "taper");
  assertThrows(() => draw.line(0, 0, 9, 9, { wobble: -1 }), InputError, '"wobble"');
  assertThrows(() => draw.line(0, 0, 9, 9, { speed: 0 }), InputError, '"speed"');
  assertThrows(() => draw.line(0, 0, 9, 9, { presure: 1 }), InputError, 'did you mean "pressure"');
  assertThrows(() => draw.line(0, 0, 9), InputError, "finite");
  assertThrows(() => draw.path("M0 0"), InputError, "list");
  assertThrows(() => draw.rotate(NaN), InputError, "finite");
  await assertRejects(() => draw.wash(paths.circle(9, 9, 9), { bled: 1 }), InputError, "bleed");
  draw.path([]).hatch([]).stipple([]);
  assertEquals(ink(await host.grab()), 0);
});
